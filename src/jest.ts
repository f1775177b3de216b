// `test-better/jest`, with which plain and watch runs record patches for Jest's own snapshots. It serves as a set-up
// file of one project, in `setupFilesAfterEnv`, or as a reporter that gives that set-up file to every project.

interface Test {
  context: { config: { setupFilesAfterEnv: string[] } };
}

/** Jest hands no set-up file at the root of its settings down to `projects`, but a reporter sees them all. */
class SetUpEveryProject {
  onTestFileStart({ context: { config } }: Test): void {
    if (!config.setupFilesAfterEnv.includes(__filename)) config.setupFilesAfterEnv.unshift(__filename);
  }
}

// Node loads the hook, and not Jest, which would compile it for each test file and refuses to load a parser once the
// tests are over. Only the `process` outside Jest's sandbox leads to Node's own loader.
const outside: NodeJS.Process = process.getBuiltinModule("node:vm").runInThisContext("process");

if (outside !== process) {
  const load = outside.getBuiltinModule("node:module").createRequire(__filename);
  const { hookMode, wrapJestState }: typeof import("./runners/jest/hook") = load("./hook-jest.js");
  const mode = hookMode();
  // A set-up file is not told its project. Most often it is the test environment in which two projects differ.
  if (mode !== undefined) wrapJestState(globalThis, mode, "document" in globalThis ? "dom" : "node");
}

// Jest would call a function that a set-up file exports.
export default outside === process ? SetUpEveryProject : undefined;
