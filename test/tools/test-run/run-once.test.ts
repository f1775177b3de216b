// A test here that fails never ends, so each has a time limit far above what it needs.
import assert from "node:assert/strict";
import { test } from "node:test";
import { NEEDS_POSIX } from "../../project/needs";
import { tempProject } from "../../project/temp-project";
import { BIN, manifest, tbIn, withRunners } from "./scripts";

const LIMIT = { timeout: 300_000 };
const ASSERTS = '"a", () => { require("test-better").assertInlineSnapshot(1, "1"); }';

test("a runner that is told to watch runs once", LIMIT, async (t) => {
  await using project = await withRunners({
    ...manifest(""),
    ".mocharc.json": '{ "watch": true }',
    "globals.test.js": `it(${ASSERTS});`,
    "node.test.js": `require("node:test").test(${ASSERTS});`,
    "api.mjs":
      'import { startVitest } from "vitest/node";\nawait startVitest("test", ["globals"], { watch: true, globals: true });',
  });
  for (const command of [
    `${BIN.jest} --watchAll globals`,
    `${BIN.vitest} watch --globals globals`,
    "api.mjs",
    `${BIN.mocha} globals.test.js`,
    "--test --watch node.test.js",
  ]) {
    await t.test(command, async () => {
      const { code, output } = await tbIn(project, `test -- node ${command}`);
      assert.deepEqual([code, /Snapshots: 1 passed/.test(output)], [0, true], output);
    });
  }
});

test("a --watch that is meant for a script stays", NEEDS_POSIX, async () => {
  await using project = await tempProject({
    ...manifest("node --watch -r ./empty.js echo.js --watch 'a b'"),
    "empty.js": "",
    "echo.js": "console.log(JSON.stringify(process.argv.slice(2)));",
  });
  assert.match((await tbIn(project, "test")).stdout, /\["--watch","a b"\]/);
});

test("a program whose job is to watch is refused", async () => {
  await using project = await tempProject(manifest("nodemon --exec mocha"));
  const { code, stderr } = await tbIn(project, "test");
  assert.equal(code, 2);
  assert.match(stderr, /`nodemon --exec mocha` watches for changes, so it would never end.*tb test -- <runner>/);
});

test("words that are no command go to the test script, on either side of --", async () => {
  await using project = await tempProject({
    ...manifest("node echo.js"),
    "echo.js": "console.log(JSON.stringify(process.argv.slice(2)));",
    "a.test.js": "",
  });
  const passed = async (words: string) => JSON.parse(/^\[.*/m.exec((await tbIn(project, words)).stdout)[0]);
  assert.deepEqual(await passed("test diff -t sum --check --pool=forks -xy"), [
    "diff",
    "-t",
    "sum",
    "--pool=forks",
    "-xy",
  ]);
  assert.deepEqual(await passed("test -- a.test.js --check"), ["a.test.js", "--check"]);
  const misspelled = await tbIn(project, "test --chek");
  assert.deepEqual([misspelled.code, /did you mean --check/.test(misspelled.stderr)], [2, true]);
});
