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

test("of the library itself a test file loads only the parts that it uses", async () => {
  const plain = 'tb.assertSnapshot({ a: [1] }, "a"); tb.assertSnapshot("a", "B"); tb.assertInlineSnapshot(1, "1");';
  const report = `console.log(Object.keys(require.cache).flatMap((file) => /dist.(\\w+)\\.js$/.exec(file)?.[1] ?? []).join());`;
  await using project = await tempProject({
    "a.cjs": `const tb = require("test-better"); ${plain} ${report}`,
    "b.mjs": `import * as tb from "test-better"; import { createRequire } from "node:module";
const require = createRequire(import.meta.url); ${plain} ${report}`,
  });
  for (const [file, parts] of Object.entries({ "a.cjs": "index,library", "b.mjs": "library,names" })) {
    await project.node(file, { UPDATE_SNAPSHOTS: "1" });
    assert.equal((await project.node(file)).output, `${parts}\n`);
  }
});

test("any part can be the first to load, so no two need each other to do so", async () => {
  await using project = await tempProject({
    "a.js": `const file = require.resolve("./node_modules/test-better/dist/library.js");
for (const name of Object.keys(require(file))) {
  delete require.cache[file];
  const part = require(file)[name];
  part.anything;
  console.log(name, Object.keys(part).length > 0);
}`,
  });
  assert.match((await project.node("a.js")).output, /^(\w+ true\n){3,}$/);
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
