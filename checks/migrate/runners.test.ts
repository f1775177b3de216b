import assert from "node:assert/strict";
import { test } from "node:test";
import { type Project, tempProject } from "../../test/project/temp-project";
import { NODE_24 } from "../node-24";
import { projectWith } from "./project";
import { changes, shop, suite } from "./shop";

const BABEL = JSON.stringify({
  presets: [["@babel/preset-react", { runtime: "automatic" }]],
  plugins: ["@babel/plugin-transform-modules-commonjs"],
});

const RUNNERS = {
  jest: {
    command: ["node_modules/jest/bin/jest.js"],
    json: "--json",
    files: {
      "babel.config.json": BABEL,
      "jest.config.json": '{ "testEnvironment": "jsdom" }',
      "shop.test.jsx": suite("jest"),
    },
  },
  vitest: {
    command: ["node_modules/vitest/vitest.mjs", "run"],
    json: "--reporter=json",
    files: {
      "vitest.config.mjs": `export default { esbuild: { jsx: "automatic" }, test: { environment: "happy-dom", globals: true, testTimeout: 60000 } };`,
      "shop.test.jsx": suite("vi"),
    },
  },
};

/** Each test's title, and whether it passed. */
async function results(project: Project, { command, json }: (typeof RUNNERS)["jest" | "vitest"], env = { CI: "true" }) {
  const report = "node_modules/.report.json";
  const { code, output } = await project.run(process.execPath, [...command, json, `--outputFile=${report}`], { env });
  const tests = JSON.parse(project.read(report)).testResults.flatMap((file) => file.assertionResults);
  assert.ok(tests.length > 0, output);
  return { code, output, tests: tests.map(({ fullName, status }) => [fullName, status === "passed"]) };
}

for (const [name, runner] of Object.entries(RUNNERS)) {
  test(`a ${name} project migrates, stays green, and still notices changes`, async (t) => {
    await using project = await projectWith({ ...runner.files, "shop.jsx": shop });
    const written = await results(project, runner, {});
    assert.equal(written.code, 0, written.output);
    const migrate = () => project.tb("migrate", "--json", "--run", "--", process.execPath, ...runner.command);

    project.edit("shop.jsx", "stock: 3", "stock: 0");
    project.mark();
    assert.match((await migrate()).stderr, /fails before the migration/);
    assert.equal(project.changes(), "");

    project.write({ "shop.jsx": shop });
    project.mark();
    const { stdout, stderr } = await migrate();
    assert.notEqual(stdout, "", stderr);
    const { converted, kept } = JSON.parse(stdout);
    assert.deepEqual(
      kept.map(({ reason }) => reason),
      Array(2).fill("expect.assertions counts only the runner's own assertions"),
    );
    assert.equal(converted.length, 20);
    assert.deepEqual(project.read("__snapshots__/shop.test.jsx.snap").match(/^exports.*?\]/gm), [
      "exports[`prices, and stays 2`]",
    ]);
    const migrated = await results(project, runner);
    assert.deepEqual([migrated.code, migrated.tests], [0, written.tests]);

    for (const [edits, failing] of changes) {
      await t.test(`after a change, the tests that fail are ${failing}`, async () => {
        for (const [before, after] of edits) project.edit("shop.jsx", before, after);
        const { tests } = await results(project, runner);
        project.write({ "shop.jsx": shop });
        assert.deepEqual(
          tests,
          written.tests.map(([title]) => [title, !failing.test(title)]),
        );
      });
    }

    const once = project.changes();
    await migrate();
    assert.equal(project.changes(), once);
    await project.tb("undo");
    assert.equal(project.changes(), "");
  });
}

test("calls wait for a project's serializers, which then go on working", async () => {
  const component = (color: string) =>
    `/** @jsxImportSource @emotion/react */\nexport const Note = () => <p css={{ color: "${color}" }}>hi</p>;`;
  await using project = await projectWith({
    "babel.config.json": BABEL,
    "jest.config.json": JSON.stringify({
      testEnvironment: "jsdom",
      snapshotSerializers: ["@emotion/jest/serializer"],
      setupFilesAfterEnv: ["./setup.js"],
    }),
    "setup.js": "",
    "note.jsx": component("red"),
    "note.test.jsx": `import { render } from "@testing-library/react";
      import { act } from "react";
      import { create } from "react-test-renderer";
      import { Note } from "./note";
      test("DOM", () => expect(render(<Note />).container).toMatchSnapshot());
      test("test renderer", () => {
        let renderer;
        act(() => { renderer = create(<Note />); });
        expect(renderer.toJSON()).toMatchSnapshot();
      });`,
  });
  await results(project, RUNNERS.jest, {});
  assert.match(
    (await project.tb("migrate")).stdout,
    /jest.config.json adds snapshot serializers[\s\S]*Converted 0 calls/,
  );

  project.write({
    "setup.js": 'require("test-better").configure({ serializers: [require("@emotion/jest/serializer")] });',
  });
  const { code, output } = await project.tb("migrate", "--run", "--", process.execPath, ...RUNNERS.jest.command);
  assert.equal(code, 0, output);
  const stored = project.files().filter((file) => file.startsWith("__snapshots__"));
  assert.equal(stored.length, 2);
  for (const file of stored) assert.match(project.read(file), /\.emotion-0 \{\n {2}color: red;\n\}[\s\S]*<p/);
  project.write({ "note.jsx": component("blue") });
  assert.deepEqual((await results(project, RUNNERS.jest)).tests, [
    ["DOM", false],
    ["test renderer", false],
  ]);
});

test("node:test's snapshots migrate, step by step too", async () => {
  await using project = await tempProject({
    "sum.js": "exports.sum = (all) => ({ total: all.reduce((a, b) => a + b, 0) });\nexports.inputs = [[1], [1, 2]];",
    "sum.test.js": `const { describe, it, test } = require("node:test");
      const { inputs, sum } = require("./sum");
      describe("sum", () => {
        it("adds", (t) => { t.assert.snapshot(sum([])); t.assert.snapshot(sum([4])); });
        for (const input of inputs) it("adds " + input, (t) => t.assert.snapshot(sum(input)));
      });
      test("outer", async (t) => { await t.test("inner", (t) => t.assert.snapshot(sum([5]))); });`,
  });
  await project.run(NODE_24, ["--test", "--test-update-snapshots"]);
  assert.ok(project.exists("sum.test.js.snapshot"));
  for (const words of [["migrate"], ["test", "--accept", "--", NODE_24, "--test"]]) {
    const { code, output } = await project.tb(...words);
    assert.equal(code, 0, output);
  }
  assert.equal(project.files().filter((file) => file.includes("snap")).length, 5);
  const run = () => project.run(NODE_24, ["--test", "--test-reporter=tap"], { env: { CI: "true" } });
  assert.equal((await run()).code, 0);
  project.edit("sum.js", "b, 0", "b, 1");
  assert.match((await run()).stdout, /^# pass 0$/m);
});
