import { palette } from "../failure/color";
import { plural } from "../failure/visible";
import { tbHint } from "../host/package-manager";
import { nothingPending, selectPatches } from "../tools/patches/select";
import { patchJson, renderPatch, shownStatus, titleOf } from "../tools/patches/view";
import { type Command, DONE, FILTER_HELP, FILTERS, JSON_FLAG, LEFT_TO_DO } from "./command";
import { print, printJson, reporter } from "./output";

export const pending: Command = {
  summary: "List the patches that wait for review.",
  operands: FILTERS,
  flags: { diff: { help: "show each patch's diff" }, check: { help: "exit with 1 if there are any" }, json: JSON_FLAG },
  details: FILTER_HELP,
  run({ root, flags, operands }) {
    const { patches, skipped } = selectPatches(root, operands, reporter);
    const colors = palette();
    if (flags.json) printJson(patches.map((stored) => patchJson(stored, root)));
    else if (patches.length === 0) print(nothingPending(root));
    else {
      const lines = patches.flatMap((stored) =>
        flags.diff
          ? [...renderPatch(stored, colors), ""]
          : `${colors.dim(stored.patch.id)}  ${shownStatus(stored.patch).padEnd(8)}  ${titleOf(stored)}`,
      );
      print([...lines, `${plural(patches.length, "patch", "patches")} pending: run ${tbHint("review")}.`]);
    }
    return flags.check && patches.length + skipped.length > 0 ? LEFT_TO_DO : DONE;
  },
};
