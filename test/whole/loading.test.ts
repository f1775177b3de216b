import assert from "node:assert/strict";
import { test } from "node:test";
import { tempProject } from "../project/temp-project";

const SCRIPT = `const tb = require("test-better");
require("test-better/spec");
require("test-better/property");
const value = { id: process.env.ID, at: new Date(0), tags: new Set(["a"]) };
process.on("exit", () => {
  const packages = Object.keys(require.cache).map((file) => /.*node_modules[\\\\/]((?:@[^\\\\/]+[\\\\/])?[^\\\\/]+)/.exec(file)?.[1]);
  console.log(JSON.stringify([...new Set(packages)].filter(Boolean).sort()));
});
tb.assertSnapshot(value, "named", { redact: { ".at": tb.instanceOf(Date) }, description: "with: a colon" });
tb.assertSnapshot("two\\r\\nlines\\n", "A name that needs a slug", { scrub: [tb.scrub.paths()] });
tb.assertFileSnapshot({ id: value.id }, "plain.json");
tb.assertInlineSnapshot(value);
tb.inlineSnapshot().assert({ id: value.id, plain: true });
tb.check(value).satisfies(tb.like({ id: tb.isString() })).at(".id").matchesInlineSnapshot();
`;

test("under Jest a worker compiles the library once, and each test file still has a copy of its own", async () => {
  const file = `const tb = require("test-better");
test("a", () => {
  tb.assertInlineSnapshot({ id: 7 }, "id: 7");
  tb.configure({ redact: { ".id": "[id]" } });
  expect(Object.keys(require.cache).filter((each) => each.endsWith("library.js"))).toEqual([]);
  expect(() => tb.check(1).satisfies(tb.eq(2))).toThrow(tb.TestError);
  expect(tb.TestError.prototype).toBeInstanceOf(Error);
  expect(tb.filesIn("empty")).toStrictEqual({ ".keep": "" });
  jest.resetModules();
  const again = require("test-better");
  expect(again.check).not.toBe(tb.check);
  again.assertInlineSnapshot({ id: 7 }, 'id: "[id]"');
  jest.doMock("test-better", () => ({ mocked: true }));
  expect(require("test-better")).toEqual({ mocked: true });
});
`;
  await using project = await tempProject({
    "empty/.keep": "",
    "a.test.js": file,
    "b.test.js": file,
    "c.test.js": `/** @jest-environment jsdom */\n${file}`,
    "spied.js": `test("a", () => {
  const spy = jest.spyOn(require("node:fs"), "readFileSync").mockReturnValue("{}");
  const { check, eq } = require("test-better");
  spy.mockRestore();
  check(1).satisfies(eq(1));
});`,
  });
  project.link("jest-environment-jsdom");
  for (const flags of [["-i"], ["--testMatch=**/spied.js"]]) {
    const { code, output } = await project.runner("jest", flags);
    assert.equal(code, 0, output);
  }
});

test("a passing assertion loads no other package, and a failing one does", async () => {
  await using project = await tempProject({ "a.js": SCRIPT });
  const loaded = async (env) => JSON.parse((await project.node("a.js", env)).stdout);
  assert.ok((await loaded({ ID: "a", UPDATE_SNAPSHOTS: "1" })).includes("@babel/parser"));
  await project.tb("accept");
  assert.equal((await project.node("a.js", { ID: "a", CI: "1" })).code, 0);
  assert.deepEqual(await loaded({ ID: "a" }), ["test-better"]);

  const file = "__snapshots__/a__named.snap.txt";
  project.write({ [file]: `\ufeff${project.read(file).replaceAll("\n", "\r\n")}` });
  assert.deepEqual(await loaded({ ID: "a" }), ["test-better"]);
  assert.ok((await loaded({ ID: "b" })).includes("yaml"));
});

test("an import where there is no Node, as in a browser, names the limit", async () => {
  await using project = await tempProject({
    "a.mjs": `delete globalThis.process;
for (const entry of ["", "/spec", "/property", "/image"]) await import("test-better" + entry).catch((error) => console.log(error.message));`,
  });
  const { output } = await project.node("a.mjs");
  assert.equal(output.match(/needs a file system.*not in a browser/g)?.length, 4, output);
});
