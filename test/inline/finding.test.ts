import assert from "node:assert/strict";
import { renameSync } from "node:fs";
import { test } from "node:test";
import { tempProject } from "../project/temp-project";
import { acceptAll, batchProject, runBatch, spelled } from "./batch";

const one = (title: string, body: string) => `test("${title}", () => { ${body} });\n`;
const [a, b] = [one("a", "const v = 1; inline(v);"), one("b", "const v = 2; inline(v);")];
const [doneA, doneB] = [a.replace("(v)", "(v, `1`)"), b.replace("(v)", "(v, `2`)")];
const counter = "let n = 0;\n";
const [first, second] = [one("a", "inline(++n);"), one("b", "inline(++n);")];
const row = (n: number) => `  [${n}, inlineSnapshot()],\n`;
const table = (...rows: number[]) => `for (const [n, is] of [\n${rows.map(row).join("")}]) is.assert(n);\n`;
const LOST = /its call was changed or removed since the run, or cannot be told from another/;

/** The file at the run, as it is edited, and after accept if that differs; then the reasons of the refusals. */
const EDITS: Record<string, [string, string, string | undefined, ...RegExp[]]> = {
  "five lines added above": [a + b, "void 0;\n".repeat(5) + a + b, "void 0;\n".repeat(5) + doneA + doneB],
  "tests swapped": [a + b, b + a, doneB + doneA],
  "tests with equal bodies swapped": [
    counter + first + second,
    counter + second + first,
    counter + one("b", "inline(++n, `2`);") + one("a", "inline(++n, `1`);"),
  ],
  "titles swapped": [a + b, a.replace('"a"', '"b"') + b.replace('"b"', '"a"'), undefined, LOST, LOST],
  "a test renamed": [a + b, a.replace('"a"', '"c"') + b, doneA.replace('"a"', '"c"') + doneB],
  "a test deleted": [a + b, b, doneB, LOST],
  "a test deleted, and its title taken": [a + b, b.replace('"b"', '"a"'), undefined, LOST, LOST],
  "a test copied": [a, a + a, undefined, LOST],
  "a test commented out": [a, `// ${a}`, undefined, LOST],
  "its argument edited": ["inline(1);\n", "inline(2);\n", undefined, LOST],
  "table rows swapped": [table(1, 2), table(2, 1), undefined, LOST, LOST],
  "formatted anew": [
    "test('a', () => { inline({'k':[1]}.k.length) })",
    'test("a", () => {\r\n\tinline(\r\n\t\t{ "k": [1,], }.k.length,\r\n\t);\r\n});\r\n',
    'test("a", () => {\r\n\tinline(\r\n\t\t{ "k": [1,], }.k.length, `1`,\r\n\t);\r\n});\r\n',
  ],
  "the literal edited by hand": [
    'inline(1, "0");\ninline(2);\n',
    'inline(1, "9");\ninline(2);\n',
    'inline(1, "9");\ninline(2, `2`);\n',
    /its literal was edited since the run/,
  ],
  "the new value typed in by hand": ["inline(1);\n", 'inline(1, "1");\n', undefined],
  "the literal made a variable": ['inline(1, "0");\n', "inline(1, expected);\n", undefined, LOST],
  "a syntax error": [
    "inline(1);\n",
    "inline(1);\nif (\n",
    undefined,
    /a syntax error\.js: it does not parse: .*\(3:0\)/,
  ],
};

