// A test that was moved or renamed keeps its snapshots, and one whose call is gone loses its patch.
import assert from "node:assert/strict";
import { rmSync, utimesSync } from "node:fs";
import { test } from "node:test";
import { acceptAll, batchProject, runBatch } from "../inline/batch";
import { runWith } from "../pending/faults";
import { tempProject } from "../project/temp-project";

const source = (plan) =>
  `test("a", () => assertSnapshot({ plan: "${plan}" }, "plan"));\ntest("b", () => assertSnapshot(1, "Same one"));\n`;

async function recorded(files) {
  const project = await batchProject(files);
  await runBatch(
    project,
    Object.keys(files).filter((file) => file.endsWith(".js")),
    "always",
  );
  return project;
}

for (const settings of [{}, { snapshotDir: "snaps" }]) {
  test(`a moved test is compared with its old files, which accept moves: ${JSON.stringify(settings)}`, async () => {
    await using project = await recorded({
      "package.json": JSON.stringify({ "test-better": settings }),
      "old/a.js": source("free"),
    });
    rmSync(project.path("old/a.js"));
    project.write({ "new/b.js": source("pro") });
    project.mark();
    const [changed, same] = (await runBatch(project, ["new/b.js"], "new"))["new/b.js"];
    assert.match(
      changed,
      /^snapshot "plan" has moved from \S+a__plan\.snap\.txt, and changed at \.plan\n.*- plan: free/,
    );
    assert.match(same, /^snapshot "Same one" has moved from \S+\n {2}at /);

    assert.equal((await acceptAll(project)).code, 0);
    assert.deepEqual(project.changes().match(/^(added|removed)|\b[ab](?=__)/gm), [
      "added",
      "b",
      "added",
      "b",
      "removed",
      "a",
      "removed",
      "a",
    ]);
    assert.deepEqual(await runBatch(project, ["new/b.js"], "no"), { "new/b.js": [] });
    await project.tb("undo");
    assert.equal(project.changes(), "");

    project.write({ "old/a.js": source("free") });
    project.mark();
    assert.match((await acceptAll(project)).outcomes[0].reason, /is in use again/);
    assert.equal(project.changes(), "");
  });
}

test("a copied test takes nothing from the original; a renamed snapshot, or one cut from a file, moves", async () => {
  await using project = await recorded({
    "a.js": source("free"),
    "cut.js": 'assertSnapshot(2, "cut");',
    "c.js": 'assertSnapshot(3, "tpyo");',
  });
  project.write({
    "copy.js": source("free"),
    "cut.js": "",
    "c.js": 'assertSnapshot(3, "typo"); assertSnapshot(2, "cut");',
  });
  await runBatch(project, ["copy.js", "c.js"], "pending");
  project.mark();
  await acceptAll(project);
  assert.deepEqual(project.changes().match(/(?<=^removed __snapshots__.).*/gm), [
    "c__tpyo.snap.txt",
    "cut__cut.snap.txt",
  ]);
});

test("a patch whose call is gone is refused by accept and dropped by tb test", async () => {
  const head = 'const { assertSnapshot, assertInlineSnapshot } = require("test-better");\n';
  const skipped =
    "if (process.env.ALL) assertSnapshot(3, `row-${3}`);\nconst helper = (name) => assertSnapshot(4, name);\n";
  await using project = await tempProject({
    "a.js": `${head}assertSnapshot(1, "singup");\nassertInlineSnapshot(2);\n${skipped}`,
  });
  await project.node("a.js", { UPDATE_SNAPSHOTS: "pending", ALL: "1" });
  project.write({ "a.js": `${head}assertSnapshot(1, "signup");\n${skipped}` });
  assert.match((await acceptAll(project, "singup")).outcomes[0].reason, /renamed or removed/);

  const { stdout } = await project.tb("test", "--", process.execPath, "a.js");
  assert.match(stdout, /Dropped 2 patches whose calls are gone: a\.js:2 "singup", a\.js:3 inline\./);
  assert.deepEqual(
    (await project.pending()).map(({ name }) => name),
    ["signup", "row-3"],
  );
});

