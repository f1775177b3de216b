// A snapshot with no name gets one when its patch is accepted.
import assert from "node:assert/strict";
import { test } from "node:test";
import { acceptAll, batchProject, runBatch } from "../inline/batch";
import { markedSource } from "../project/marked-source";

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
