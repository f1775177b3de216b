// What counts as a snapshot in git, and what became of it.
import assert from "node:assert/strict";
import { test } from "node:test";
import { GitProject, jestFile, NEEDS_GIT } from "../../project/git-project";
import { listed, openInbox } from "./open";
import { avaBinary, avaReport, ENTRY_FILES, filesWith, ownFile } from "./stored-forms";

test("one changed entry is one change, in the file of any runner", NEEDS_GIT, async () => {
  await using project = new GitProject(filesWith("1"));
  project.change(filesWith("2"));
  const files = Object.keys(ENTRY_FILES).sort();
  assert.deepEqual(
    listed(project),
    files.map((file) => `changed ${file} "value 1": 1 → 2`),
  );
});

test("AVA's report stands for its binary file, unless only that has changed", NEEDS_GIT, async () => {
  const ava = (name: string, value: string) => ({
    [`${name}.js.md`]: avaReport(value),
    [`${name}.js.snap`]: avaBinary(value),
  });
  await using project = new GitProject({ ...ava("a", "1"), ...ava("b", "1"), "notes.js.md": "# Notes" });
  project.change({ ...ava("a", "2"), "b.js.snap": avaBinary("2"), "notes.js.md": "# More notes" });
  const [entry, binary, ...rest] = listed(project);
  assert.equal(entry, 'changed a.js.md "adds > sum": {\n  n: 1,\n} → {\n  n: 2,\n}');
  assert.match(binary, /^changed b\.js\.snap/);
  assert.deepEqual(rest, []);
});

test("new, deleted, renamed and shifted entries, also across files", NEEDS_GIT, async () => {
  await using project = new GitProject({
    "a.snap": jestFile({ "cart adds": "items 2 total 3", gone: "bye", "steps 1": "one", "steps 2": "two" }),
    "old.snap": jestFile({ moves: "along" }),
  });
  project.change({
    "a.snap": jestFile({ "cart sums": "items 2 total 30", "steps 1": "zero", "steps 2": "one", "steps 3": "two" }),
    "old.snap": null,
    "z.snap": jestFile({ moves: "along" }),
  });
  assert.deepEqual(listed(project).sort(), [
    'deleted a.snap "gone 1": bye → null',
    'new a.snap "steps 1": null → zero',
    'renamed a.snap "cart adds 1" to a.snap "cart sums 1": items 2 total 3 → items 2 total 30',
    'renamed a.snap "steps 1" to a.snap "steps 2": one → one',
    'renamed a.snap "steps 2" to a.snap "steps 3": two → two',
    'renamed old.snap "moves 1" to z.snap "moves 1": along → along',
  ]);
});

test("this library's files are compared by their text and format, and not their header", NEEDS_GIT, async () => {
  const file = (name: string) => `t/a.test__${name}.snap.txt`;
  await using project = new GitProject(
    Object.fromEntries(["a", "b", "c", "d"].map((name) => [file(name), ownFile(name, `${name}: 1`)])),
  );
  project.change({ [file("a")]: ownFile("a", "a: 2"), [file("d")]: null, [file("e")]: ownFile("e", "d: 1") });
  project.edit(file("b"), "format: yaml", "format: yaml\ndescription: more");
  project.edit(file("c"), "yaml", "text");
  assert.deepEqual(listed(project), [
    `changed ${file("a")} "a": a: 1 → a: 2`,
    `changed ${file("c")} "c": c: 1 → c: 1`,
    `renamed ${file("d")} "d" to ${file("e")} "e": d: 1 → d: 1`,
  ]);
  assert.deepEqual(openInbox(project).list().changes[1].warnings, ["its format changed from yaml to text"]);
});

test("an entry that has become a file is renamed", NEEDS_GIT, async () => {
  await using project = new GitProject({ "a.snap": jestFile({ "signup page": '"<h1>Welcome to the shop</h1>"' }) });
  project.change({ "a.snap": null, "__snapshots__/signup.html": "<h1>Welcome to the shop</h1>" });
  const [change, ...rest] = listed(project);
  assert.match(change, /^renamed a\.snap "signup page 1" to __snapshots__\/signup\.html/);
  assert.deepEqual(rest, []);
});

