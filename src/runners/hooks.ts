// What the preloaded script, the set-up files and the plug-in load, in a runner's process.
export { isPolled } from "../inline/polled-code";
export { wrapFileRunner } from "./jest-circus";
export { wrapJestState } from "./jest-state";
export { recordProblem, recordStart } from "./record";
export { hookMode } from "./switches";
export { configureVitest, wrapVitestStart } from "./vitest-main";
