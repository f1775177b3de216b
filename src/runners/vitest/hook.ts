// The preload, the plug-in and the set-up file load this in a process that runs Vitest.
export { isPolled } from "../../inline/polled-code";
export { mergedEntries } from "../merges";
export { configureVitest, configureVitestAt, wrapVitestStart } from "./main";
