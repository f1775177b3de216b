// A snapshot with no name gets one when its patch is accepted.

import assert from "node:assert/strict";
import { test } from "node:test";
import { acceptAll, batchProject, runBatch } from "../inline/batch";
import { markedSource } from "../project/marked-source";
import { tempProject } from "../project/temp-project";

const { before, after } = markedSource(`const options = { format: 'json' }
describe('a cart', () => {
  test("Should add Ada's tea", () => {
    assertSnapshot(1«, 'add-adas-tea-2'»)
    assertInlineSnapshot(2«, ´2´»)
    assertSnapshot(1, «'add-adas-tea-3', »{ description: 'again' })
    check(3).matchesSnapshot(«'add-adas-tea-4'»)
    check(4).matchesSnapshot(«'add-adas-tea-5', »options)
    assertSnapshot(5, 'add-adas-tea')
  })
  test(´keeps \${1} very long title short enough to be read in a file name´, () => {
    assertSnapshot(
      6«, 'keeps-very-long-title-short-enough-to-be'», // six
    )
  })
  test('ログイン', () => { assertSnapshot(7«, 'ログイン'») })
})
assertSnapshot(8«, 'snapshot'»)
`);

test("accept writes the names with the files, and undo takes both back", async () => {
  await using project = await batchProject({ "a.ts": before });
  assert.match((await runBatch(project, ["a.ts"], "no"))["a.ts"][0], /^snapshot "add-adas-tea-2" is new/);
  assert.deepEqual(await runBatch(project, ["a.ts"], "pending"), { "a.ts": [] });
  project.mark();
  assert.equal((await acceptAll(project)).code, 0);
  assert.equal(project.read("a.ts"), after);
  assert.equal((await project.tb("undo")).code, 0);
  assert.equal(project.changes(), "");

  // One at a time, each accept edits the file under the patches that are left.
  for (const { id } of (await project.pending()).reverse()) assert.equal((await acceptAll(project, id)).code, 0);
  assert.equal(project.read("a.ts"), after);
  project.edit("a.ts", "Should add", "Adds");
  assert.deepEqual(await runBatch(project, ["a.ts"], "no"), { "a.ts": [] });
});

test("a call with no name never passes on a file, and no run names it", async () => {
  const file = "__snapshots__/a__one.snap.txt";
  await using project = await batchProject({
    "a.js": 'test("one", () => { assertSnapshot(1); });',
    [file]: "---\nsource: a.js\nname: one\nformat: yaml\n---\n1\n",
  });
  project.mark();
  assert.match((await runBatch(project, ["a.js"], "new"))["a.js"][0], /"one-2" is new/);
  await runBatch(project, ["a.js"], "always");
  assert.equal(project.changes(), "");
  assert.equal((await project.pending()).length, 1);
});

test("a call that serves several cases, or may have a name, is not given one", async () => {
  await using project = await batchProject({
    "a.js": `test("rows", () => { for (const id of [1, 2]) assertSnapshot(id); });
test("missing", () => { assertSnapshot(1, {}.name); });
test("spread", () => { assertSnapshot(...[1]); });
test("named meanwhile", () => { assertSnapshot(3); });`,
  });
  const [rows, missing, spread] = (await runBatch(project, ["a.js"], "pending"))["a.js"];
  assert.match(rows, /^conflict.*as in assertSnapshot\(value, `rows-\$\{id\}`\)/s);
  assert.match(missing, /its name is undefined/);
  assert.match(spread, /name it yourself/);
  project.edit("a.js", "(3)", '(3, "mine")');
  project.mark();
  const { outcomes } = await acceptAll(project);
  assert.deepEqual(
    outcomes.map(({ result }) => result),
    ["refused", "refused"],
  );
  assert.equal(project.changes(), "");
});

const LOOPS = `describe("cart", () => {
  for (const word of ["tea", "green tea"]) test(´adds \${word} once´, () => { assertSnapshot(word«, ´adds-once-\${word}´»); });
  [{ id: "a" }, { id: "b" }].forEach((row) => test(row.id, () => {
    assertSnapshot(row, «´cart-\${row.id}´, »{ format: "json" });
    assertSnapshot(row.id«, ´cart-2-\${row.id}´»);
  }));
});
test("has a folder", withFixtures({ dir: tempDir() }, () => { assertSnapshot(1«, "has-a-folder"»); }));
`;

const TABLES = `test.each([[1, "a"], [2, "b"]])("sums %i and %s", (count, word) => { assertSnapshot(count«, ´sums-and-\${count}-\${word}´»); });
describe.each([{ plan: "pro" }, { plan: "free" }])("plan $plan", ({ plan }) => {
  test("is billed", async () => { await null; assertSnapshot(plan«, ´is-billed-\${plan}´»); });
});
`;

for (const runner of ["node", "jest", "vitest"] as const) {
  test(`under ${runner} a name holds the case where the title shows it, and the next run passes`, async () => {
    const head = `const { assertSnapshot, tempDir, withFixtures } = require("test-better");
${runner === "node" ? 'const { describe, test } = require("node:test");' : ""}\n`;
    const { before, after } = markedSource(head + LOOPS + (runner === "node" ? "" : TABLES));
    await using project = await tempProject({ "a.test.js": before });
    const run = (env) =>
      runner === "node" ? project.test(env) : project.runner(runner, runner === "vitest" ? ["--globals"] : [], env);
    const first = await run({ UPDATE_SNAPSHOTS: "pending" });
    assert.equal(first.code, 0, first.output);
    // The patches of the other cases still apply once one has written the name.
    assert.equal((await project.tb("accept", "adds-once-green tea")).code, 0);
    const accepted = await project.tb("accept");
    assert.equal(accepted.code, 0, accepted.output);
    assert.equal(project.read("a.test.js"), after);
    const second = await run({ CI: "true" });
    assert.equal(second.code, 0, second.output);
  });
}

test("where the runner does not tell the case, the cases are a conflict", async () => {
  await using project = await batchProject({
    "a.js": "for (const id of [1, 2]) test(`reads ${id}`, () => { assertSnapshot(id); });",
  });
  const failures = (await runBatch(project, ["a.js"], "pending"))["a.js"];
  assert.match(failures[0], /^conflict.*assertSnapshot\(value, `reads-\$\{id\}`\)/s);
});