test("a source that cannot be read does not make a patch's call gone", async () => {
  await using project = await tempProject({ "a.js": 'require("test-better").assertSnapshot(1, "signup");\n' });
  await project.node("a.js", { UPDATE_SNAPSHOTS: "pending" });
  const later = new Date(Date.now() + 5000);
  utimesSync(project.path("a.js"), later, later);
  const unreadable = { what: "EIO", only: "^(open|readFile)Sync .*\\ba\\.js\\b" };

  const run = await runWith(project, unreadable, ["tb", "test", "--", process.execPath, "-e", "0"]);
  assert.doesNotMatch(run.output, /Dropped/);
  const { code, output } = await runWith(project, unreadable, ["tb", "accept"]);
  assert.deepEqual([code, project.exists("__snapshots__/a__signup.snap.txt")], [0, true], output);
});

const removed = (project) => project.changes().match(/(?<=^removed ).*/gm);

test("a snapshot that another test may use through an alias is never moved", async () => {
  await using project = await tempProject({
    "helper.js": 'exports.snap = require("test-better").assertSnapshot;',
    "a.test.js": 'const { snap } = require("./helper.js");\nfor (const role of ["admin"]) snap({ role }, role);',
  });
  await project.test({ UPDATE_SNAPSHOTS: "1" });
  project.write({ "b.test.js": 'require("test-better").assertSnapshot({ role: "admin" }, "admin");' });
  project.mark();
  const runs = [
    () => project.node("b.test.js"),
    () => project.node("b.test.js", { UPDATE_SNAPSHOTS: "1" }),
    () => project.tb("test"),
  ];
  for (const run of runs) {
    await run();
    await project.tb("accept");
    assert.deepEqual(project.changes().match(/^(added|changed|removed).*/gm), [
      "added __snapshots__/b.test__admin.snap.txt",
    ]);
    rmSync(project.path("__snapshots__/b.test__admin.snap.txt"));
  }
});

test("under tb, a file that passed in the run is never moved, even if no source shows its name", async () => {
  await using project = await tempProject({
    "node_modules/untraceable.js": 'module.exports = require("test-better").assertSnapshot;',
    "a.test.js": 'require("./node_modules/untraceable.js")(1, "ad" + "min");',
  });
  await project.test({ UPDATE_SNAPSHOTS: "1" });
  project.write({ "b.test.js": 'require("test-better").assertSnapshot(1, "admin");' });
  project.mark();
  assert.equal((await project.tb("test", "--accept")).code, 0);
  assert.equal(removed(project), null);
});

test("UPDATE_SNAPSHOTS=1 and tb test move the files of a moved test, and tb test counts what stays unused", async () => {
  const asserting = (...names: string[]) =>
    names.map((name) => `require("test-better").assertSnapshot("${name}", "${name}");\n`).join("");
  await using project = await tempProject({ "a.test.js": asserting("plan", "dead", "gone") });
  await project.test({ UPDATE_SNAPSHOTS: "1" });
  const moveTo = (from: string, to: string) => {
    rmSync(project.path(from));
    project.write({ [to]: asserting("plan") });
    project.mark();
  };
  moveTo("a.test.js", "deep/b.test.js");
  assert.equal((await project.test({ UPDATE_SNAPSHOTS: "1" })).code, 0);
  assert.deepEqual(removed(project), ["__snapshots__/a.test__plan.snap.txt"]);
  assert.ok(project.exists("deep/__snapshots__/b.test__plan.snap.txt"));

  moveTo("deep/b.test.js", "c.test.js");
  const { code, stdout } = await project.tb("test", "--accept");
  assert.equal(code, 0);
  assert.deepEqual(removed(project), ["deep/__snapshots__/b.test__plan.snap.txt"]);
  assert.match(stdout, /^2 unused snapshot files: run `npx tb prune`\.$/m);
});
