import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { markedSource } from "../../test/project/marked-source";
import { packed } from "../../test/project/packed";
import { Project, repository } from "../../test/project/temp-project";
import { Terminal } from "../../test/project/terminal";

const ENV = {
  PATH: `${join(__dirname, "node_modules", ".bin")}:${process.env.PATH}`,
  npm_config_update_notifier: "false",
  npm_config_audit: "false",
  npm_config_prefer_offline: "true",
};

const MANAGERS = {
  npm: { add: "npm install --save-dev", tb: "npx --no tb", testAll: "npm test --workspaces" },
  pnpm: { add: "pnpm add --save-dev", tb: "pnpm exec tb", testAll: "pnpm --recursive --no-bail test" },
};

const sumTest = markedSource(`const { test } = require("node:test");
const { assertInlineSnapshot, assertSnapshot } = require("test-better");

test("inline", () => {
  assertInlineSnapshot({ sum: 1 + 2 }«, ´sum: 3´»);
});
test("named", () => {
  assertSnapshot([1, 2], "terms");
});
`);
const SNAPSHOT = "__snapshots__/sum.test__terms.snap.txt";

const manifest = (fields: object) => JSON.stringify({ private: true, scripts: { test: "node --test" }, ...fields });

async function exits(expected: number, project: Project, line: string, env = {}) {
  const { code, output } = await project.run("sh", ["-c", line], { env: { ...ENV, ...env } });
  assert.equal(code, expected, `${line}\n${output}`);
  return output;
}

async function mainJob(project: Project, runTests: string, tb: string, folders: string[]) {
  const inEach = (file: string) => folders.map((folder) => join(folder, file));
  const isRecorded = () => {
    for (const file of inEach("sum.test.js")) assert.equal(project.read(file), sumTest.after);
    for (const file of inEach(SNAPSHOT)) assert.match(project.read(file), /---\n- 1\n- 2\n$/);
  };
  project.mark();

  assert.match(await exits(1, project, runTests, { CI: "true" }), /nothing is written on CI/);
  assert.deepEqual(inEach(".pending").filter(project.exists, project), []);

  assert.match(await exits(1, project, runTests), /saved as a patch/);
  assert.equal(project.changes(), "");
  assert.equal(JSON.parse(await exits(0, project, `${tb} pending --json`)).length, 2 * folders.length);
  await exits(0, project, `${tb} accept`);
  isRecorded();
  await exits(0, project, runTests, { CI: "true" });

  await exits(0, project, `rm ${inEach(SNAPSHOT).join(" ")}`);
  for (const file of inEach("sum.test.js")) project.write({ [file]: sumTest.before });
  await exits(0, project, runTests, { UPDATE_SNAPSHOTS: "1" });
  assert.deepEqual(inEach(SNAPSHOT).filter(project.exists, project), inEach(SNAPSHOT));
  await exits(0, project, `${tb} accept`);
  isRecorded();
  await exits(0, project, runTests);

  const [first] = inEach("sum.test.js");
  project.edit(first, "sum: 3", "sum: 4");
  await exits(1, project, runTests);
  await using terminal = new Terminal("sh", ["-c", `${tb} review`], project.root, { env: ENV });
  assert.match(await terminal.waitFor("1 of 1"), /- sum: 4\n.*\+ sum: 3/);
  await terminal.press("a", "Accepted 1 patch");
  assert.equal(await terminal.exit(), 0);
  isRecorded();
}

/** The working tree as a repository of one commit, so that what is not yet committed is checked too. */
function committedCopy() {
  const copy = new Project();
  const git = (cwd: string, ...args: string[]) => execFileSync("git", args, { cwd, encoding: "utf8" });
  for (const file of git(repository, "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0")) {
    if (file !== "" && existsSync(join(repository, file))) cpSync(join(repository, file), copy.path(file));
  }
  git(copy.root, "init", "--quiet");
  git(copy.root, "add", ".");
  git(copy.root, "-c", "user.name=check", "-c", "user.email=check@localhost", "commit", "--quiet", "-m", "Copy");
  const url = `git+${pathToFileURL(copy.root)}`;
  return Object.assign(copy, { url, commit: git(copy.root, "rev-parse", "HEAD").trim() });
}

for (const [name, { add, tb, testAll }] of Object.entries(MANAGERS)) {
  test(`${name} installs the tarball`, async () => {
    await using project = new Project();
    project.write({ "package.json": manifest({}), "sum.test.js": sumTest.before });
    await exits(0, project, `${add} "${packed()}"`);
    await mainJob(project, `${name} test`, tb, ["."]);
  });

  test(`${name} installs from a git URL`, async () => {
    await using source = committedCopy();
    await using project = new Project();
    project.write({ "package.json": manifest({}), "sum.test.js": sumTest.before });
    if (name === "pnpm") {
      const allowed = `onlyBuiltDependencies:\n  - "test-better@${source.url}#${source.commit}"\n`;
      project.write({ "pnpm-workspace.yaml": allowed });
    }
    await exits(0, project, `${add} "${source.url}"`);
    await mainJob(project, `${name} test`, tb, ["."]);
  });

  test(`${name} workspaces: tb at the root serves every package`, async () => {
    await using project = new Project();
    const devDependencies = { "test-better": `file:${packed()}` };
    const folders = ["packages/a", "packages/b"];
    project.write(
      name === "npm"
        ? { "package.json": manifest({ devDependencies, workspaces: folders }) }
        : { "package.json": manifest({ devDependencies }), "pnpm-workspace.yaml": "packages:\n  - packages/*\n" },
    );
    for (const folder of folders) {
      project.write({
        [`${folder}/package.json`]: manifest({ name: folder.replace("/", "-"), devDependencies }),
        [`${folder}/sum.test.js`]: sumTest.before,
      });
    }
    await exits(0, project, `${name} install`);
    await mainJob(project, testAll, tb, folders);
  });
}
