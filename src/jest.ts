// `test-better/jest`, which makes plain and watch runs record patches for Jest's own snapshots. Use it as a set-up file
// of one project, in `setupFilesAfterEnv`, or as a reporter that adds that set-up file to every project.

interface Test {
  context: { config: { setupFilesAfterEnv: string[] } };
}

/** Jest does not pass a root-level set-up file down to `projects`, but a reporter sees the tests of them all. */
class SetUpEveryProject {
  onTestFileStart({ context: { config } }: Test): void {
    if (!config.setupFilesAfterEnv.includes(__filename)) config.setupFilesAfterEnv.unshift(__filename);
  }
}

// The hook is loaded with Node's own loader, reached through the `process` outside Jest's sandbox. Jest's loader would
// compile it for each test file, and refuses to load a parser once the tests are over.
const outside: NodeJS.Process = process.getBuiltinModule("node:vm").runInThisContext("process");

if (outside !== process) {
  const load = outside.getBuiltinModule("node:module").createRequire(__filename);
  const { hookMode, wrapJestState }: typeof import("./runners/jest/hook") = load("./hook-jest.js");
  const mode = hookMode();
  // A set-up file is not told its project's name, so we use the test environment, in which projects most often differ.
  if (mode !== undefined) wrapJestState(globalThis, mode, "document" in globalThis ? "dom" : "node");
}

// As a set-up file this exports undefined, since Jest would call an exported function.
export default outside === process ? SetUpEveryProject : undefined;
