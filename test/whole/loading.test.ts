import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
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

const DIST = "node_modules/test-better/dist";

const RUNS = {
  "a.cjs": ["index", (project, env) => project.node("a.cjs", env)],
  "b.mjs": ["index,names", (project, env) => project.node("b.mjs", env)],
  "jest.test.js": ["index", (project, env) => project.runner("jest", [], env)],
  "vitest.test.mjs": ["index,names", (project, env) => project.runner("vitest", ["--globals"], env)],
};

for (const [file, [parts, run]] of Object.entries(RUNS)) {
  test(`plain snapshots that pass load no further part of the library: ${file}`, async () => {
    const work = `tb.assertSnapshot({ a: [1], b: "two words", c: "no", d: "x\\ny", e: new Date(0) }, "a"); tb.assertSnapshot("a\\nb", "b");
tb.assertInlineSnapshot(1, "1"); tb.assertInlineSnapshot({ a: true, b: null }, "\\n  a: true\\n  b: null\\n");`;
    const load = file.endsWith(".mjs") ? 'import * as tb from "test-better";' : 'const tb = require("test-better");';
    await using project = await tempProject({
      [file]: `${load}\n${file.includes(".test.") ? `test("a", () => { ${work} });` : work}\n`,
    });
    await run(project, { UPDATE_SNAPSHOTS: "1" });
    for (const part of readdirSync(project.path(DIST)).filter((name) => /(?<!cli)\.js$/.test(name))) {
      const note = `globalThis.process.getBuiltinModule("node:fs").appendFileSync("loaded", "${part} ");`;
      project.edit(`${DIST}/${part}`, '"use strict";', `"use strict";${note}`);
    }
    const { code, output } = await run(project, { CI: "true" });
    assert.equal(code, 0, output);
    assert.equal(project.read("loaded").trim().replaceAll(".js", "").replaceAll(" ", ","), parts);
  });
}

test("any part can be the first to load, so no two need each other to do so", async () => {
  await using project = await tempProject({
    "a.js": `const file = require.resolve("test-better");
const parts = () => require(file)[Symbol.for("test-better.parts")];
for (const name of Object.keys(parts())) {
  delete require.cache[file];
  const part = parts()[name];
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
