// `test-better/jest`, for `setupFilesAfterEnv`: plain and watch runs record patches for Jest's own snapshots.

// Node loads the hooks, and not Jest, which would compile them for each test file and refuses to load a parser once
// the tests are over. Only the `process` outside Jest's sandbox leads to Node's own loader.
const outside: NodeJS.Process = process.getBuiltinModule("node:vm").runInThisContext("process");
const load = outside.getBuiltinModule("node:module").createRequire(__filename);
const { hookMode, wrapJestState }: typeof import("./runners/jest/hook") = load("./hook-jest.js");

const mode = hookMode();

// A set-up file is not told its project. Most often it is the test environment in which two projects differ.
if (mode !== undefined) wrapJestState(globalThis, mode, "document" in globalThis ? "dom" : "node");

export {};