test("plain files count in the usual places, in a call, by a glob and by the setting", NEEDS_GIT, async () => {
  const counted = [
    "__file_snapshots__/a.txt",
    "__image_snapshots__/a-snap.png",
    "__screenshots__/a.test.ts/a.png",
    "__snapshots__/page.html",
    "a.spec.ts-snapshots/cart-1-chromium-linux.png",
    "deep/er/x.golden",
    "fixtures/out/.hidden",
    "pkg [1]/want/a.json",
    "t/own.sql",
    "t/sub/vitest.html",
  ];
  const others = ["__image_snapshots__/__diff_output__/a.png", "fixtures/out/skip.log", "t/other.sql", "want/a.json"];
  const all = (text: string) => Object.fromEntries([...counted, ...others].map((file) => [file, `${text} ${file}`]));
  await using project = new GitProject({
    ...all("old"),
    "pkg [1]/package.json": '{ "test-better": { "snapshotFiles": ["want/*.json"] } }',
    "t/package.json": "not JSON",
    "t/a.test.js": 'assertFileSnapshot("other.sql", "own.sql"); expect(1).toMatchFileSnapshot("./sub/vitest.html");',
  });
  // A branch cannot hide a file by removing the setting.
  project.commit({ ...all("new"), "pkg [1]/package.json": "{}" });
  for (const revisions of ["HEAD~", "HEAD~..HEAD"]) {
    const inbox = openInbox(project, revisions, ["*.golden", "./fixtures/out/", "!*.log"]);
    assert.deepEqual(
      inbox.list().changes.map((change) => inbox.toJson(change).file),
      counted,
    );
  }
});

test("a binary file is shown as base64, and a moved one is renamed", NEEDS_GIT, async () => {
  const [one, two] = [Buffer.from([0x89, 0, 13, 10]), Buffer.from([0x89, 0, 10])];
  await using project = new GitProject({ "__screenshots__/a.png": one, "__screenshots__/b.png": two });
  project.change({ "__screenshots__/a.png": two, "__screenshots__/b.png": null, "__screenshots__/c.png": two });
  assert.deepEqual(listed(project), [
    'changed __screenshots__/a.png "a.png": iQANCg== → iQAK',
    'renamed __screenshots__/b.png "b.png" to __screenshots__/c.png "c.png": iQAK → iQAK',
  ]);
});

test("a file of unknown or broken form counts as one snapshot", NEEDS_GIT, async () => {
  const good = jestFile({ a: "1" });
  const changes = {
    "code.snap": [good, `${good}process.exit(0);\n`],
    "comment.snap": ["// one", "// two"],
    "conflict.snap": [good, `<<<<<<< a\n${good}=======\n${jestFile({ a: "2" })}>>>>>>> b\n`],
    "cut.snap": [good, good.slice(0, -3)],
    "cut.snap.txt": [ownFile("a", "1"), "---\nname"],
    "cut.test.js": ["expect(1).toMatchInlineSnapshot(`1`);", "expect(1).toMatchInlineSnapshot(`2`"],
    "insta.snap": ["---\nsource: a.rs\n---\n1\n", "---\nsource: a.rs\n---\n2\n"],
  };
  const side = (index: number) =>
    Object.fromEntries(Object.entries(changes).map(([file, both]) => [file, both[index]]));
  await using project = new GitProject({ ...side(0), "broken.js": "(" });
  project.change({ ...side(1), "broken.js": "((" });
  assert.deepEqual(
    listed(project),
    Object.entries(changes).map(([file, [old, text]]) => `changed ${file} "${file}": ${old} → ${text}`),
  );
  for (const { warnings } of openInbox(project).list().changes) assert.match(warnings.join(), /the whole file/);
});

test("converted line endings are no change, unless a plain file is marked -text", NEEDS_GIT, async () => {
  const files = {
    ...filesWith("1"),
    "a.js.md": avaReport("1"),
    "a.snap.txt": ownFile("a", "a: 1\nb: 2"),
    "a.test.js": "expect(1).toMatchInlineSnapshot(`\n  a\n  b\n`);\nassertInlineSnapshot(1, `\n  a\n  b\n`);\n",
    "broken.test.js": "toMatchInlineSnapshot(\n",
    "insta.snap": "---\na\n",
    "__snapshots__/plain.txt": "a\nb\n",
    "__snapshots__/exact.txt": "a\nb\n",
    "__snapshots__/mixed.txt": "a\nb\n",
  };
  await using project = new GitProject({
    ...files,
    ".gitattributes": "exact.txt -text\n",
    "__snapshots__/latin1.txt": Buffer.from("é\n", "latin1"),
  });
  project.change(
    Object.fromEntries(Object.entries(files).map(([file, text]) => [file, text.replaceAll("\n", "\r\n")])),
  );
  project.change({ "__snapshots__/mixed.txt": "a\r\nb\n", "__snapshots__/latin1.txt": Buffer.from("é\r\n", "latin1") });
  assert.deepEqual(listed(project), [
    'changed __snapshots__/exact.txt "exact.txt": a\nb\n → a\r\nb\r\n',
    'changed __snapshots__/mixed.txt "mixed.txt": a\nb\n → a\r\nb\n',
  ]);
});
