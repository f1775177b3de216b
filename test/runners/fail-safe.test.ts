import assert from "node:assert/strict";
import { test } from "node:test";
import { runnerProject } from "./project";
import { imports, valueFile } from "./suite";

const JEST_FILES = {
  "value.js": valueFile("new"),
  "a.test.js": `${imports("jest")}test("a", () => { expect(word).toMatchSnapshot(); });\n`,
};

test("a runner that the hook did not reach is named, and the run is no pass", async () => {
  await using project = await runnerProject("jest", {
    ...JEST_FILES,
    // It stands for a container or a task runner that passes on no variable.
    "bare.js": `const env = { PATH: process.env.PATH, SystemRoot: process.env.SystemRoot };
require("node:child_process").spawnSync(process.execPath, ["node_modules/jest/bin/jest.js"], { env, stdio: "inherit" });`,
  });
  const { code, stdout } = await project.tb("test", "--", process.execPath, "bare.js");
  assert.match(stdout, /Jest's own snapshots were left to Jest, since tb's hook was not loaded/);
  assert.doesNotMatch(stdout, /passed/);
  assert.equal(code, 1);
});

test("a snapshot state of an unknown shape is left alone, and the run is no pass", async () => {
  await using project = await runnerProject("jest", {
    ...JEST_FILES,
    "package.json": '{ "jest": { "transform": {}, "testEnvironment": "./future.js" } }',
    "future.js": `const { TestEnvironment } = require("jest-environment-node");
module.exports = class extends TestEnvironment {
  async setup() {
    const key = Symbol.for("$$jest-matchers-object");
    const state = {};
    let held;
    const set = (value) => { held = Object.assign(value, { clear: undefined }); };
    Object.defineProperty(state, "snapshotState", { enumerable: true, get: () => held, set });
    Object.defineProperty(this.global, key, { value: { matchers: {}, customEqualityTesters: [], state } });
    Object.assign(state, { assertionCalls: 0, numPassingAsserts: 0, suppressedErrors: [], expectedAssertionsNumber: null });
  }
};`,
  });
  project.link("jest-environment-node");
  const { code, stdout, output } = await project.tbWith("test", "--json");
  const { exitCode, snapshots, unseen } = JSON.parse(stdout);
  assert.deepEqual(unseen, ["Jest's own snapshots were left to Jest, since its snapshot state has no clear."], output);
  assert.deepEqual([exitCode, snapshots.passed, code], [0, 0, 1]);
});

test("--no-runner-snapshots and a real -u leave the writing to the runner", async () => {
  await using project = await runnerProject("jest", JEST_FILES);
  const snap = () => project.read("__snapshots__/a.test.js.snap");
  assert.equal((await project.tbWith("test", "--no-runner-snapshots")).code, 0);
  assert.match(snap(), /"new"/);
  project.write({ "value.js": valueFile("newer") });
  assert.equal((await project.tb("test", "--", ...project.command, "-u")).code, 0);
  assert.match(snap(), /"newer"/);
  assert.deepEqual(await project.pending(), []);
});

test("--check shows a difference, and writes neither a snapshot nor a patch", async () => {
  await using project = await runnerProject("jest", JEST_FILES);
  const { code, stdout } = await project.tbWith("test", "--check");
  assert.match(stdout, /new +a\.test\.js:2 "a 1"\n.*\+ "new"/);
  assert.deepEqual([code, project.changes(), project.exists(".pending")], [1, "", false]);
});

test("accept follows a call that has moved, and refuses what was edited or could run code", async () => {
  const calls = ["moved", "edited"].map(
    (name) => `test("${name}", () => { expect(word).toMatchInlineSnapshot(); });\n`,
  );
  const entry = (key: string) => `// Jest Snapshot v1, https://goo.gl/fbAQLP\n\nexports[\`${key} 1\`] = \`"old"\`;\n`;
  await using project = await runnerProject("jest", {
    ...JEST_FILES,
    "b.test.js": `${imports("jest")}${calls.join("")}test("b", () => { expect(word).toMatchSnapshot(); });\n`,
    "__snapshots__/a.test.js.snap": entry("a"),
    "__snapshots__/b.test.js.snap": entry("b"),
  });
  await project.tbWith("test");
  project.edit(
    "b.test.js",
    calls.join(""),
    `// A new line.\n${calls[1].replace("Snapshot()", "Snapshot(`1`)")}${calls[0]}`,
  );
  project.edit("__snapshots__/a.test.js.snap", '"old"', '"by hand"');
  project.edit("__snapshots__/b.test.js.snap", "\nexports", '\nrequire("fs").writeFileSync("ran", "");\nexports');
  project.mark();
  const { code, output } = await project.tb("accept");
  assert.match(output, /its entry was changed since the patch was made/);
  assert.match(output, /its literal was edited since the run/);
  assert.match(output, /line 3 is not a snapshot/);
  assert.equal(
    project.changes(),
    `changed b.test.js\n-${calls[0]}+${calls[0].replace("Snapshot()", 'Snapshot(`"new"`)')}`,
  );
  assert.deepEqual([code, (await project.pending()).length], [1, 3]);
});
