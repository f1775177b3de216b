import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { test } from "node:test";
import { tempProject } from "../../project/temp-project";
import { changedProject, record, script, stateOf } from "../review/recorded";
import { editorOn, titles } from "./editor";

const plan = (name: string) => `assertSnapshot({ name: "${name}", plan: next ? "pro" : "free" }, "${name}");`;
const WORD = 'assertInlineSnapshot(next ?? "old");';
const UNDO = { command: "test-better.undo" };

test("accept, reject and undo do what the commands do", async () => {
  await using project = await changedProject('assertInlineSnapshot(next ? "a\\nb" : "a");', plan("ada"));
  const before = stateOf(project);
  await project.tb("accept", "a.js:3");
  await project.tb("reject");
  const byCommands = stateOf(project);
  await using editor = await editorOn(project);
  assert.ok((await editor.run(UNDO)) && (await editor.run(UNDO)));
  assert.deepEqual(editor.messages, ["Took back `tb reject`.", "Took back `tb accept`."]);
  assert.deepEqual(stateOf(project), before);

  await editor.open("a.js");
  assert.ok(await editor.click("a.js", "3: Accept snapshot"));
  await editor.type("a.js");
  assert.deepEqual(titles(await editor.lenses("a.js")), ["7: Accept snapshot", "7: Reject", "3: Undo accept"]);
  const actions = await editor.actions("a.js", '"ada"');
  assert.deepEqual(titles(actions), ['Accept snapshot "ada"', 'Reject snapshot "ada"', "Undo accept"]);
  assert.ok(await editor.run(actions[1]));
  await editor.shows();
  assert.deepEqual(stateOf(project), byCommands);

  assert.ok(await editor.click("a.js", "7: Undo reject"));
  assert.equal((await project.tb("undo")).code, 0);
  assert.deepEqual(stateOf(project), before);
});

test("the same change is accepted everywhere, and taken back as one", async () => {
  await using project = await changedProject(plan("ada"), plan("bo"), WORD);
  const before = stateOf(project);
  await using editor = await editorOn(project, "a.js");
  assert.match((await editor.hover("a.js", '"bo"')) ?? "", /free → pro, in 2 snapshots/);
  assert.ok(await editor.click("a.js", "4: Accept the same change in 2 snapshots"));
  assert.deepEqual(editor.messages, ["Accepted 2 patches."]);
  await editor.shows("a.js:5 inline snapshot changed (old → 1)");
  assert.equal(project.changes().match(/\+plan: pro/g)?.length, 2);
  assert.ok(await editor.click("a.js", "3: Undo accept of 2 patches"));
  assert.deepEqual(stateOf(project), before);
});

test("a group holds further edits only once they were accepted, and a one-off is marked", async () => {
  const user = (name: string, plan: string, role: string) =>
    `assertSnapshot({ plan: next ? "${plan}" : "free", role: next ? "${role}" : "guest" }, "${name}");`;
  await using project = await changedProject(
    ...["a", "b", "c"].map((name) => user(name, "pro", "guest")),
    user("d", "free", "admin"),
    user("e", "pro", "admin"),
    user("f", "pro", "owner"),
  );
  await using editor = await editorOn(project, "a.js");
  const groups = async () => (await editor.request("test-better/groups")).map(({ title }) => title).sort();
  const before = [
    "free → pro, guest → admin, in 1 snapshot",
    "free → pro, in 3 snapshots",
    "guest → admin, in 1 snapshot",
    "one-off: guest → owner, free → pro, in 1 snapshot",
  ];
  assert.deepEqual(await groups(), before);
  assert.ok(await editor.click("a.js", "3: Accept the same change in 3 snapshots"));
  assert.deepEqual(await groups(), ["guest → admin, in 2 snapshots", "one-off: guest → owner, in 1 snapshot"]);
  assert.match((await editor.hover("a.js", '"f"')) ?? "", /one-off: guest → owner/);
  assert.ok(await editor.click("a.js", "3: Undo accept of 3 patches"));
  assert.deepEqual(await groups(), before);
});

test("only the value that was shown is accepted", async () => {
  await using project = await changedProject(
    WORD,
    'assertSnapshot(next ?? "old", "word");',
    'if (process.env.MORE) assertInlineSnapshot(next, "old");',
  );
  await using editor = await editorOn(project, "a.js");
  const single = await editor.lens("a.js", "3: Accept snapshot");
  const group = await editor.lens("a.js", "3: Accept the same change in 2 snapshots");
  await record(project, { NEXT: "1", MORE: "1" });
  assert.equal(await editor.run(group), false, "the group has a member that was never shown");
  await record(project, { NEXT: "2" });
  assert.equal(await editor.run(single), false);
  assert.match(editor.messages[1], /changed this since it was shown. Nothing was done/);
  assert.equal(project.changes(), "");
  await record(project, { NEXT: "1" });
  assert.ok(await editor.run(single), "a rerun with the same value changes nothing that was shown");
  assert.match(project.read("a.js"), /\(next \?\? "old", `1`\)/);
});

