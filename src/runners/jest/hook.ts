// What the preloaded script and `test-better/jest` load in a process that runs Jest.
export { hookMode } from "../switches";
export { wrapFileRunner } from "./circus";
export { watchSchedule, wrapCleanup, wrapReadConfigs } from "./main";
export { wrapJestState } from "./state";
