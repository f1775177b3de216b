import assert from "node:assert/strict";
import { test } from "node:test";
import { pickMode } from "../../src/snapshot/settings/mode";
import { acceptAll, batchProject, runBatch, spelled } from "../inline/batch";
import { tempProject } from "../project/temp-project";

const stored = (name: string, body: string) => `---\nsource: a.js\nname: ${name}\nformat: text\n---\n${body}\n`;

/** Each of the three kinds, missing, different and the same. */
const FILES = {
  "a.js": spelled(`const tb = require("test-better");
const results = [];
const attempt = (work) => { try { work(); results.push("passes"); } catch (error) { results.push(error.message); } };
for (const name of ["missing", "different", "same"]) {
  attempt(() => tb.assertSnapshot("now", name));
  attempt(() => tb.assertFileSnapshot("now", name + ".txt"));
}
attempt(() => tb.inline("now"));
attempt(() => tb.inline("now", "then"));
attempt(() => tb.inline("now", "now"));
console.log(JSON.stringify([0, 1, 6, 2, 3, 7, 4, 5, 8].map((index) => results[index])));
`),
  "__snapshots__/a__different.snap.txt": stored("different", "then"),
  "__snapshots__/a__same.snap.txt": stored("same", "now"),
  "different.txt": "then",
  "same.txt": "now",
};

const ALL_PATCHES = "file file file file inline inline";
const MODES = [
  { env: { CI: "true" }, fails: /nothing is written on CI/, patches: "" },
  { env: { UPDATE_SNAPSHOTS: "no" }, fails: /nothing is written with UPDATE_SNAPSHOTS=no/, patches: "" },
  { env: {}, fails: /saved as a patch/, patches: ALL_PATCHES },
  { env: { CI: "1", UPDATE_SNAPSHOTS: "pending" }, patches: ALL_PATCHES },
  { env: { UPDATE_SNAPSHOTS: "1" }, patches: "inline inline", writes: true },
];

for (const { env, fails, patches, writes } of MODES) {
  test(`all three kinds with ${JSON.stringify(env)}`, async () => {
    await using project = await tempProject(FILES);
    const { stdout, stderr } = await project.node("a.js", env);
    const results: string[] = JSON.parse(stdout);
    assert.deepEqual(results.splice(6), ["passes", "passes", "passes"]);
    for (const [index, result] of results.entries()) {
      assert.match(result, fails ?? /^passes$/);
      if (fails) assert.match(result, index < 3 ? /is new.*\+ now/s : /changed.*- then.*\+ now/s);
    }
    assert.equal(stderr, writes ? "test-better: inline snapshots in a.js wait as patches: run `npx tb accept`\n" : "");
    assert.equal(
      project.exists(".pending") ? (await project.pending()).map(({ kind }) => kind).join(" ") : "",
      patches,
    );
    if (!writes) return assert.equal(project.changes(), "");
    for (const name of ["missing", "different"]) {
      assert.equal(project.read(`__snapshots__/a__${name}.snap.txt`), stored(name, "now"));
      assert.equal(project.read(`${name}.txt`), "now");
    }
    assert.equal(project.read("a.js"), FILES["a.js"]);
  });
}

test("every spelling of a mode, on CI and off it", () => {
  const spellings = {
    no: ["no", "0", "false"],
    new: ["new"],
    pending: ["pending"],
    always: ["1", "true", "always", "1 "],
  };
  for (const CI of [undefined, "", "0", "false", "true", "1"]) {
    const modeOf = (UPDATE_SNAPSHOTS?: string) => pickMode((name) => ({ CI, UPDATE_SNAPSHOTS })[name]);
    for (const [mode, words] of Object.entries(spellings)) for (const word of words) assert.equal(modeOf(word), mode);
    for (const word of [undefined, "", "auto"]) assert.equal(modeOf(word), CI === "true" || CI === "1" ? "no" : "new");
  }
});

test("a wrong mode fails even what matches, and writes nothing", async () => {
  await using project = await tempProject(FILES);
  const results = JSON.parse((await project.node("a.js", { UPDATE_SNAPSHOTS: "yes" })).stdout);
  for (const result of results) assert.match(result, /UPDATE_SNAPSHOTS="yes" is not a mode/);
  assert.deepEqual([results.length, project.exists(".pending"), project.changes()], [9, false, ""]);
});

test("a later run replaces a snapshot's patch or removes it, and touches no other", async () => {
  const calls = 'assertSnapshot(v, "n");\nassertFileSnapshot(v, __filename + ".txt");\ninline(v);\n';
  const source = spelled(`const v = require("./value.json");\n${calls}`);
  await using project = await batchProject({ "a.js": source, "b.js": source });
  const run = async (value: string, mode: string, ...files: string[]) => {
    project.write({ "value.json": `"${value}"` });
    await runBatch(project, files, mode);
    return (await project.pending()).map((patch) => `${patch.source[0]}${patch.new}`).join(" ");
  };
  await run("1", "pending", "a.js", "b.js");
  assert.equal((await acceptAll(project, "a.js")).code, 0);
  assert.equal(await run("2", "pending", "a.js"), "a2 a2 a2 b1 b1 b1");
  assert.equal(await run("3", "pending", "a.js"), "a3 a3 a3 b1 b1 b1");
  assert.equal(await run("1", "no", "a.js"), "a3 a3 a3 b1 b1 b1");
  assert.equal(await run("1", "new", "a.js"), "b1 b1 b1");
  assert.equal(await run("4", "always", "b.js"), "b4");
});

test("services that do not set CI are CI too, unless CI says otherwise", () => {
  for (const name of ["CODEBUILD_BUILD_ARN", "bamboo_planKey", "GO_PIPELINE_LABEL", "BUILDER_OUTPUT", "BUILD_ID"]) {
    assert.equal(
      pickMode((each) => ({ [name]: "1" })[each]),
      "no",
      name,
    );
    assert.equal(
      pickMode((each) => ({ [name]: "1", CI: "false" })[each]),
      "new",
      name,
    );
  }
});

test("overwriting on CI is pointed out once", async () => {
  await using project = await tempProject(FILES);
  const { stderr } = await project.node("a.js", { CI: "true", UPDATE_SNAPSHOTS: "1" });
  assert.match(project.read("__snapshots__/a__different.snap.txt"), /\nnow\n$/);
  assert.equal(stderr.match(/overwrites snapshots on CI/g)?.length, 1);
});

test("the runner's -u updates, unless a mode is set or it is CI", () => {
  const modeWith = (variables) => pickMode((name) => variables[name], true);
  assert.deepEqual(
    [{}, { UPDATE_SNAPSHOTS: "" }, { UPDATE_SNAPSHOTS: "auto" }, { UPDATE_SNAPSHOTS: "no" }, { CI: "1" }].map(modeWith),
    ["always", "always", "new", "no", "no"],
  );
});

for (const [runner, ...flags] of [["jest"], ["vitest", "--globals"]] as const) {
  test(`${runner} -u writes a snapshot file`, async () => {
    await using project = await tempProject({
      "a.test.js": 'test("a", () => { require("test-better").assertSnapshot("now", "one"); });',
    });
    const { code, output } = await project.runner(runner, [...flags, "-u"]);
    assert.equal(code, 0, output);
    assert.match(project.read("__snapshots__/a.test__one.snap.txt"), /\nnow\n$/);
  });
}
