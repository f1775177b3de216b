// A runner's test or test file that was renamed keeps its entries, and one that was deleted loses them to prune.
import assert from "node:assert/strict";
import { renameSync, rmSync } from "node:fs";
import { test } from "node:test";
import { RUNNERS, runnerProject } from "../runners/project";
import { imports } from "../runners/suite";

const testOf = (title: string, ...values: string[]) =>
  `test("${title}", () => {\n${values.map((value) => `  expect(${value}).toMatchSnapshot();\n`).join("")}});\n`;

const cart = (total: number) => `{ currency: "euro", items: ["apple", "pear"], total: ${total} }`;
const STEPS = ['"ant"', '"bee"', '"cat"', '"dog"'];

for (const runner of RUNNERS) {
  const file = (...tests: string[]) => `${imports(runner)}\n${tests.join("")}`;

  async function recorded(files: Record<string, string>) {
    const project = await runnerProject(runner, { "value.js": "", ...files });
    assert.equal((await project.plain({}, "-u")).code, 0);
    return project;
  }

  test(`${runner}: renamed tests and files, and shifted counters, are set against their old entries`, async () => {
    await using project = await recorded({
      "cart.test.js": file(testOf("sums up", cart(3)), testOf("kept", "7"), testOf("steps", ...STEPS)),
      "old.test.js": file(testOf("first", '"one"'), testOf("second", '"two"')),
    });
    project.write({
      "cart.test.js": file(
        testOf("adds the prices", cart(30)),
        testOf("kept", "7"),
        testOf("a copy", "7"),
        testOf("steps", "[]", ...STEPS),
      ),
    });
    renameSync(project.path("old.test.js"), project.path("new.test.js"));
    project.mark();

    const { code, output } = await project.tbWith("test");
    assert.equal(code, 1);
    assert.doesNotMatch(output, /obsolete entr|no longer exists/);
    const patches = await project.pending();
    const from = (snapFile: string, name: string) => ({ file: `__snapshots__/${snapFile}.test.js.snap`, name });
    assert.deepEqual(
      patches.map((each) => [
        each.name,
        each.old === null ? "new" : each.old === each.new ? "same" : "differs",
        each.renamedFrom,
      ]),
      [
        ["adds the prices 1", "differs", from("cart", "sums up 1")],
        ["a copy 1", "new", undefined],
        ["steps 1", "new", undefined],
        ...[2, 3, 4, 5].map((count) => [`steps ${count}`, "same", undefined]),
        ["first 1", "same", from("old", "first 1")],
        ["second 1", "same", from("old", "second 1")],
      ],
    );
    const { groups } = JSON.parse((await project.tb("report", "--json")).stdout);
    rmSync(project.path("tb-report.html"), { force: true });
    const idsOf = (names: RegExp) => patches.flatMap(({ id, name }) => (names.test(name) ? id : [])).sort();
    for (const names of [/^steps [2-5]/, /^(first|second)/]) {
      assert.deepEqual(groups.find((ids) => ids.includes(idsOf(names)[0])).toSorted(), idsOf(names));
    }

    // An old test that is back needs its entry again.
    const edited = project.read("cart.test.js");
    project.write({ "old.test.js": "", "cart.test.js": edited + testOf("sums up", cart(3)) });
    const { stdout } = await project.tb("accept", "--json", "adds the prices 1", "first 1");
    assert.deepEqual(
      JSON.parse(stdout).map(({ reason }) => /is in use again/.test(reason)),
      [true, true],
    );
    rmSync(project.path("old.test.js"));
    project.write({ "cart.test.js": edited });
    assert.equal(project.changes(), "");

    assert.equal((await project.tb("accept")).code, 0);
    assert.equal(project.exists("__snapshots__/old.test.js.snap"), false);
    project.mark();
    assert.equal((await project.plain({}, "-u")).code, 0);
    assert.equal(project.changes(), "");
  });

  test(`${runner}: an entry that is not proven unused is no rename`, async () => {
    const skipped = testOf("paused", '"same"');
    await using project = await recorded({ "a.test.js": file(skipped), "b.test.js": file(testOf("before", '"text"')) });
    project.write({
      "a.test.js": file(skipped.replace("test(", "test.skip("), testOf("added", '"same"')),
      "b.test.js": file(testOf("after", '"text"'), 'test("fails", () => { throw new Error("no"); });'),
    });
    await project.tbWith("test");
    assert.deepEqual(
      (await project.pending()).map(({ old, renamedFrom }) => [old, renamedFrom]),
      [
        [null, undefined],
        [null, undefined],
      ],
    );
  });

  test(`${runner}: the .snap file of a deleted test file is named, blocks nothing, and is pruned`, async () => {
    await using project = await recorded({
      "a.test.js": file(testOf("stays", "1")),
      "deep/gone.test.js": file(testOf("goes", '"text"')).replace("./value", "../value"),
    });
    rmSync(project.path("deep/gone.test.js"));
    project.edit("a.test.js", "expect(1)", "expect(2)");
    const { code, output } = await project.tbWith("test", "--accept");
    assert.match(output, /The test file of deep\/__snapshots__\/gone\.test\.js\.snap no longer exists/);
    assert.match(project.read("__snapshots__/a.test.js.snap"), /= `2`/);
    // Jest itself fails for such a file, and Vitest does not.
    assert.equal(code, runner === "jest" ? 1 : 0);
    project.mark();
    assert.equal((await project.tbWith("prune", "--delete")).code, 0);
    assert.deepEqual(project.changes().match(/^(added|changed|removed).*/gm), [
      "removed deep/__snapshots__/gone.test.js.snap",
    ]);
    await project.tb("undo");
    assert.equal(project.changes(), "");
  });
}
