// The preload loads this when Node itself loads an add-on, as it does under Vitest.
export { wrapAddOn } from "./file-matchers";
