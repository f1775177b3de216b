// Which package manager a project is taken to have. checks/package-managers types the commands into the real ones.
import assert from "node:assert/strict";
import { mkdirSync, renameSync } from "node:fs";
import { test } from "node:test";
import { packageManagerOf } from "../../src/host/package-manager";
import { Project, tempProject } from "../project/temp-project";

const INSTALLED = { "node_modules/test-better/bin/tb.js": "" };
const manifest = (fields: object) => ({ "package.json": JSON.stringify(fields) });

async function found(files: Record<string, string>, folder = ".") {
  await using project = new Project();
  project.write(files);
  return packageManagerOf(project.path(folder));
}

const WORKSPACE = { ...manifest({ workspaces: ["a"] }), "a/package.json": "{}" };
const YARN_4 = { "yarn.lock": "", ".pnp.cjs": "", ".yarn/install-state.gz": "" };

const CASES: Array<[title: string, tb: string, files: Record<string, string>, folder?: string]> = [
  ["no sign of any", "npx tb", { ...manifest({}), ...INSTALLED }],
  ["pnpm's lockfile", "pnpm exec tb", { "pnpm-lock.yaml": "" }],
  ["Yarn's lockfile", "yarn tb", { "yarn.lock": "" }],
  ["Bun's lockfile", "bun run tb", { "bun.lock": "" }],
  ["Bun's binary lockfile", "bun run tb", { "bun.lockb": "" }],
  ["packageManager, over a lockfile", "yarn tb", { ...manifest({ packageManager: "yarn@4.1.0" }), "bun.lock": "" }],
  ["devEngines", "pnpm exec tb", manifest({ devEngines: { packageManager: { name: "pnpm" } } })],
  ["devEngines as a list", "bun run tb", manifest({ devEngines: { packageManager: [{ name: "bun" }] } })],
  ["fields of the wrong type", "yarn tb", { ...manifest({ packageManager: 4, devEngines: null }), "yarn.lock": "" }],
  ["the workspace's lockfile", "bun run tb", { ...WORKSPACE, "bun.lock": "" }, "a"],
  ["the lockfile beside the install", "bun run tb", { ...INSTALLED, "bun.lock": "", "a/package.json": "{}" }, "a"],
  ["another project's lockfile", "npx tb", { "yarn.lock": "", "a/node_modules/test-better/bin/tb.js": "" }, "a"],
  ["Yarn 4, installed at the root alone", "yarn run -T tb", { ...WORKSPACE, ...YARN_4 }, "a"],
  [
    "Yarn 4, installed in the package",
    "yarn tb",
    { ...WORKSPACE, ...YARN_4, "a/package.json": '{ "devDependencies": { "test-better": "*" } }' },
    "a",
  ],
  ["Yarn 1, installed at the root alone", "yarn tb", { ...WORKSPACE, ...INSTALLED, "yarn.lock": "" }, "a"],
  ["a deno.json that only publishes a package", "npx tb", { ...manifest({}), ...INSTALLED, "deno.json": "{}" }],
];

for (const [title, tb, files, folder] of CASES) {
  const installed = { [`${folder ?? "."}/node_modules/test-better/bin/tb.js`]: "" };
  const hasInstall = Object.keys(files).some((file) => /tb\.js|\.pnp/.test(file));
  const all = hasInstall ? files : { ...files, ...installed };
  test(`${title}: ${tb}`, async () => assert.equal((await found(all, folder)).tb, tb));
}

test("a project that never installed it gets the path of the running copy", async () => {
  for (const lockfile of ["package-lock.json", "pnpm-lock.yaml", "yarn.lock"]) {
    assert.match((await found({ ...manifest({}), [lockfile]: "" })).tb, /^node .*tb\.js/);
  }
});

test("only at the root of a Yarn 1 workspace does adding a package take -W", async () => {
  const [classic, modern] = [{ "yarn.lock": "# yarn lockfile v1\n" }, { "yarn.lock": "# Yarn\n\n__metadata:\n" }];
  assert.equal((await found({ ...WORKSPACE, ...classic })).add, "yarn add -D -W ");
  assert.equal((await found({ ...WORKSPACE, ...classic }, "a")).add, "yarn add -D ");
  assert.equal((await found({ ...manifest({}), ...classic })).add, "yarn add -D ");
  assert.equal((await found({ ...WORKSPACE, ...modern })).add, "yarn add -D ");
});

test("Deno's task is the test command, and without one the tests get only the permissions that the library needs", async () => {
  const runner = async (config: string) => (await found({ "deno.jsonc": config })).ownRunner.join(" ");
  assert.equal(await runner('{ // Tasks\n "tasks": { "test": "deno test -A" } }'), "deno task test");
  assert.equal(await runner('{ "tasks": { "test": { "command": "deno test" } } }'), "deno task test");
  assert.equal(
    await runner('{ "tasks": { "dev": "deno run a.ts" }, "test": { "include": ["src"] } }'),
    "deno test --allow-read --allow-write --allow-env",
  );
});

const FAILING = { "a.js": 'require("test-better").assertInlineSnapshot(1);\n', "deep/er/.keep": "" };

async function hintOf(project: Project, env = {}) {
  const { stderr } = await project.node("a.js", { npm_config_user_agent: undefined, ...env });
  return /saved as a patch: run `(.*) review`/.exec(stderr)?.[1];
}

test("of two lockfiles, that of the running manager wins", async () => {
  await using project = await tempProject({ ...FAILING, "yarn.lock": "", "package-lock.json": "{}" });
  assert.equal(await hintOf(project, { npm_config_user_agent: "npm/11.0.0 node/v20" }), "npx tb");
  assert.equal(await hintOf(project, { npm_config_user_agent: "yarn/4.1.0 npm/? node/v20" }), "yarn tb");
});

test("Deno's hint holds the path from the folder in which the user typed", async () => {
  await using project = await tempProject({ ...FAILING, "deno.lock": "{}" });
  const hint = await hintOf(project, { INIT_CWD: project.path("deep/er") });
  assert.equal(hint, "deno run -A ../../node_modules/test-better/bin/tb.js");
});

test("where npx would find no install, and fetch another package, the hint names the script", async () => {
  await using project = await tempProject(FAILING);
  mkdirSync(project.path("else where"));
  renameSync(project.path("node_modules"), project.path("else where/node_modules"));
  const hint = await hintOf(project, { NODE_PATH: project.path("else where/node_modules") });
  assert.equal(hint.replace(/["']/g, "'"), `node '${project.path("else where/node_modules/test-better/bin/tb.js")}'`);
});
