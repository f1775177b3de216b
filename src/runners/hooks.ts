// What the preloaded script and Vitest's set-up file load on demand, in a runner's process.
export { isPolled } from "../inline/polled-code";
export { wrapFileRunner } from "./jest-circus";
export { recordProblem, recordStart } from "./record";
export { wrapVitestStart } from "./vitest-main";