test("a file that is edited between the run and accept", async (t) => {
  const fileOf = (name: string) => `${name}.js`;
  const version = (index: 0 | 1) =>
    Object.fromEntries(Object.entries(EDITS).map(([name, each]) => [fileOf(name), spelled(each[index])]));
  const files = { ...version(0), "old.js": spelled("inline(1);\n") };
  await using project = await batchProject(files);
  await runBatch(project, Object.keys(files), "pending");
  project.write(version(1));
  renameSync(project.path("old.js"), project.path("new.js"));
  const { code, outcomes } = await acceptAll(project);
  const reasonsIn = (file: string) => outcomes.flatMap(({ source, reason }) => (source === file && reason) || []);

  for (const [name, [, edited, accepted = edited, ...expected]] of Object.entries(EDITS)) {
    await t.test(name, () => {
      assert.equal(project.read(fileOf(name)), spelled(accepted));
      const reasons = reasonsIn(fileOf(name));
      assert.equal(reasons.length, expected.length);
      for (const [index, reason] of reasons.entries()) assert.match(reason, expected[index]);
    });
  }
  assert.match(reasonsIn("old.js")[0], /^old\.js: it no longer exists: reject the patch/);
  assert.equal(project.read("new.js"), files["old.js"]);
  assert.equal(code, 1);
  assert.equal((await project.pending()).length, outcomes.filter(({ reason }) => reason).length);
});

test("the next run replaces or removes the patches of an edited file", async () => {
  await using project = await batchProject({ "a.js": spelled(`${a + b}inline(3);\ninline(4);\n`) });
  await runBatch(project, ["a.js"], "pending");
  const renamed = a.replace('"a"', '"c"');
  project.write({ "a.js": spelled(`// new\n${renamed + doneB}inline(30);\ninline(4);\n`) });
  await runBatch(project, ["a.js"], "pending");
  const { code, outcomes } = await acceptAll(project);
  assert.deepEqual([code, outcomes.map((each) => `${each.line}: ${each.new}`)], [0, ["2: 1", "4: 30", "5: 4"]]);
});

test("patches that are accepted one by one keep their places", async () => {
  await using project = await batchProject({ "a.js": spelled(counter + "inline([++n, 0]);\n".repeat(3)) });
  await runBatch(project, ["a.js"], "pending");
  for (const line of [2, 4, 3]) assert.equal((await project.tb("accept", `a.js:${line}`)).code, 0);
  const calls = [1, 2, 3].map((n) => `inline([++n, 0], \`\n  - ${n}\n  - 0\n\`);\n`);
  assert.equal(project.read("a.js"), spelled(counter + calls.join("")));
});

test("a suite that two test files share is patched once, unless they disagree", async () => {
  const contract = spelled(`const { test } = require("node:test");
const { inline } = require("test-better");
module.exports = (name) => {
  test("same", () => { inline(1); });
  test("differs", () => { inline(name); });
};
`);
  await using project = await tempProject({
    "contract.js": contract,
    "a.test.js": 'require("./contract")("a");\n',
    "b.test.js": 'require("./contract")("b");\n',
  });
  const run = await project.test({ UPDATE_SNAPSHOTS: "pending" }, "--test-concurrency=1");
  assert.equal(run.code, 1);
  assert.match(run.output, /conflict: inline snapshot.*- a\n.*\+ b\n.*contract\.js:5 in another test file/s);
  const { outcomes } = await acceptAll(project);
  assert.deepEqual(
    outcomes.map(({ source, result }) => `${source} ${result}`),
    ["contract.js accepted", "contract.js refused"],
  );
  assert.equal(project.read("contract.js"), contract.replace("(1)", "(1, `1`)"));
});

test("each snapshot call of a chain gets its own literal", async () => {
  const chain = (x: string, y: string, z: string) =>
    `test("t", () => {\n  check([1, 2])\n    .satisfies(anything())\n    .matchesInlineSnapshot(${x})\n` +
    `    .matchesInlineSnapshot({ format: "debug" }${y});\n  check(3).matchesInlineSnapshot(${z});\n});\n`;
  await using project = await batchProject({ "a.js": chain("", "", '"0"') });
  assert.deepEqual(await runBatch(project, ["a.js"], "pending"), { "a.js": [] });
  assert.equal((await project.tb("accept")).code, 0);
  assert.equal(
    project.read("a.js"),
    chain("`\n      - 1\n      - 2\n    `", ", `\n      [\n        1,\n        2,\n      ]\n    `", "`3`"),
  );
});
