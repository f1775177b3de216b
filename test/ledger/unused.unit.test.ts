import assert from "node:assert/strict";
import { test } from "node:test";
import { finishedTestFiles, provenUnused, type TestFileRun, unusedEntries } from "../../src/ledger/unused";

test("a snapshot is proven unused if it has a witness, none doubts it, and no assertion used it", () => {
  const claims = [
    ...["dead", "dead", "doubted", "used"].map((snapshot) => ({ snapshot, isDoubtful: false })),
    { snapshot: "doubted", isDoubtful: true },
  ];
  for (const order of [claims, claims.toReversed()]) {
    assert.deepEqual(provenUnused(order, new Set(["used", "unclaimed"])), ["dead"]);
  }
});

const run = (more: Partial<TestFileRun> = {}): TestFileRun => {
  return {
    testFile: "a",
    project: "one",
    snapFile: "a.snap",
    unchecked: ["t 1"],
    unfinished: [],
    failed: false,
    ...more,
  };
};
const other = (more = {}) => run({ project: "two", ...more });
const announcing = (...otherProjects: string[]) => run({ project: "", snapFile: "", partial: true, otherProjects });
const skipping = (title: string, ...unchecked: string[]) => [run({ unchecked, unfinished: ["unrelated", title] })];

/** The runs, and the keys of a.snap that they prove unused. */
const RULES: Record<string, [TestFileRun[], ...string[]]> = {
  "an entry that a whole run left unchecked": [[run()], "t 1"],
  "nothing after a failure": [[run({ failed: true })]],
  "nothing that another project used": [
    [run({ unchecked: ["t 1", "t 2"] }), other({ unchecked: ["t 2", "t 3"] })],
    "t 2",
  ],
  "nothing if another project failed": [[run(), other({ failed: true })]],
  "nothing if another project failed before it knew its .snap file": [[run(), other({ failed: true, snapFile: "" })]],
  "nothing that a skipped test of another project may use": [[run(), other({ unfinished: ["t"] })]],
  "nothing until every project has run the file": [[run({ otherProjects: ["two", "three"] }), other()]],
  "an entry that every project left unchecked": [
    [run({ otherProjects: ["two"] }), other({ otherProjects: ["one"] })],
    "t 1",
  ],
  "nothing if the other project ran only another file": [
    [run({ otherProjects: ["two"] }), other({ testFile: "b", snapFile: "b.snap", unchecked: [] })],
  ],
  "a failure in another test file does not count": [
    [run(), run({ testFile: "b", snapFile: "b.snap", failed: true })],
    "t 1",
  ],
  "nothing until the projects that were announced have run": [[run(), announcing("one", "two")]],
  "an announcement is no run, and no witness": [
    [run(), announcing("one"), other({ partial: true, unchecked: [] })],
    "t 1",
  ],
  "a part of a run does not count as that project's run": [[run({ otherProjects: ["two"] }), other({ partial: true })]],
  "nothing that fits a skipped title": [skipping("t", "t 1", "t 12", "t: hint 1", "t > inner 1")],
  "a longer title is another test": [
    skipping("t", "t 1 more 1", "two 1", "u 1", "t x: y 1"),
    "t 1 more 1",
    "t x: y 1",
    "two 1",
    "u 1",
  ],
  "a title with line breaks fits in both spellings": [skipping("a\r\nb", "a\r\nb 1", "a\\r\\nb 1", "ab 1"), "ab 1"],
};

for (const [title, [runs, ...keys]] of Object.entries(RULES)) {
  test(`unused entries: ${title}`, () => {
    for (const order of [runs, runs.toReversed()]) {
      const found = [...unusedEntries(order)].map(([file, unused]) => [file, unused.toSorted()]);
      assert.deepEqual(found, keys.length > 0 ? [["a.snap", keys]] : []);
    }
  });
}

test("a test file is finished if every test of every project has passed", () => {
  const runs = [
    run({ testFile: "whole" }),
    run({ testFile: "failed", failed: true }),
    ...[run(), other({ unfinished: ["t"] })].map((each) => ({ ...each, testFile: "skipped" })),
    run({ testFile: "part", partial: true }),
    run({ testFile: "one of two", otherProjects: ["two"] }),
  ];
  assert.deepEqual([...finishedTestFiles(runs)], ["whole"]);
});
