import assert from "node:assert/strict";
import { renameSync } from "node:fs";
import { test } from "node:test";
import { acceptAll, batchProject, runBatch } from "../inline/batch";
import { tempProject } from "../project/temp-project";

const long = "x".repeat(299);
const NAMES = [
  ...[
    "in:out",
    "in/out",
    "in\\out",
    "inout",
    "in-out",
    "../up",
    "..",
    "/root",
    "C:\\x",
    "NUL",
    "nul",
    "end.",
    "end",
    "end ",
  ],
  ...[
    "row\r\nend",
    "row\nend",
    "名前",
    "名",
    "\u00e9",
    "e\u0301",
    "A",
    "a",
    "*?<>|",
    "\0",
    "\ud800",
    "\ud801",
    "---",
    "1",
    "~",
  ],
  ...[`${long}a`, `${long}b`, "__proto__"],
];

test("any names give distinct, short, portable files inside the snapshot folder", async () => {
  const source = `${JSON.stringify(NAMES)}.forEach((name, index) => assertSnapshot(index, name));\n`;
  await using project = await batchProject({ "test/a.js": source });
  assert.deepEqual(await runBatch(project, ["test/a.js"], "pending"), { "test/a.js": [] });
  assert.deepEqual(
    (await acceptAll(project, `${long}b`)).outcomes.map((each) => each.new),
    [String(NAMES.indexOf(`${long}b`))],
  );
  assert.equal((await project.tb("accept")).code, 0);
  const added = project.changes().match(/(?<=^added ).*/gm);
  assert.equal(added.length, NAMES.length);
  for (const file of added)
    assert.match(file, /^test\/__snapshots__\/a__[\p{Ll}\p{Lo}\p{Lm}\p{M}\p{N}._~-]{1,80}\.snap\.txt$/u);
  assert.deepEqual(await runBatch(project, ["test/a.js"], "no"), { "test/a.js": [] });
});

test("two files that would share a snapshot file are both named", async () => {
  const named = (name: string) => `assertSnapshot(1, "${name}");\n`;
  const files = { "a.test.js": named("n"), "a.test.ts": named("n"), "b.js": named("c__d"), "b__c.js": named("d") };
  await using project = await batchProject(files);
  // First against the other's patch, then against its file.
  for (const mode of ["pending", "always", "no"]) {
    const results = await runBatch(project, Object.keys(files), mode);
    assert.deepEqual([results["a.test.js"], results["b.js"]], [[], []]);
    assert.match(results["a.test.ts"][0], /"n" of a\.test\.ts and snapshot "n" of a\.test\.js would share/);
    assert.match(results["b__c.js"][0], /"d" of b__c\.js and snapshot "c__d" of b\.js would share/);
  }
  renameSync(project.path("a.test.js"), project.path("a.test.cts"));
  assert.deepEqual(await runBatch(project, ["a.test.cts"], "no"), { "a.test.cts": [] });
});

test("values that look alike differ in all three kinds, and the diff shows how", async () => {
  const groups = [
    ["p\nq", "p\rq", "p\r\nq"],
    ["done", " done", "done ", "done\n", "done\n\n"],
    ["", undefined, "\n"],
    ["---\nname: x\n---\nv", "v"],
  ];
  const pairs = groups.flatMap((group) => group.flatMap((a) => group.filter((b) => b !== a).map((b) => [a, b])));
  const calls = pairs.flatMap((_, n) => [
    `assertSnapshot(v[${n}], "n${n}")`,
    `assertFileSnapshot(v[${n}], "n${n}.txt")`,
    `assertInlineSnapshot(v[${n}])`,
  ]);
  const values = (side: number) => ({
    "values.js": `module.exports = [${pairs.map((pair) => JSON.stringify(pair[side]) ?? "undefined")}];`,
  });
  await using project = await batchProject({
    "a.js": `const v = require("./values.js");\n${calls.map((call) => `test("t", () => { ${call}; });\n`).join("")}`,
    ...values(0),
  });
  await runBatch(project, ["a.js"], "pending");
  assert.equal((await project.tb("accept")).code, 0);
  assert.deepEqual(await runBatch(project, ["a.js"], "no"), { "a.js": [] });
  project.write(values(1));
  const messages = (await runBatch(project, ["a.js"], "no"))["a.js"];
  assert.equal(messages.length, calls.length);
  for (const message of messages) {
    const [removed, added] = ["-", "+"].map((sign) =>
      message.match(new RegExp(`(?<=│ \\${sign}).*`, "g"))?.map((line) => line.trimEnd()),
    );
    assert.notDeepEqual(removed, added, message);
    assert.doesNotMatch(message, /\r/);
  }
});

test("a file's name shows the words of any script, and the end of a long name", async () => {
  const title = "the billing page of a customer with three open invoices shows, once they have logged in, the";
  const names = ["ログイン画面", "Größe", `${title} oldest first`, `${title} newest last`];
  await using project = await batchProject({
    "a.js": `for (const name of ${JSON.stringify(names)}) assertSnapshot(1, name);`,
  });
  await runBatch(project, ["a.js"], "always");
  assert.deepEqual(
    project.changes().match(/(?<=^added __snapshots__.a__).*(?=~\w{10}\.snap\.txt$)/gm),
    [
      "größe",
      "the-billing-page-of-a-cu..s-once-they-have-logged-in-the-newest-last",
      "the-billing-page-of-a-cu..once-they-have-logged-in-the-oldest-first",
      "ログイン画面",
    ].sort(),
  );
});

test("a file under its released name is still found, updated and pruned", async () => {
  const file = "__snapshots__/a__~56836003eb.snap.txt";
  await using project = await tempProject({
    "a.js":
      'require("test-better").assertSnapshot(2, "ログイン画面");\nrequire("test-better").assertSnapshot(1, "other");',
    [file]: "---\nsource: a.js\nname: ログイン画面\nformat: yaml\n---\n1\n",
  });
  await project.tb("test", "--accept", "--", process.execPath, "a.js");
  assert.match(project.read(file), /---\n2\n$/);
  assert.equal(project.files().length, 4);
  project.edit("a.js", 'require("test-better").assertSnapshot(2,', 'false && require("test-better").assertSnapshot(2,');
  await project.tb("prune", "--delete", "--", process.execPath, "a.js");
  assert.ok(project.exists(file));
  project.edit("a.js", "ログイン画面", "other");
  await project.tb("prune", "--delete", "--", process.execPath, "a.js");
  assert.ok(!project.exists(file));
});
