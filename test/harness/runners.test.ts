import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { test } from "node:test";
import { assertSnapshot } from "test-better";
import { tempProject } from "../project/temp-project";
import { RUNNERS, report, scenarioProject, transcript } from "./run-scenarios";

const SCENARIOS = ["fixtures", "tables", "properties", "specs"];
const FILES = {
  "site/a/index.html": "hello",
  "inputs/b.md": "B",
  "inputs/a/z.md": "Z",
  "inputs/C.md": "C",
  "inputs/no.txt": "",
};

for (const runner of RUNNERS) {
  test(`under ${runner}`, async (t) => {
    await using project = await scenarioProject(runner, SCENARIOS, FILES);
    const tests = await report(project, runner, SCENARIOS, { TB_SEED: "random" });
    const logOf = (scenario: string) => project.read(`${scenario}.log`).trimEnd().split("\n");
    const messageOf = (all: typeof tests, name: string) => all.find((each) => each.name === name)?.message ?? "";

    // One snapshot serves all four, so they must agree.
    for (const scenario of SCENARIOS) {
      await t.test(`the report on ${scenario}`, () => assertSnapshot(transcript(tests, scenario), scenario));
    }

    await t.test("fixtures are built once and cleaned up in reverse, whatever fails", () => {
      assert.deepEqual(logOf("fixtures"), [
        ...["open pool", "open server"],
        ...["open db", "open user", "test", "close user", "close db"],
        ...["open db", "close half a mailer", "close db"],
        ...["open db", "test", "close db"],
        ...["close server", "close pool"],
      ]);
      assert.equal(existsSync(project.read("folder.txt")), false);
      assert.equal(project.read("site/a/index.html"), "hello");
    });

    await t.test("files come in sorted order", () =>
      assert.deepEqual(logOf("tables"), ["C.md C", "a/z.md Z", "b.md B"]),
    );

    await t.test("hooks run outside in, then inside out, then the clean-ups", () => {
      assert.deepEqual(logOf("specs"), [
        "outer before",
        "inner before",
        "inner after",
        "outer after true",
        "variable's clean-up",
      ]);
    });

    await t.test("a false property shrinks, and its printed seed replays it", async () => {
      const found = messageOf(tests, "any seed");
      assert.match(found, /shrunk input: 1000\n/);
      const TB_SEED = /TB_SEED=(\d+)/.exec(found)?.[1];
      assert.equal(messageOf(await report(project, runner, ["properties"], { TB_SEED }), "any seed"), found);
    });
  });
}

test("node:test places a row at its table, and its coverage stays right", async () => {
  await using project = await tempProject({
    "rows.mjs":
      'import { cases } from "test-better";\nimport { test } from "node:test";\ncases(test, "row", [1], () => Promise.reject(1));\n',
    "a.test.mjs": 'import "./rows.mjs";\n',
  });
  assert.match((await project.test()).output, /test at rows\.mjs:3:1\n/);
  assert.match((await project.test({}, "--experimental-test-coverage")).output, /rows\.mjs +\| +100\.00 /);
});
