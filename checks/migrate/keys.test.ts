// The keys and the places of old snapshots, as the real runners write them.
import assert from "node:assert/strict";
import { test } from "node:test";
import { projectWith } from "./project";

const FILES = {
  "titles.test.js": `describe("", () => {
  test("in an empty suite", () => { expect([1]).toMatchSnapshot(""); });
  describe("inner", () => describe("", () => test("", () => { expect([2]).toMatchSnapshot(); })));
});
test("two\\nlines", () => { expect([3]).toMatchSnapshot("a\\nhint"); });
test.each([4, 5].map(String))("row\\n%s", (row) => { expect([row]).toMatchSnapshot(); });
test("returned", () => expect([6]).toMatchInlineSnapshot());
`,
  "inner.test.js": 'test("inner", () => { expect([7]).toMatchSnapshot(); });\n',
  "outer.test.js": 'import "./inner.test.js";\ntest("outer", () => { expect([8]).toMatchSnapshot(); });\n',
  "builds.test.js": `test("same", () => { expect([9]).toMatchSnapshot(); });
test("differs", () => { expect([process.env.BUILD]).toMatchSnapshot(); });
`,
};

const RUNNERS = {
  jest: {
    command: ["node_modules/jest/bin/jest.js", "--runInBand"],
    files: {
      "babel.config.json": '{ "plugins": ["@babel/plugin-transform-modules-commonjs"] }',
      "jest.config.js": 'module.exports = process.env.BUILD ? { snapshotResolver: "./resolver.js" } : {};',
      "resolver.js": `module.exports = {
        resolveSnapshotPath: (file) => file + ".build-snap",
        resolveTestPath: (file) => file.replace(/__snapshots__.|.(build-)?snap$/g, ""),
        testPathForConsistencyCheck: "a.test.js",
      };`,
    },
  },
  vitest: {
    command: ["node_modules/vitest/vitest.mjs", "run", "--globals", "--pool=threads"],
    files: {
      "vitest.config.mjs": `const resolveSnapshotPath = (file, ending) => file + ".build" + ending;
        export default { test: process.env.BUILD ? { resolveSnapshotPath } : {} };`,
    },
  },
};

for (const [name, { command, files }] of Object.entries(RUNNERS)) {
  test(`under ${name}, odd titles convert, and calls stay for an importer and a second configuration`, async () => {
    await using project = await projectWith({ ...FILES, ...files });
    const passes = async (env: Record<string, string>, ...args: string[]) => {
      const { code, output } = await project.run(process.execPath, [...command, ...args], { env });
      assert.equal(code, 0, output);
    };
    await passes({});
    await passes({ BUILD: "min" }, "builds");
    const { stdout, stderr } = await project.tb("migrate", "--json", "--run", "--", process.execPath, ...command);
    assert.notEqual(stdout, "", stderr);
    const { kept, snapshots } = JSON.parse(stdout);
    assert.deepEqual(
      kept.map(({ source, line }) => `${source}:${line}`),
      ["builds.test.js:2", "inner.test.js:1"],
    );
    assert.deepEqual(snapshots, { converted: 9, kept: 4 });
    await passes({ BUILD: "min", CI: "true" }, "builds");
  });
}
