// Marking as read, reverting, and taking both back.
import assert from "node:assert/strict";
import { mkdirSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { test } from "node:test";
import fc from "fast-check";
import type { Decision } from "../../../src/inbox/inbox";
import { Journal } from "../../../src/journal/journal";
import { GitProject, jestFile, NEEDS_GIT } from "../../project/git-project";
import { NEEDS_LINKS, needsAll } from "../../project/needs";
import { listed, openInbox } from "./open";
import { avaBinary, avaReport, filesWith, ownFile } from "./stored-forms";

/** Lists the changes, and gives a function that decides on those that it picks. */
function review(project: GitProject, revisions?: string) {
  const inbox = openInbox(project, revisions);
  const { changes } = inbox.list();
  const journal = new Journal(inbox.root, "review");
  const decide = (decision: Decision, picks = (_change: (typeof changes)[0]) => true) => {
    journal.step++;
    return inbox.decide(decision, changes.filter(picks), { journal }).map(({ status, reason }) => reason ?? status);
  };
  return { inbox, changes, decide, undo: () => inbox.undo(journal, journal.step, changes) };
}

const source = (ours: string, theirs: string) =>
  `test("t", () => {\n  assertInlineSnapshot(a${ours});\n  expect(b).toMatchInlineSnapshot(${theirs});\n});\n`;

test("a change that was read comes up again only with another value", NEEDS_GIT, async () => {
  await using project = new GitProject({ "a.snap": jestFile({ a: "1", b: "1", c: "1" }), "a.js": source("", "`1`") });
  project.git("checkout", "-qb", "topic");
  project.commit({ "a.snap": jestFile({ a: "2", b: "2", c: "1" }), "a.js": source("", "`2`") });
  const first = review(project, "main");
  assert.deepEqual(first.decide("accept"), ["accepted", "accepted", "accepted"]);
  assert.deepEqual([listed(project, "main"), project.git("status", "--short")], [[], ""]);
  first.undo();
  assert.equal(listed(project, "main").length, 3);
  first.decide("accept");

  project.edit("a.js", "{\n", "{\n  expect(c).toMatchInlineSnapshot(`0`);\n");
  project.commit({ "a.snap": jestFile({ a: "2", b: "3", c: "2" }) });
  assert.deepEqual(listed(project, "main"), [
    "new a.js: null → 0",
    'changed a.snap "b 1": 1 → 3',
    'changed a.snap "c 1": 1 → 2',
  ]);
});

test("marks that a branch has committed hide nothing", NEEDS_GIT, async () => {
  await using project = new GitProject({ "a.snap": jestFile({ a: "1" }) });
  project.change({ "a.snap": jestFile({ a: "2" }) });
  review(project).decide("accept");
  project.git("add", "--force", ".pending/.read");
  assert.equal(listed(project).length, 1);
});

test("reverting everything leaves nothing for git to show, and undo brings it all back", NEEDS_GIT, async () => {
  await using project = new GitProject({
    ...filesWith("1"),
    "gone.snap": jestFile({ z: "last one", y: "first" }, "// Bun Snapshot v1"),
    "old.snap": jestFile({ moves: "along", stays: "here" }),
    "shift.snap": jestFile({ "t 1": "a", "t 2": "b" }),
    "a.snap.txt": ownFile("a", "1"),
    "__screenshots__/a.png": Buffer.from([0, 1]),
    "a.js": source(", '1'", "`\n    {\n      a: 1\n    }\n  `"),
    "b.js": source("", ""),
    "c.js": source(", `1`", "`1`"),
  });
  project.change({
    ...filesWith("2"),
    "gone.snap": null,
    "old.snap": jestFile({ stays: "here" }),
    "deep/new.snap": jestFile({ moves: "along", fresh: "value" }),
    "shift.snap": jestFile({ "t 1": "x", "t 2": "a", "t 3": "b" }),
    "a.snap.txt": null,
    "b.snap.txt": ownFile("b", "1"),
    "__screenshots__/a.png": Buffer.from([0, 2]),
    "a.js": source(", `2`", "`2`"),
    "b.js": source(", `3`", "`4`"),
    "c.js": source("", ""),
  });
  project.mark();
  const { inbox, changes, decide, undo } = review(project);
  assert.deepEqual([...new Set(decide("reject"))], ["rejected"]);
  assert.equal(project.git("status", "--short"), "");
  assert.ok(changes.every((change) => inbox.refresh(change) === undefined));
  undo();
  assert.equal(project.changes(), "");
  assert.ok(changes.every((change) => inbox.refresh(change) === change));
});

test("reverting one snapshot keeps every other byte, CRLF included", NEEDS_GIT, async () => {
  const crlf = (text: string) => text.replaceAll("\n", "\r\n");
  const block = (indentation: string, text: string) =>
    `\`\n${indentation}  ${text}\n${indentation}  b\n${indentation}\``;
  const nested = (text: string) => `{\n    expect(b).toMatchInlineSnapshot(${block("    ", text)}); // mine\n}\n`;
  await using project = new GitProject({
    "a.snap": jestFile({ a: "1\n1", b: "1" }),
    "a.js": `expect(b).toMatchInlineSnapshot(${block("", "1")});\n`,
    "__snapshots__/a.txt": "1\n1\n",
  });
  project.change({
    "a.snap": crlf(jestFile({ a: "2\n2", b: "2" })),
    "a.js": crlf(nested("2")),
    "__snapshots__/a.txt": crlf("2\n2\n"),
  });
  review(project).decide("reject", ({ name }) => name !== "b 1");
  assert.equal(project.read("a.snap"), crlf(jestFile({ a: "1\n1", b: "2" })));
  assert.equal(project.read("a.js"), crlf(nested("1")));
  assert.equal(project.read("__snapshots__/a.txt"), crlf("1\n1\n"));
});

test("a value that has changed since it was shown is neither marked nor reverted", NEEDS_GIT, async () => {
  await using project = new GitProject({ "a.snap": jestFile({ a: "1", b: "1" }) });
  project.change({ "a.snap": jestFile({ a: "2", b: "2" }) });
  const { decide } = review(project);
  project.change({ "a.snap": jestFile({ a: "33", b: "2" }) });
  const stale = "it has changed since: look at it again";
  assert.deepEqual(
    decide("accept", ({ name }) => name === "a 1"),
    [stale],
  );
  assert.deepEqual(decide("reject"), [stale, "rejected"]);
  assert.equal(project.read("a.snap"), jestFile({ a: "33", b: "1" }));
});

test("a shifted entry never overwrites the one that took its name", NEEDS_GIT, async () => {
  await using project = new GitProject({ "a.snap": jestFile({ "t 1": "a", "t 2": "b" }) });
  project.change({ "a.snap": jestFile({ "t 1": "x", "t 2": "a", "t 3": "b" }) });
  project.mark();
  const { decide } = review(project);
  const isShifted = ({ status }) => status === "renamed";
  for (const reason of decide("reject", isShifted)) assert.match(reason, /another snapshot now has its old name/);
  assert.equal(project.changes(), "");
  decide("reject", (change) => !isShifted(change));
  assert.deepEqual(decide("reject", isShifted), ["rejected", "rejected"]);
  assert.equal(project.git("status", "--short"), "");
});

test("what cannot be put back is refused with the way out, and no file changes", NEEDS_GIT, async () => {
  await using project = new GitProject({
    ".gitattributes": "secret.txt filter=crypt\n",
    "__snapshots__/secret.txt": "cipher",
    "ava.js.md": avaReport("1"),
    "ava.js.snap": avaBinary("1"),
    "broken.js": source("", "`1`"),
    "removed.js": source("", "`gone`"),
    "was.snap": jestFile({ page: "a text that is long enough" }),
  });
  project.change({
    "__snapshots__/secret.txt": "clear",
    "ava.js.md": avaReport("2"),
    "ava.js.snap": avaBinary("2"),
    "broken.js": `${source("", "`2`")}(`,
    "removed.js": "",
    "was.snap": null,
    "x.snap.txt": ownFile("page", "a text that is long enough"),
  });
  project.mark();
  const reasons = review(project).decide("reject");
  const expected = [
    /the filter "crypt"/,
    /binary file ava\.js\.snap/,
    /edit the file by hand/,
    /assertion was removed/,
    /in another way/,
  ];
  assert.equal(reasons.length, expected.length);
  for (const [index, pattern] of expected.entries()) assert.match(reasons[index], pattern);
  assert.equal(project.changes(), "");
});

test("a range of commits is read-only", NEEDS_GIT, async () => {
  await using project = new GitProject({ "a.snap": jestFile({ a: "1" }) });
  project.commit({ "a.snap": jestFile({ a: "2" }) });
  const { decide } = review(project, "HEAD~..HEAD");
  for (const decision of ["accept", "reject"] as const) assert.match(decide(decision)[0], /read-only/);
  assert.equal(project.git("status", "--short", "--ignored"), "");
});

test("a link is neither read nor written through", needsAll(NEEDS_GIT, NEEDS_LINKS), async () => {
  await using project = new GitProject({
    "a.snap": jestFile({ a: "1" }),
    "t/b.snap": jestFile({ b: "1" }),
    private: "secret",
  });
  project.change({ "a.snap": null });
  symlinkSync("private", project.path("a.snap"));
  rmSync(project.path("t"), { recursive: true });
  mkdirSync(project.path("other"));
  symlinkSync("other", project.path("t"));
  const { changes, decide } = review(project);
  assert.deepEqual(
    changes.map((change) => change.new),
    ["private", null],
  );
  for (const reason of decide("reject")) assert.match(reason, /symbolic link/);
  assert.deepEqual([project.read("private"), readdirSync(project.path("other"))], ["secret", []]);
});

test(
  "no notes are written through a link that a branch has put in the place of .pending",
  needsAll(NEEDS_GIT, NEEDS_LINKS),
  async () => {
    await using project = new GitProject({ "a.snap": jestFile({ a: "1" }) });
    project.change({ "a.snap": jestFile({ a: "2" }) });
    mkdirSync(project.path("other"));
    symlinkSync("other", project.path(".pending"));
    assert.match(review(project).decide("accept")[0], /\.pending is a symbolic link/);
    assert.deepEqual(readdirSync(project.path("other")), []);
  },
);

test("reverting any changes to any entries gives the files of the base", NEEDS_GIT, async () => {
  const entries = fc.dictionary(
    fc.tuple(fc.constantFrom("a", "b `", "c"), fc.integer({ min: 1, max: 3 })).map((parts) => parts.join(" ")),
    fc.array(fc.constantFrom("x", "y", "\n", "`", "${", "\\", " é "), { maxLength: 3 }).map((parts) => parts.join("")),
    { maxKeys: 6 },
  );
  const [before, after] = [1, 2].map((seed) =>
    Object.fromEntries(
      fc
        .sample(entries, { seed, numRuns: 60 })
        .flatMap((each, index) => (Object.keys(each).length > 0 ? [[`${index}.snap`, jestFile(each)]] : [])),
    ),
  );
  await using project = new GitProject(before);
  project.change({ ...Object.fromEntries(Object.keys(before).map((file) => [file, null])), ...after });
  const results = review(project).decide("reject");
  assert.ok(results.length > 100);
  assert.deepEqual([...new Set(results)], ["rejected"]);
  assert.equal(project.git("status", "--short"), "");
});
