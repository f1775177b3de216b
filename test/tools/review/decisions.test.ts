// What the keys of the review screen do to files and patches.

import assert from "node:assert/strict";
import { test } from "node:test";
import { needsProgram } from "../../project/needs";
import { KEYS, Terminal, tbOnTerminal } from "../../project/terminal";
import { changedProject, record, stateOf } from "./recorded";

const waiting = async (project) => (await project.pending()).map(({ name }) => name);
const written = (project) => project.changes().match(/(?<=a__)\w+/g) ?? [];
const each = (names: string) =>
  `for (const name of "${names}") assertSnapshot(next ? name.toUpperCase() : name, name);`;

test("each key decides one patch, going back restores it, and tb undo takes back the whole review", async () => {
  await using project = await changedProject("assertInlineSnapshot(next ? [1, 2] : 0);", each("abcde"));
  const start = stateOf(project);
  await using terminal = tbOnTerminal(project, ["review"]);
  await terminal.waitFor("1 of 6");
  await terminal.press("u", "no decision to go back on");
  await terminal.press("ars", "4 of 6");
  await terminal.press(`u${KEYS.backspace}u`, "1 of 6");
  assert.deepEqual(stateOf(project), start);

  await terminal.press(`${KEYS.enter}a `, "4 of 6");
  await terminal.press(KEYS.escape, "5 of 6");
  const end = await terminal.press("ra", "takes this review back");
  assert.match(end, /^Accepted 3 patches, rejected 2, skipped 1\.\n1 patch still pending/);
  assert.equal(await terminal.exit(), 1);
  assert.deepEqual([written(project), await waiting(project)], [["a", "e"], ["b"]]);
  assert.match(project.read("a.js"), /`\n {2}- 1\n {2}- 2\n`/);
  assert.match((await project.tb("undo")).output, /Took back `tb review`: 3 files and 5 patches/);
  assert.deepEqual(stateOf(project), start);
});

test("g and G take the same change, and nothing that has a further change, a warning or was skipped", async () => {
  await using project = await changedProject(
    'const plan = next ? "pro" : "free";',
    'assertSnapshot({ plan }, "skipped");',
    'for (let n = 0; n < 200; n++) assertSnapshot({ id: n, plan, seats: n }, "same" + n);',
    'assertSnapshot({ plan, pad: Array(50).fill(0), z: next ?? 0 }, "further");',
    'assertSnapshot([plan, plan].map((each) => "plan: " + each).join("\\nand\\n"), "twice");',
    'assertSnapshot({ plan }, "warned", { redact: { ".nothing": 1 } });',
    'for (const name of ["x", "y"]) assertSnapshot({ name, size: next ? 2 : 1 }, name);',
  );
  await using terminal = tbOnTerminal(project, ["review"]);
  await terminal.waitFor("free → pro, in 202 snapshots");
  await terminal.press("s", "free → pro, in 201 snapshots");
  await terminal.press("g", "Accepted 201 patches");
  assert.deepEqual(written(project).sort(), [...Array.from({ length: 200 }, (_, n) => `same${n}`), "twice"].sort());
  await terminal.press("\t", "size: 1 → 2, in 2 snapshots");
  await terminal.press("G", "Rejected 2 patches");
  assert.deepEqual(await waiting(project), ["skipped", "further", "warned"]);
  await terminal.press("uu", "Took back the decision on 201 patches");
  assert.equal(project.changes(), "");
});

test("all that remain are decided after a yes, and a refused patch stays with its reason", async () => {
  await using project = await changedProject(each("abcd"));
  project.edit("__snapshots__/a__c.snap.txt", "---\nc", "---\nmine");
  project.mark();
  await using terminal = tbOnTerminal(project, ["review"]);
  await terminal.waitFor("1 of 4");
  await terminal.press("sA", "Accept 3 patches, all that remain?");
  await terminal.press("a", "? help");
  assert.equal(project.changes(), "");
  assert.match(await terminal.press("Ay", "Accepted 2 patches; 1 refused"), /refused: .*changed since/);
  await terminal.press(KEYS.left, '"a" (skipped)');
  await terminal.press("Ry", "Accepted 2 patches, rejected 2.");
  assert.doesNotMatch(terminal.screen(), /refused/);
  assert.deepEqual([await terminal.exit(), written(project), await waiting(project)], [0, ["b", "d"], []]);
});