test("unsaved edits are never overwritten", async () => {
  await using project = await changedProject(WORD, plan("ada"), plan("bo"));
  await using editor = await editorOn(project, "a.js");
  const stored = "__snapshots__/a__ada.snap.txt";
  await editor.open(stored, `${project.read(stored)}edited`);
  await editor.type("a.js", `${project.read("a.js")}// Unsaved.\n`);
  assert.equal(await editor.click("a.js", "3: Accept snapshot"), false);
  assert.equal(await editor.click("a.js", "4: Accept the same change in 2 snapshots"), false);
  assert.deepEqual(editor.messages, [
    "a.js:3 inline: a.js has unsaved edits: save or revert it, and try again.",
    `Accepted 1 patch; 1 refused and kept. a.js:4 "ada": ${stored} has unsaved edits: save or revert it, and try again.`,
  ]);
  assert.equal(project.changes(), "changed __snapshots__/a__bo.snap.txt\n-plan: free\n+plan: pro\n");

  await editor.save("a.js");
  assert.ok(await editor.click("a.js", "3: Accept snapshot"));
  assert.match(project.read("a.js"), /`1`\);.*\/\/ Unsaved/s);
  await editor.type("a.js", `${project.read("a.js")}// More.\n`);
  project.mark();
  assert.equal(await editor.run(UNDO), false);
  assert.equal(editor.messages.at(-1), "Cannot undo: a.js has unsaved edits: save or revert it, and try again.");
  assert.equal(project.changes(), "");
});

test("a buffer that differs only by its line endings, or is not yet reloaded, has no unsaved edits", async () => {
  const text = script("assertInlineSnapshot(1);", "assertInlineSnapshot(2);");
  await using project = await tempProject({ "a.js": `\ufeff${text.replaceAll("\n", "\r\n").trimEnd()}` });
  await record(project);
  await using editor = await editorOn(project);
  await editor.open("a.js", text);
  assert.ok(await editor.click("a.js", "2: Accept snapshot"));
  assert.ok(await editor.click("a.js", "3: Accept snapshot"));
  assert.match(project.read("a.js"), /^\ufeff.*\(1, `1`\);\r\nassertInlineSnapshot\(2, `2`\);$/s);
});

test("the commands' refusals hold, and an undo lens takes back only its own decision", async () => {
  await using project = await changedProject(
    WORD,
    "if (next) for (const n of [1, 2]) try { assertSnapshot(n, 'clash'); } catch {}",
    "if (next) for (const n of [1, 2]) assertSnapshot(n, `row-${n}`);",
  );
  project.edit("a.js", "`old`", "`mine`");
  await using editor = await editorOn(project, "a.js");
  assert.deepEqual(titles(await editor.lenses("a.js")).slice(2), [
    "4: Reject snapshot",
    '5: Accept snapshot "row-1" (1 of 2)',
    "5: Reject",
  ]);
  assert.equal(await editor.click("a.js", "3: Accept snapshot"), false);
  assert.deepEqual(editor.messages, ["a.js:3 inline: its literal was edited since the run: run the tests again."]);
  assert.equal(await editor.run({ command: "test-better.accept" }), false);

  assert.ok(await editor.click("a.js", "4: Reject snapshot"));
  const undo = await editor.lens("a.js", "4: Undo reject");
  await project.tb("accept", "row-1");
  const before = stateOf(project);
  assert.equal(await editor.run(undo), false);
  assert.deepEqual(stateOf(project), before);
});

test("a patch that names its call, or moves a file, is held back by edits in any file that it changes", async () => {
  await using project = await tempProject({ "old.js": script('assertSnapshot("before", "kept");') });
  await record(project, { UPDATE_SNAPSHOTS: "1" }, "old.js");
  rmSync(project.path("old.js"));
  project.write({ "a.js": script('assertSnapshot("after", "kept");', "assertSnapshot(1);") });
  await record(project);
  const moved = "__snapshots__/old__kept.snap.txt";
  await using editor = await editorOn(project, "a.js", moved);
  await editor.type("a.js", `\n${project.read("a.js")}`);
  await editor.type(moved, "edited");
  assert.equal(await editor.click("a.js", "3: Accept snapshot"), false);
  assert.equal(await editor.click("a.js", "4: Accept snapshot"), false);
  assert.deepEqual(
    editor.messages.map((message) => /(\S+) has unsaved edits/.exec(message)?.[1]),
    [moved, "a.js"],
  );
  await editor.save("a.js");
  await editor.type(moved);
  assert.ok((await editor.click("a.js", "3: Accept snapshot")) && (await editor.click("a.js", "4: Accept snapshot")));
  assert.match(project.read("a.js"), /assertSnapshot\(1, "snapshot"\)/);
  assert.equal(project.exists(moved), false);
});

test("formatCommand runs, and what it prints stays out of the protocol", async () => {
  await using project = await tempProject({
    "package.json": JSON.stringify({ "test-better": { formatCommand: "node format.js" } }),
    "format.js": `const fs = require("fs");
      console.log("Content-Length: 1\\r\\n\\r\\n{", fs.readFileSync(0, "utf8"));
      if (fs.readFileSync(process.argv[2], "utf8").includes("// Formatted.")) process.exit(3);
      fs.appendFileSync(process.argv[2], "// Formatted.\\n");`,
    "a.js": script("assertInlineSnapshot(1);", "assertInlineSnapshot(2);"),
  });
  await record(project);
  await using editor = await editorOn(project, "a.js");
  assert.ok(await editor.click("a.js", "2: Accept snapshot"));
  assert.match(project.read("a.js"), /`1`.*\/\/ Formatted/s);
  assert.deepEqual(editor.messages, []);
  assert.ok(await editor.click("a.js", "3: Accept snapshot"));
  assert.match(editor.messages[0], /formatCommand/);
});
