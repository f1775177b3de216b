import type { Runner } from "../runner";

type Hook = typeof import("./hook");

/** jest-image-snapshot and jest-file-snapshot. Jest has a loader of its own, so its hook calls `watchAddOns` instead. */
export const addOns: Runner = {
  name: "add-ons",
  title: "A snapshot add-on",
  commands: [],
  watch: ({ onModule, loadHook }) =>
    onModule(/[\\/]jest-(?:image-snapshot[\\/]src|file-snapshot)[\\/]index\.js$/, ({ exports }) =>
      loadHook<Hook>().wrapAddOn(exports, globalThis),
    ),
};
