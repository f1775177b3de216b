// What the screen shows of a group before it may be accepted, and the commands that are printed without a terminal.
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { test } from "node:test";
import { Canvas } from "../../project/canvas";
import { tempProject } from "../../project/temp-project";
import { KEYS, tbOnTerminal } from "../../project/terminal";
import { changedProject, record, script } from "./recorded";

const waiting = async (project) => (await project.pending()).map(({ name }) => name);
const commandsIn = (output: string) =>
  [...output.matchAll(/npx tb (accept \w.*)/g)].map(([, words]) => words.split(" "));

test("a line of another shape is on the first screen, a one-off is counted up front, and undo takes approvals back", async () => {
  await using project = await changedProject(
    'const access = next ? "public" : "private";',
    'for (let n = 0; n < 20; n++) assertSnapshot({ label: `${access} note ${n}` }, "label" + n);',
    'assertSnapshot({ acl: access }, "rule");',
    'assertSnapshot({ label: `${access} note`, total: next ? 30 : 3 }, "bug");',
  );
  await using terminal = tbOnTerminal(project, ["review"]);
  const first = await terminal.waitFor("22 patches in 2 decisions, with 1 one-off change.");
  assert.match(first, /private → public, in 21 snapshots.*\+ acl: public/s);
  assert.match(await terminal.press("g", "Accepted 21 patches"), /one-off: total: 3 → 30, in 1 snapshot/);
  await terminal.press("u", "Took back");
  await terminal.press("G", "one-off: total: 3 → 30, private → public, in 1 snapshot");
});

test("g asks while a shape is hidden, and no longer once all have been on the screen", async () => {
  await using project = await changedProject(
    'for (const key of "abcdefghijklmnop") assertSnapshot({ [key]: next ? "public" : "private" }, key);',
  );
  await using terminal = tbOnTerminal(project, ["review"]);
  await terminal.waitFor(/\d+ of another shape: c lists them/);
  await terminal.press("g", "Accept 16 patches anyway?");
  await terminal.press("g", "? help");
  assert.equal(project.changes(), "");
  await terminal.press("gy", "Accepted 16 patches.");
  await project.tb("undo");

  await using again = tbOnTerminal(project, ["review"]);
  await again.waitFor("1 of 16");
  await again.press(`c${KEYS.end}g`, "anyway?");
  await again.press(`${KEYS.home}${KEYS.pageDown}${KEYS.pageDown}g`, "Accepted 16 patches.");
});

test("a decision of one snapshot names its edits and shows their lines, a change of order, and both sides of a merge", async () => {
  await using project = await changedProject(
    'const many = (line) => Array.from({ length: 70 }, (_, n) => line(n)).join("\\n");',
    'assertSnapshot(many((n) => (n === 68 ? `limit is ${next ? "1O" : "10"}` : n % 2 ? "-" : `row ${next ? "new" : "old"}`)), "long");',
    'const rows = ["Ada", "Bo"].map((name, id) => ({ id, kind: "user", name }));',
    'assertSnapshot({ rows: next ? rows.reverse() : rows }, "rows");',
    'assertSnapshot({ a: 1, b: 2, c: 3 }, "merged");',
  );
  project.edit("__snapshots__/a__merged.snap.txt", "c: 3", "<<<<<<< HEAD\nc: 4\n=======\nc: 3\n>>>>>>> main");
  await record(project, { NEXT: "1" });
  await using terminal = tbOnTerminal(project, ["review"]);
  assert.match(await terminal.waitFor("old → new, 10 → 1O, in 1 snapshot"), /\+ limit is 1O/);
  assert.match(
    await terminal.press("s", "the order changed at .rows, in 1 snapshot"),
    /^ at \.rows \(the order changed\)$/m,
  );
  const merged = await terminal.press("s", "a merge conflict whose new value equals theirs (main)");
  assert.match(merged, /against ours \(HEAD\).*- c: 4\n.*\+ c: 3\n. against theirs \(main\).*\n The text is the same/s);

  project.edit("a.js", "assertSnapshot(many", "(many");
  assert.match(
    (await project.node("a.js", { NEXT: "1" })).output,
    /snapshot "rows" changed at \.rows \(the order changed\)\n/,
  );
});

