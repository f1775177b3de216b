// What tests and their children see of a run. checks/runs has the runners that need more than Node.
import assert from "node:assert/strict";
import { test } from "node:test";
import { NEEDS_POSIX } from "../../project/needs";
import { tempProject } from "../../project/temp-project";
import { LIBRARY, tbOn } from "../run";
import { BIN, manifest, tbIn, withRunners } from "./scripts";

/** Notes the environment of a test and of two children, and starts a script whose snapshot differs. */
const PROBE = `const { execSync, spawn, spawnSync } = require("node:child_process");
const fs = require("node:fs");
module.exports = async () => {
  const ofChild = JSON.parse(execSync('node -p "JSON.stringify(process.env)"'));
  const inner = spawnSync(process.execPath, ["inner.js"], { env: { ...process.env, CI: "1" } }).status;
  const later = await new Promise((resolve) => {
    spawn(process.execPath, ["inner.js"], { env: { ...process.env, CI: "1" } }).on("exit", resolve);
  });
  fs.writeFileSync("node_modules/seen.json", JSON.stringify({ ofTest: process.env, ofChild, statuses: [inner, later] }));
};`;

const body = `async () => {
  await require("./probe.js")();
  require("test-better").assertInlineSnapshot(1, "1");
}`;

const COMMANDS = {
  "Jest in its main process": `${BIN.jest} -i globals`,
  "Jest's workers": `${BIN.jest} --workerIdleMemoryLimit=1GB -w 2 globals`,
  "Vitest's threads": `${BIN.vitest} run --globals --pool=threads globals`,
  Mocha: `${BIN.mocha} -t 0 globals.test.js`,
  "Mocha's workers": `${BIN.mocha} -t 0 --no-warnings --parallel -j 2 globals.test.js`,
  "node --test": "--test node.test.js",
  "node:test in a plain script": "node.test.js",
};

test("tests and their children get neither the preload nor the mode, and the runner's workers do", async (t) => {
  await using project = await withRunners({
    ...manifest("", { jest: { transform: {}, testTimeout: 600_000 } }),
    "turbo.json": "{}",
    "nx.json": "{}",
    "vitest.config.mjs": "export default { test: { testTimeout: 0 } };",
    "probe.js": PROBE,
    "inner.js": `${LIBRARY}assertInlineSnapshot(1, "2");`,
    "globals.test.js": `it("a", ${body});`,
    "node.test.js": `require("node:test").test("a", ${body});`,
  });
  const own = { UPDATE_SNAPSHOTS: "no", NODE_OPTIONS: "--no-deprecation", TURBO_CACHE: "local:r" };
  for (const [name, command] of Object.entries(COMMANDS)) {
    await t.test(name, async () => {
      const { code, output } = await tbIn(project, `test -- node ${command}`, own);
      assert.match(output, /Snapshots: 1 passed, 0 new, 0 changed/);
      assert.equal(code, 0, output);
      const { ofTest, ofChild, statuses } = JSON.parse(project.read("node_modules/seen.json"));
      assert.deepEqual(statuses, [1, 1]);
      for (const env of [ofTest, ofChild]) {
        const traces = Object.keys(env).filter(
          (key) => /^(TB|TURBO|NX)_|^(CI|UPDATE_SNAPSHOTS|NODE_OPTIONS)$/.test(key) || env[key].includes("tb-launch-"),
        );
        assert.deepEqual(Object.fromEntries(traces.map((key) => [key, env[key]])), own);
      }
    });
  }
});

test("a Jest that a Mocha test starts is not hooked", async () => {
  await using project = await withRunners({
    ...manifest(""),
    "inner.test.js": 'test("a", () => { expect(1).toMatchInlineSnapshot(`2`); });',
    "outer.js": `it("fails", () => require("node:assert").throws(() =>
  require("node:child_process").execFileSync(process.execPath, ["${BIN.jest}", "-i"], { stdio: "ignore" })));`,
  });
  const { code, output } = await tbIn(project, `test -- node ${BIN.mocha} -t 0 outer.js`);
  assert.deepEqual([code, await project.pending()], [0, []], output);
});

test("no command sets UPDATE_SNAPSHOTS or a variable of a task cache that is not there, and only --check sets CI", async () => {
  await using project = await tempProject({
    "a.test.js": `${LIBRARY}assertInlineSnapshot(1, "1");
const names = Object.keys(process.env).filter((name) => /^(UPDATE_SNAPSHOTS|CI|TURBO_.*|NX_.*)$/.test(name));
console.log("sees:" + names.map((name) => name + "=" + process.env[name]));`,
  });
  const seenBy = async (words: string, env?: Record<string, string>) =>
    /sees:(.*)/.exec((await tbOn(project, words, undefined, env)).stdout)[1];
  for (const words of ["test", "prune", "stabilize --runs 2"]) assert.equal(await seenBy(words), "");
  assert.equal(await seenBy("test --check"), "CI=true");
  assert.equal(await seenBy("test --check", { CI: "woodpecker" }), "CI=woodpecker");
});

const ONE_NEW = {
  "a.test.js": 'test("a", () => { expect(1).toMatchSnapshot(); expect(1).toMatchInlineSnapshot(); });',
};

test("the hook outlasts .npmrc and a workspace's script that replace NODE_OPTIONS", NEEDS_POSIX, async () => {
  await using project = await withRunners({
    ...manifest("npm test --workspaces", { workspaces: ["a"] }),
    ".npmrc": "node-options=--no-deprecation\n",
    "a/package.json": manifest(`NODE_OPTIONS=--no-warnings ../${BIN.jest} -i`)["package.json"],
    "a/a.test.js": ONE_NEW["a.test.js"],
  });
  const { output } = await tbIn(project, "test");
  assert.match(output, /0 passed, 2 new, 0 changed/);
  assert.equal(project.changes(), "");
});

test("the hook reaches a Jest that another program starts, as react-scripts does", async () => {
  await using project = await withRunners({
    ...manifest("node start.js"),
    ...ONE_NEW,
    "start.js": 'require("jest").run(["--watchAll", "-i"]);',
  });
  for (const words of ["test --check", "test"]) {
    assert.match((await tbIn(project, words)).output, /0 passed, 2 new, 0 changed/);
    assert.equal(project.changes(), "");
  }
});

test("--check writes nothing where a program or env -i drops every variable", NEEDS_POSIX, async () => {
  await using project = await withRunners({
    ...manifest(`env -i PATH="$PATH" ${BIN.jest} -i`),
    ...ONE_NEW,
    "bare.js": `const { status } = require("node:child_process").spawnSync(process.execPath, ["${BIN.jest}", "-i"], { env: {} });
process.exit(status);`,
  });
  for (const words of ["test --check", "test --check -- node bare.js"]) {
    const { code, output } = await tbIn(project, words);
    assert.match(output, /tb saw none of Jest's snapshots/);
    assert.deepEqual([code, project.changes()], [1, ""]);
  }
});

test("the preload does nothing in a runtime that lacks what it needs", async () => {
  await using project = await tempProject({ "old.js": "delete process.getBuiltinModule;", "a.js": "console.log(1);" });
  const preloads = ["-r", "./old.js", "-r", "./node_modules/test-better/dist/preload.js"];
  const { code, output } = await project.run(process.execPath, [...preloads, "a.js"], {
    env: { TB_RUN_PURPOSE: "record" },
  });
  assert.deepEqual([code, output], [0, "1\n"]);
});
