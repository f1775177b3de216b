// `test-better/jest`, for `setupFilesAfterEnv`: plain and watch runs record patches for Jest's own snapshots.
import { wrapJestState } from "./runners/jest-state";
import { hookMode } from "./runners/switches";

const mode = hookMode();

// A set-up file is not told its project. Most often it is the test environment in which two projects differ.
if (mode !== undefined) wrapJestState(globalThis, mode, "document" in globalThis ? "dom" : "node");
