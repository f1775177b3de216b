// What a user does after installing, typed into a shell.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { delimiter, join } from "node:path";
import { markedSource } from "../../test/project/marked-source";
import { Project } from "../../test/project/temp-project";
import { Terminal } from "../../test/project/terminal";

const registry = execFileSync("npm", ["config", "get", "registry"], { encoding: "utf8" }).trim();

/** Each manager has a variable of its own for the registry. */
export const usingRegistry = (url: string) => ({
  npm_config_registry: url,
  pnpm_config_registry: url,
  NPM_CONFIG_REGISTRY: url,
  YARN_NPM_REGISTRY_SERVER: url,
});

/** The folder of Yarn 1's command, which goes before the PATH of a `Shell`. */
export const YARN_1 = join(__dirname, "classic", "node_modules", ".bin");

/** An empty project, in which the package managers of the folder `check` are on the path. */
export class Shell extends Project {
  readonly env: Record<string, string | undefined>;

  constructor(check: string, files: Record<string, string>) {
    super();
    this.write(files);
    this.env = {
      PATH: [join(check, "node_modules", ".bin"), process.env.PATH].join(delimiter),
      ...usingRegistry(registry),
      INIT_CWD: undefined,
      npm_config_user_agent: undefined,
      npm_config_update_notifier: "false",
      npm_config_audit: "false",
      npm_config_prefer_offline: "true",
      YARN_ENABLE_TELEMETRY: "0",
      YARN_ENABLE_IMMUTABLE_INSTALLS: "false",
      DENO_NO_UPDATE_CHECK: "1",
      DO_NOT_TRACK: "1",
    };
  }

  /** Types a line, checks its exit code and gives its output. */
  async exits(expected: number, line: string, env = {}) {
    const { code, output } = await this.run("sh", ["-c", line], { env: { ...this.env, ...env } });
    assert.equal(code, expected, `${line}\n${output}`);
    return output;
  }
}

export const sumTest = markedSource(`const { test } = require("node:test");
const { assertInlineSnapshot, assertSnapshot } = require("test-better");

test("inline", () => {
  assertInlineSnapshot({ sum: 1 + 2 }«, ´sum: 3´»);
});
test("named", () => {
  assertSnapshot([1, 2], "terms");
});
`);
const SNAPSHOT = "__snapshots__/sum.test__terms.snap.txt";

export const manifest = (fields: object) =>
  JSON.stringify({ private: true, scripts: { test: "node --test" }, ...fields });

export async function mainJob(project: Shell, runTests: string, tb: string, folders: string[]) {
  const inEach = (file: string) => folders.map((folder) => join(folder, file));
  const isRecorded = () => {
    for (const file of inEach("sum.test.js")) assert.equal(project.read(file), sumTest.after);
    for (const file of inEach(SNAPSHOT)) assert.match(project.read(file), /---\n- 1\n- 2\n$/);
  };
  project.mark();

  assert.match(await project.exits(1, runTests, { CI: "true" }), /nothing is written on CI/);
  assert.deepEqual(inEach(".pending").filter(project.exists, project), []);

  assert.match(await project.exits(1, runTests), /saved as a patch/);
  assert.equal(project.changes(), "");
  assert.equal(JSON.parse(await project.exits(0, `${tb} pending --json 2>/dev/null`)).length, 2 * folders.length);
  await project.exits(0, `${tb} accept`);
  isRecorded();
  await project.exits(0, runTests, { CI: "true" });

  await project.exits(0, `rm ${inEach(SNAPSHOT).join(" ")}`);
  for (const file of inEach("sum.test.js")) project.write({ [file]: sumTest.before });
  await project.exits(0, runTests, { UPDATE_SNAPSHOTS: "1" });
  assert.deepEqual(inEach(SNAPSHOT).filter(project.exists, project), inEach(SNAPSHOT));
  await project.exits(0, `${tb} accept`);
  isRecorded();
  await project.exits(0, runTests);

  const [first] = inEach("sum.test.js");
  project.edit(first, "sum: 3", "sum: 4");
  await project.exits(1, runTests);
  await using terminal = new Terminal("sh", ["-c", `${tb} review`], project.root, { env: project.env });
  assert.match(await terminal.waitFor("1 of 1"), /- sum: 4\n.*\+ sum: 3/);
  await terminal.press("a", "Accepted 1 patch");
  assert.equal(await terminal.exit(), 0);
  isRecorded();
}
