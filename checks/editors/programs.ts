// The editors, and a project for them to open.
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { tempProject } from "../../test/project/temp-project";
import { fromCondaForge } from "../conda-forge";

const PROGRAMS = {
  NEOVIM: { name: "nvim", version: "0.12.2" },
  CODE_SERVER: { name: "code-server", version: "4.114.0" },
};

/** The program that a variable names, or else conda-forge's build. */
export function editorProgram(variable: keyof typeof PROGRAMS): string {
  const { name, version } = PROGRAMS[variable];
  try {
    return process.env[variable] || join(fromCondaForge(`${name}=${version}`), "bin", name);
  } catch (cause) {
    throw new Error(`This check needs ${name}. Set ${variable} to its path, or install micromamba.`, { cause });
  }
}

/**
 * Variables for a home in a temp folder, so that an editor neither reads nor changes the settings of whoever runs the
 * check. It lies outside the project, since VS Code distrusts an extension inside an untrusted workspace.
 */
export function privateHome() {
  const home = mkdtempSync(join(tmpdir(), "tb-home-"));
  process.once("exit", () => rmSync(home, { recursive: true, force: true, maxRetries: 3 }));
  const folders = ["CONFIG_HOME", "DATA_HOME", "STATE_HOME", "CACHE_HOME", "RUNTIME_DIR"].map((name) => {
    mkdirSync(join(home, name), { mode: 0o700 });
    return [`XDG_${name}`, join(home, name)];
  });
  // An editor's terminal sets these, and they would lead to that editor.
  const outer = { NVIM: undefined, VSCODE_IPC_HOOK_CLI: undefined };
  return { ...Object.fromEntries(folders), ...outer, HOME: home, TMPDIR: home };
}

export const TEST_FILE = "signup.test.js";

const TESTS = `const { test } = require("node:test");
const { assertInlineSnapshot, assertSnapshot } = require("test-better");
const { signUp, welcome } = require("./signup");

test("a new user is welcomed", () => {
  assertInlineSnapshot(welcome("Ada"), \`Hello, Ada\`);
});

test("a user signs up", () => {
  assertSnapshot(signUp("Ada", 1), "user");
});

test("a team signs up", () => {
  assertSnapshot(signUp("Acme", 12), "team");
});
`;

/** Three patches: one for a literal, and two with the same change. */
export async function projectWithPatches() {
  const project = await tempProject({
    [TEST_FILE]: TESTS,
    "signup.js":
      'exports.signUp = (name, seats) => ({ name, plan: "free", seats });\nexports.welcome = (name) => "Hello, " + name;\n',
  });
  await project.node(TEST_FILE, { UPDATE_SNAPSHOTS: "1" });
  project.edit("signup.js", "free", "trial");
  project.edit("signup.js", "Hello", "Welcome");
  await project.node(TEST_FILE);
  project.mark();
  return project;
}
