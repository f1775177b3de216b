// What one file's migration depends on elsewhere in its project.
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertSnapshot } from "test-better";
import { type Project, tempProject } from "../../project/temp-project";
import { snapFile } from "./marked-cases";

const named = (title: string) => `test("${title}", () => { expect(v).toMatchSnapshot(); });\n`;
const inLoop = 'test("loop", () => { for (let i = 0; i < n; i++) expect(v).toMatchSnapshot(); });\n';
const inline = 'test("t", () => { expect(v).toMatchInlineSnapshot("old"); });\n';
const HELPER = "export const same = (v) => expect(v).toMatchSnapshot();";

async function migrate(project: Project) {
  const { converted, kept, snapshots } = JSON.parse((await project.tb("migrate", "--json")).stdout);
  return {
    converted: converted.map(({ source, line }) => `${source}:${line}`),
    kept: kept.map(({ source, line, reason }) => `${source}:${line} ${reason}`).join("\n"),
    snapshots,
  };
}

test("serializers get one line, and the call to paste", async () => {
  await using project = await tempProject({
    "a/package.json": '{ "jest": { "snapshotSerializers": ["mine", "<rootDir>/test/money.js"] } }',
    "a/1.test.js": inline.repeat(20),
    "a/2.test.js": inline,
    "b/package.json": "{}",
    "b/vitest.config.js": 'export default { test: { snapshotSerializers: ["./money.js"] } };',
    "b/1.test.js": inline,
    "c/package.json": "{}",
    "c/setup.js":
      'import "jest-styled-components";\nexpect.addSnapshotSerializer({\n  test: isMoney,\n  print: String,\n});',
    "c/1.test.js": inline,
    "c/2.test.js": `expect.addSnapshotSerializer(ansi);\n${inline}`,
    "e/package.json": "{}",
    "e/setup.js": 'require("test-better").configure({ serializers: [ansi] });',
    "e/passed.test.js": `expect.addSnapshotSerializer(ansi);\n${inline}`,
    "e/not-passed.test.js": `configure(); expect.addSnapshotSerializer(money);\n${inline}`,
    "e/aliased.test.js": `const { configure: tbConfigure } = require("test-better");
      expect.addSnapshotSerializer(money); tbConfigure({ serializers: [money] }); ${inline}`,
    "d.test.js": inline.replace("test", "test.skip").repeat(11),
  });
  assertSnapshot((await project.tb("migrate")).stdout, "serializers");
});

test("a call stays where another configuration stores other values for it", async () => {
  const other = snapFile(["same 1", "differs 1"]).replace(/old(?=`;\n$)/, "minified");
  await using project = await tempProject({
    "vitest.build.config.js": "export default { test: { resolveSnapshotPath } };",
    "test/a.js": named("same") + named("differs") + named("not run there"),
    "test/__snapshots__/a.js.snap": snapFile(["same 1", "differs 1", "not run there 1"]),
    "test/build/a.js.snap": other,
    "test/data.js": named("differs"),
    "test/__snapshots__/data.js.snap": snapFile(["differs 1"]),
    "x/b.test.js": named("t"),
    "x/__snapshots__/b.test.js.snap": snapFile(["t 1"]),
    "y/b.test.js": named("t"),
    "y/__snapshots__/b.test.js.snap": snapFile(["t 1"]),
    "snaps/b.snap.js": snapFile(["t 1"]),
    "test/moved.js": named("t"),
    "test/build/moved.js.snap": snapFile(["t 1"]),
  });
  const { converted, kept, snapshots } = await migrate(project);
  assert.deepEqual(converted, ["test/a.js:1", "test/a.js:3", "test/data.js:1"]);
  assert.match(kept, /a.js:2 another configuration of the runner stores other values for it in test.build.a.js.snap/);
  assert.match(kept, /moved.js:1 its snapshots are in test.build.moved.js.snap/);
  assert.match(kept, /x.b.test.js:1 another configuration of the runner may keep .*\ny.b.test.js:1 another/);
  assert.equal(project.read("test/build/a.js.snap"), snapFile(["differs 1"]).replace("old", "minified"));
  assert.deepEqual(snapshots, { converted: 4, kept: 6 });
});

test("a snapshot file that a renamed test left behind keeps no call", async () => {
  await using project = await tempProject({
    "a.test.ts": named("t"),
    "__snapshots__/a.test.ts.snap": snapFile(["t 1"]),
    "__snapshots__/a.test.js.snap": snapFile(["t 1"]).replace("old", "older"),
  });
  assert.deepEqual((await migrate(project)).converted, ["a.test.ts:1"]);
  assert.ok(project.exists("__snapshots__/a.test.js.snap"));
});

test("imports are resolved, and an imported test file keeps its numbered snapshots", async () => {
  const importers = {
    unrelated: "./src/utils.js",
    "by-alias": "@/src/utils",
    dependency: "yaml/utils",
    helped: "./other/utils.js",
    "helped-by-alias": "~/other/utils",
    "helped-by-index": "./other",
  };
  const files = Object.entries(importers).flatMap(([name, module]) => [
    [`${name}.test.ts`, `import "${module}"; ${inLoop}`],
    [`__snapshots__/${name}.test.ts.snap`, snapFile(["loop 1", "loop 2"])],
  ]);
  await using project = await tempProject({
    ...Object.fromEntries(files),
    "src/utils.js": "",
    "other/utils.ts": HELPER,
    "other/index.ts": 'export * from "./utils";',
    "inner.test.js": named("inner") + inline,
    "__snapshots__/inner.test.js.snap": snapFile(["inner 1"]),
    "outer.test.js": `require("./inner.test"); ${named("outer")}`,
    "__snapshots__/outer.test.js.snap": snapFile(["inner 1", "outer 1"]),
    "only-helped.test.js": 'import { same } from "./other"; test("t", () => [1, 2, 3].forEach(same));',
    "__snapshots__/only-helped.test.js.snap": snapFile(["t 1", "t 2", "t 3"]),
  });
  const { converted, kept, snapshots } = await migrate(project);
  assert.deepEqual(converted, [
    "by-alias.test.ts:1",
    "dependency.test.ts:1",
    "inner.test.js:2",
    "outer.test.js:1",
    "unrelated.test.ts:1",
  ]);
  assert.equal(kept.match(/may also call the helper in other.utils.ts/g).length, 3);
  assert.match(kept, /inner.test.js:1 outer.test.js imports this file/);
  assert.equal(project.read("__snapshots__/outer.test.js.snap"), snapFile(["inner 1"]));
  assert.deepEqual(snapshots, { converted: 8, kept: 11 });
});