test("what is accepted is what was shown, whatever a test run does meanwhile", async () => {
  await using project = await changedProject(
    'const values = { a: "1", b: "1", c: "1", d: "1", ...JSON.parse(process.env.VALUES ?? "{}") };',
    'for (const name in values) assertSnapshot(next ? values[name] : "0", name);',
  );
  await using terminal = tbOnTerminal(project, ["review"]);
  await terminal.waitFor("0 → 1, in 4 snapshots");
  await record(project, { NEXT: "1", VALUES: '{ "a": "unseen" }' });
  // The second key was typed before the new value could be read.
  assert.match(await terminal.press("aa", "A test run has replaced this patch"), /\+ unseen/);
  await terminal.press("s", "0 → 1, in 3 snapshots");
  assert.equal(project.changes(), "");

  await record(project, { NEXT: "1", VALUES: '{ "a": "unseen", "c": "other", "d": "0" }' });
  assert.match(await terminal.press("g", "Accepted 1 patch; 1 replaced"), /\+ other.*1 already gone/s);
  assert.deepEqual([written(project), await waiting(project)], [["b"], ["a", "c"]]);
});

test("Ctrl-C and signals keep the decisions and put the terminal back", needsProgram("sh"), async () => {
  await using project = await changedProject(each("abc"));
  const command = `stty -g | cksum; "$0" "$1" review; echo "code $?"; stty -g | cksum; read line`;
  await using shell = new Terminal("/bin/sh", ["-c", command, process.execPath, project.bin], project.root);
  await shell.waitFor("1 of 3");
  await shell.press("a", "2 of 3");
  await shell.press(KEYS.ctrlC, /^(\d+ \d+)\nAccepted 1 patch\.\n2 patches still pending.*\ncode 130\n\1$/s);
  const { wraparoundMode, bracketedPasteMode } = shell.emulator.modes;
  assert.deepEqual([shell.isFullScreen, wraparoundMode, bracketedPasteMode], [false, true, false]);
  assert.ok(shell.raw.lastIndexOf("\x1b[?25h") > shell.raw.lastIndexOf("\x1b[?25l"));

  await using terminal = tbOnTerminal(project, ["review"]);
  await terminal.waitFor("1 of 2");
  await terminal.press("r", "2 of 2");
  terminal.kill("SIGTERM");
  await terminal.waitFor("Rejected 1 patch.");
  assert.deepEqual([await terminal.exit(), terminal.isFullScreen], [143, false]);
  assert.deepEqual([written(project), await waiting(project)], [["a"], ["c"]]);
});

test("a second g, typed while the first is still at work, does not accept the next group", async () => {
  await using project = await changedProject('for (const name of "abcd") assertSnapshot(next ? name < "c" : 0, name);');
  // The first write lasts until the test has typed, and longer than anyone would wait calmly.
  project.write({
    "slow.js": `const fs = require("fs"), rename = fs.renameSync, end = () => Date.now() + 600;
      let until;
      fs.renameSync = (...paths) => {
        for (until ??= end(); !fs.existsSync("typed") || Date.now() < until; ) {
          if (!fs.existsSync("typed")) until = end();
          Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
        }
        rename(...paths);
      };`,
  });
  await using terminal = new Terminal(process.execPath, ["-r", "./slow.js", project.bin, "review"], project.root);
  await terminal.waitFor("1 of 4");
  await terminal.press("g", "accepting");
  await terminal.press("g");
  project.write({ typed: "" });
  await terminal.waitFor("3 of 4");
  await terminal.press("q", "Accepted 2 patches.\n2 patches still pending");
});

test("keys that were typed ahead, pasted or held with Alt decide nothing", needsProgram("sh"), async () => {
  await using project = await changedProject(each("ab"));
  const command = `read line; exec "$0" "$1" review`;
  await using terminal = new Terminal("/bin/sh", ["-c", command, process.execPath, project.bin], project.root);
  await terminal.press("\r\rgit status\r", "1 of 2");
  await terminal.press("\x1b[200~a\rg\x1b[201~\x1ba\x1b[1;5Aq", "Nothing was changed.");
  assert.deepEqual([written(project), await waiting(project)], [[], ["a", "b"]]);
});
