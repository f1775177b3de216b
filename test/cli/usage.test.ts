import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { test } from "node:test";
import { assertSnapshot } from "test-better";
import { needsAll, needsProgram } from "../project/needs";
import { tempProject } from "../project/temp-project";

const files = {
  "test/a.js": 'const tb = require("test-better");\ntb.assertSnapshot(1, "one");\ntb.assertInlineSnapshot(2, "0");\n',
  "test/b.js": 'require("test-better").assertSnapshot("\\x1b[2J", "two \\x1b[2J");\n',
};

async function recorded() {
  const project = await tempProject(files);
  await Promise.all(Object.keys(files).map((file) => project.node(file, { UPDATE_SNAPSHOTS: "pending" })));
  return project;
}

test("a filter is a path, path:line, a name or an id", async () => {
  await using project = await recorded();
  const listed = async (...filters: string[]) =>
    JSON.parse((await project.tb("pending", "--json", ...filters)).stdout)
      .map(({ source, line }) => `${source}:${line}`)
      .join(" ");
  const [{ id }] = await project.pending();
  const filters = [
    ["test"],
    ["./test/a.js"],
    ["test/a.js:3"],
    [project.path("test/a.js:3:4")],
    ["one"],
    [id],
    ["test/__snapshots__/a__one.snap.txt", "test/b.js"],
  ];
  assert.deepEqual(await Promise.all(filters.map((each) => listed(...each))), [
    "test/a.js:2 test/a.js:3 test/b.js:1",
    "test/a.js:2 test/a.js:3",
    "test/a.js:3",
    "test/a.js:3",
    "test/a.js:2",
    "test/a.js:2",
    "test/a.js:2 test/b.js:1",
  ]);
});

test("pending, accept and reject say what they do", async () => {
  await using project = await recorded();
  const steps = [
    ["pending"],
    ["pending", "--diff", "--check"],
    ["accept", "--dry-run"],
    ["accept", "test/a.js:3", "--json"],
    ["reject", "one"],
    ["accept"],
    ["pending", "--check"],
  ];
  const transcript = [];
  for (const step of steps) {
    const { output, code } = await project.tb(...step);
    transcript.push(`$ tb ${step.join(" ")}\n${output}exit ${code}\n`);
    if (step.includes("--dry-run")) assert.equal(project.changes(), "");
  }
  assertSnapshot(`${transcript.join("\n")}\n${project.changes()}`, "transcript");
});

test("wrong usage gets one line, exit code 2, and changes nothing", async () => {
  await using project = await recorded();
  const wrong = [
    ["acept"],
    ["--json"],
    ["constructor"],
    ["accept", "--dryrun"],
    ["accept", "-x"],
    ["accept", "--json=1"],
    ["accept", "one", "onw"],
    ["accept", ""],
    ["reject", "test/a.js:9"],
  ];
  const results = await Promise.all(wrong.map((words) => project.tb(...words)));
  for (const { code, stdout } of results) assert.deepEqual([code, stdout], [2, ""]);
  assertSnapshot(results.map(({ stderr }) => stderr).join(""), "wrong-usage");
  assert.deepEqual([project.changes(), (await project.pending()).length], ["", 3]);
});

test("every command has help", async () => {
  await using project = await tempProject();
  const names = (await project.tb("--help")).stdout.match(/(?<=^ {2})[a-z]+/gm);
  assert.ok(names.includes("accept"));
  for (const [index, { code, stdout }] of (
    await Promise.all(names.map((name) => project.tb(name, "--help")))
  ).entries()) {
    assert.equal(code, 0);
    assert.ok(stdout.startsWith(`Usage: tb ${names[index]} `));
  }
  assert.match((await project.tb("--version")).stdout, /^\d+\.\d+\.\d+\n$/);
});

test(
  "output that cannot be written is named, and is no success",
  needsAll(needsProgram("sh"), { skip: !existsSync("/dev/full") && "it needs /dev/full" }),
  async () => {
    await using project = await tempProject();
    const script = '"$0" "$1" pending --json > /dev/full';
    const { code, stderr } = await project.run("sh", ["-c", script, process.execPath, project.bin]);
    assert.deepEqual([code, stderr], [1, "tb: cannot write the output: the disk is full (ENOSPC)\n"]);
  },
);