test("a printed command accepts the values that were shown, also in a copy of the project, and refuses newer ones", async () => {
  await using project = await changedProject(
    'for (const name of "abc") assertSnapshot({ name, plan: process.env["PLAN_" + name] ?? (next ? "pro" : "free") }, name);',
  );
  const [command] = commandsIn((await project.tb("review")).output);
  await using copy = await tempProject({ "a.js": project.read("a.js") });
  for (const folder of [".pending", "__snapshots__"])
    cpSync(project.path(folder), copy.path(folder), { recursive: true });
  assert.deepEqual([(await copy.tb(...command)).code, await waiting(copy)], [0, []]);

  await record(project, { NEXT: "1", PLAN_b: "unseen", PLAN_c: "free" });
  const { code, output } = await project.tb(...command);
  assert.match(output, /accepted a.js:3 "a"\nrefused a.js:3 "b"\n {2}the command names other values/);
  assert.match(output, /no patch matches "\w+@\w+" any more/);
  assert.deepEqual([code, await waiting(project)], [1, ["b"]]);
  const [{ id }] = await project.pending();
  assert.equal((await project.tb("accept", id)).code, 0);
});

test("without a terminal the output is bounded, and one short command stands for a large group", async () => {
  await using project = await changedProject(
    'for (let n = 0; n < 120; n++) assertSnapshot({ n, plan: (n === 7 && process.env.PLAN) || (next ? "pro" : "free") }, "same" + n);',
    'for (let n = 0; n < 80; n++) assertSnapshot(`${"text ".repeat(30)}\\n`.repeat(3) + (next ? n : "none"), "own" + n);',
  );
  const { output } = await project.tb("review");
  assert.match(output, /^200 patches in 81 decisions\.\n.*\n\d+ more decisions not shown\./s);
  assert.ok(output.length < 26_000, `${output.length} characters`);
  const [command] = commandsIn(output);
  assert.equal(command.length, 2);
  const [filtered] = commandsIn(
    (await project.tb("review", ...Array.from({ length: 60 }, (_, n) => `same${n}`))).output,
  );
  assert.match((await project.tb(...filtered, "--dry-run")).output, /Would accept 60 patches\./);
  assert.match((await project.tb(...command, "--dry-run")).output, /Would accept 120 patches\./);

  await record(project, { NEXT: "1", PLAN: "unseen" });
  assert.deepEqual([(await project.tb(...command)).code, project.changes()], [1, ""]);
});

test("a printed decision says when it is cut, and naming it shows the rest", async () => {
  await using project = await changedProject(
    'for (let n = 0; n < 30; n++) assertSnapshot({ ["key" + "x".repeat(n)]: next ? "public" : "private" }, "s" + n);',
  );
  const { output } = await project.tb("review");
  assert.match(output, /10 of them of other shapes\n {2}Some of this decision is not shown/);
  const [[, ...pins]] = commandsIn(output);
  const whole = (await project.tb("review", ...pins)).output;
  assert.equal(new Set(whole.match(/\+ keyx*: public/g)).size, 30);
  assert.doesNotMatch(whole, /not shown/);
});

test("g asks before a rewrite whose end was never on the screen", async () => {
  await using project = await changedProject(
    'const text = Array.from({ length: 60 }, (_, n) => (next ? `a${n * 7} b` : `c d${n}e`)).join("\\n");',
    'for (const name of "ab") assertSnapshot(text, name);',
  );
  await using terminal = tbOnTerminal(project, ["review"]);
  await terminal.waitFor("a rewrite of 60 lines, in 2 snapshots");
  await terminal.press("g", "Some changes have not been shown");
});

test("pictures are offered in the browser, and o goes on there with the decisions so far", async () => {
  const [white, black] = [0xffffffff, 0xff].map((colour) => new Canvas(2, 2, () => colour).png().toString("base64"));
  await using project = await changedProject(
    'assertSnapshot(next ? "pro" : "free", "plan");',
    `assertFileSnapshot(Buffer.from(next ? "${black}" : "${white}", "base64"), "logo.png");`,
  );
  await using terminal = tbOnTerminal(project, ["review"], { env: { BROWSER: "none" } });
  await terminal.waitFor("1 picture: o goes on in the browser.");
  await terminal.press("a", /o shows the picture in the browser, as `npx tb review --web` does/);
  await terminal.press("o", /http:\/\/127\.0\.0\.1:\d+.*Finish it in the page/s);
  await terminal.press("\x03", "Accepted 1 patch.");
  assert.deepEqual([await terminal.exit(), await waiting(project)], [130, ["logo.png"]]);
});

test("a changed line of 30 MB is reviewed in 512 MB", async () => {
  const line =
    'assertSnapshot("word ".repeat(3e6) + (process.env.NEXT ? "new" : "old") + " word".repeat(3e6), "line");';
  await using project = await tempProject({ "a.js": script(line) });
  await record(project, { UPDATE_SNAPSHOTS: "1" });
  await record(project, { NEXT: "1" });
  await using terminal = tbOnTerminal(project, ["review"], { env: { NODE_OPTIONS: "--max-old-space-size=400" } });
  await terminal.waitFor("old → new, in 1 snapshot");
  await terminal.press("w", /↓ \d+,\d+ more rows/);
  await terminal.press("q", "Nothing was changed");
});
