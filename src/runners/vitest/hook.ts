// What the preloaded script, the plug-in and the set-up file load in a process that runs Vitest.
export { isPolled } from "../../inline/polled-code";
export { mergedEntries } from "../merges";
export { configureVitest, configureVitestAt, wrapVitestStart } from "./main";
