// The preload and `test-better/jest` load this in a process that runs Jest.
export { hookMode } from "../switches";
export { wrapFileRunner } from "./circus";
export { watchSchedule, wrapCleanup, wrapReadConfigs } from "./main";
export { wrapJestState } from "./state";
