// What the preloaded script and `test-better/jest` load in a process that runs Jest.
export { recordProblem, recordStart } from "../record";
export { hookMode } from "../switches";
export { wrapFileRunner } from "./circus";
export { wrapJestState } from "./state";
