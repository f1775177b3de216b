import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync } from "node:fs";
import { test } from "node:test";
import { assertSnapshot } from "test-better";
import { NEEDS_POSIX } from "../../project/needs";
import { cleanEnv, tempProject } from "../../project/temp-project";
import { tbOnTerminal } from "../../project/terminal";
import { jsonOn, LIBRARY, tbOn } from "../run";

const threeDiffer = `${LIBRARY}assertInlineSnapshot(1, "1");
assertInlineSnapshot({ plan: "pro" }, "plan: free");
assertSnapshot({ sum: 3 }, "sum");
assertFileSnapshot("<p>", "page.html");
`;

test("one run of npm test collects every difference, on CI too", async () => {
  await using project = await tempProject({ "a.test.js": threeDiffer });
  const { code, stdout } = await project.run(process.execPath, [project.bin, "test"], { env: { CI: "true" } });
  assert.equal(code, 1);
  assert.match(stdout, /pass 1/);
  assertSnapshot(stdout.slice(stdout.indexOf("Snapshots:")), "summary");
  assert.equal((await project.pending()).length, 3);
  assert.equal(project.changes(), "");
});

test("--check shows the diffs and writes nothing, whatever the mode; --accept takes them; undo takes that back", async () => {
  await using project = await tempProject({ "a.test.js": `process.env.UPDATE_SNAPSHOTS ||= "1"; ${threeDiffer}` });
  const check = await tbOn(project, "test --check", "a.test.js", { UPDATE_SNAPSHOTS: "1" });
  assert.equal(check.code, 1);
  assertSnapshot(check.output, "check");
  assert.equal(project.exists(".pending"), false);
  assert.equal(project.changes(), "");

  const accepted = await jsonOn(project, "test --accept");
  assert.deepEqual([accepted.code, accepted.pending], [0, 0]);
  assert.deepEqual(accepted.snapshots, { passed: 1, new: 2, changed: 1, conflict: 0 });
  const again = await jsonOn(project, "test --check");
  assert.deepEqual([again.code, again.snapshots.passed, again.differences], [0, 4, []]);
  assert.equal((await project.tb("undo")).code, 0);
  assert.equal(project.changes(), "");
});

test("--accept leaves old patches, conflicts and values that a selector missed", async () => {
  await using project = await tempProject({
    "old.js": `${LIBRARY}assertSnapshot(1, "old");`,
    "shared.js": `${LIBRARY}assertInlineSnapshot(Number(process.argv[2]), "1");`,
    "a.test.js": `${LIBRARY}assertSnapshot(1, "safe");
assertSnapshot({ token: "secret" }, "missed", { redact: { ".tokn": "[token]" } });
for (const value of ["1", "2"]) require("node:child_process").execFileSync("node", ["shared.js", value]);`,
  });
  await project.node("old.js", { UPDATE_SNAPSHOTS: "pending" });
  const { code, output } = await tbOn(project, "test --accept");
  assert.equal(code, 1);
  assertSnapshot(output, "held-back");
  assert.deepEqual(project.changes().match(/^(added|changed).*/gm), ["added __snapshots__/a.test__safe.snap.txt"]);
});

test("a difference fails the run even if a later process has cleared its patch away", async () => {
  await using project = await tempProject({
    "shared.js": `${LIBRARY}assertInlineSnapshot(Number(process.argv[2]), "1");`,
    "a.test.js":
      'for (const value of ["2", "1"]) require("node:child_process").execFileSync("node", ["shared.js", value]);',
  });
  const { code, exitCode, snapshots } = await jsonOn(project, "test");
  assert.deepEqual([code, exitCode, snapshots.conflict], [1, 0, 1]);
});

test("a failed command gives its exit code, and nothing is accepted", async () => {
  await using project = await tempProject({ "a.test.js": `${threeDiffer}console.log("noise"); process.exit(7);` });
  const { code, exitCode, differences } = await jsonOn(project, "test --accept");
  assert.deepEqual([code, exitCode], [7, 7]);
  assert.deepEqual(
    differences.map(({ reason }) => reason),
    Array(3).fill("the tests failed"),
  );
  assert.equal(project.changes(), "");
});

test("output streams, and a signal stops the command and leaves nothing behind", NEEDS_POSIX, async () => {
  await using project = await tempProject({
    "a.test.js": `${threeDiffer}console.log("waiting"); setInterval(() => {}, 1000);`,
  });
  mkdirSync(project.path("tmp"));
  const child = spawn(process.execPath, [project.bin, "test", "--accept", "--", "node", "a.test.js"], {
    cwd: project.root,
    env: cleanEnv({ TMPDIR: project.path("tmp") }),
  });
  assert.match(String(await once(child.stdout, "data")), /waiting/);
  child.kill("SIGTERM");
  assert.deepEqual(await once(child, "close"), [143, null]);
  assert.deepEqual(readdirSync(project.path("tmp")), []);
  assert.equal(project.changes(), "");
});

test("words reach the command as they are, and wrong usage says what to do", async () => {
  await using project = await tempProject({ "package.json": "{}", "echo.js": "console.log(process.argv[2]);" });
  const echoed = await project.tb("test", "--", "node", "echo.js", "$HOME; *");
  assert.equal(echoed.code, 0);
  assert.match(echoed.stdout, /^\$HOME; \*\n\nNo snapshot assertion reported/);
  const wrong = [
    ["test"],
    ["test", "vitest"],
    ["test", "--", "node --test"],
    ["test", "--accept", "--check"],
    ["test", "--review", "--json"],
  ];
  const results = await Promise.all(wrong.map((words) => project.tb(...words)));
  assert.deepEqual(new Set(results.map(({ code }) => code)), new Set([2]));
  assertSnapshot(results.map(({ output }) => output).join(""), "wrong-usage");
});

test("failures are grouped by their outermost context, without those that were expected", async () => {
  await using project = await tempProject({
    "a.test.js": `const { check, context, eq, verify } = require("test-better");
const { test } = require("node:test");
test("a", () => context("loading", () => context("row 1", () => check(1).satisfies(eq(2)))));
test("b", () => context("loading", () => check(3).satisfies(eq(4))));
test("c", () => check(5).satisfies(eq(6)));
test("d", () => { verify(7, eq(8)); });`,
  });
  const { code, failures } = await jsonOn(project, "test");
  assert.equal(code, 1);
  assert.deepEqual(
    failures.map((group) => [group.context, group.failures.map(({ location }) => location.line)]),
    [
      ["loading", [3, 4]],
      [null, [5]],
    ],
  );
  assert.match((await tbOn(project, "test")).stdout, /Failures: 3\n {2}loading \(2\)\n {4}a.test.js:3:\d+ row 1: /);
});

test("--review opens the screen, and the run passes only if every difference was accepted", async () => {
  await using project = await tempProject({
    "a.test.js": `${LIBRARY}assertInlineSnapshot(1);\nassertSnapshot(2, "two");\nif (process.stdin.isTTY) process.exit(9);`,
  });
  for (const [keys, code] of [
    ["ar", 1],
    ["a", 0],
  ] as const) {
    await using terminal = tbOnTerminal(project, ["test", "--review", "--", "node", "a.test.js"]);
    for (const [index, key] of [...keys].entries()) {
      await terminal.waitFor(`${index + 1} of ${keys.length}`);
      await terminal.press(key);
    }
    assert.equal(await terminal.exit(), code);
    assert.doesNotMatch(terminal.raw, /pending: run/);
  }
});
