// What the review screen shows, on a real pseudo-terminal.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { test } from "node:test";
import { assertSnapshot, scrub } from "test-better";
import { editorArguments } from "../../../src/tools/review/outside";
import { KEYS, tbOnTerminal } from "../../project/terminal";
import { changedProject } from "./recorded";

const colorsOf = (terminal, text) => {
  const row = terminal
    .screen()
    .split("\n")
    .findIndex((line) => line.includes(text));
  const line = terminal.emulator.buffer.active.getLine(row);
  const cell = line.getCell(line.translateToString().indexOf(text) + text.length - 1);
  return [cell.getFgColor(), cell.isInverse() ? "inverse" : "plain"];
};

test("a patch shows with its paths, description, warnings, call and coloured diff, narrow and wide", async () => {
  await using project = await changedProject(
    "const test = (title, body) => body();",
    'test("signs up", () => {',
    '  assertInlineSnapshot({ id: 7, plan: next ? "pro" : "free" });',
    '  const user = { name: "Ada", seats: next ? 2 : 1 };',
    '  assertSnapshot(user, "signup", { description: "A new account", redact: { ".nme": "[name]" } });',
    '  assertFileSnapshot(Buffer.from(next ? "\\0new" : "\\0"), "data.bin");',
    '  if (next) assertInlineSnapshot(["a", "b"]);',
    "});",
  );
  await using terminal = tbOnTerminal(project, ["review"]);
  const screens = [await terminal.waitFor("1 of 4")];
  assert.deepEqual(colorsOf(terminal, "- plan: free"), [1, "inverse"]);
  assert.deepEqual(colorsOf(terminal, "+ plan"), [2, "plain"]);
  screens.push(await terminal.press("s", "2 of 4"), await terminal.press("?", "Keys"));
  await terminal.press("r", "A new account");
  terminal.resize(150, 16);
  screens.push(await terminal.waitFor(/- seats: 1 .* \+ seats: 2/));
  await terminal.press("v", /- seats: 1\n.*\+ seats: 2/);
  terminal.resize(80, 12);
  await terminal.press(KEYS.right, "3 of 4");
  screens.push(await terminal.waitFor(/^─{80}\n.*\? help$/m), await terminal.press(KEYS.right, "4 of 4"));
  assertSnapshot(screens.join("\n\n"), "screens");
});

test("long diffs scroll, long lines wrap whole, and control characters never reach the terminal", async () => {
  await using project = await changedProject(
    'assertSnapshot(Array.from({ length: 200 }, (_, n) => `line ${n}${next && n % 20 === 0 ? "!" : ""}`).join("\\n"), "long");',
    'assertSnapshot("名前é".repeat(40) + (next ? " 終" : " 始"), "wide");',
    'if (next) assertSnapshot("\\x1b[2Jok\\tyes\\nnext\\x07", "\\x1b]0;name", { description: "\\x1b[5mblink" }); // \x1b[8m',
  );
  await using terminal = tbOnTerminal(project, ["review"], { env: { NO_COLOR: "1" } });
  assert.doesNotMatch(await terminal.waitFor(/↓ \d+ more rows/), /line 180!/);
  await terminal.press(KEYS.down, "↑ 1  ↓");
  await terminal.press(KEYS.pageDown, "line 60!");
  assert.doesNotMatch(await terminal.press(KEYS.end, "line 180!"), /↓|line 199/);
  await terminal.press(`w${KEYS.end}`, "line 199");
  await terminal.press(KEYS.home, "line 0!");

  const wide = await terminal.press("s", "2 of 3");
  const joined = wide.replace(/\n +│ ↪ /g, "");
  assert.ok(joined.includes(`- ${"名前é".repeat(40)} 始`) && joined.includes(`+ ${"名前é".repeat(40)} 終`), wide);
  const [, before, blanks] = /↪ (.*)終\n +│ {3}( *)\^\^$/m.exec(wide);
  assert.equal(blanks.length, before.replace(/[名前]/g, "xx").length);

  assert.match(await terminal.press("s", "3 of 3"), /"␛\]0;name"\n ␛\[5mblink\n.*\+ ␛\[2Jok→yes\n.*\+ next␇/s);
  for (const [columns, rows] of [
    [1, 1],
    [12, 4],
  ])
    terminal.resize(columns, rows);
  await terminal.press("q");
  assert.equal(await terminal.exit(), 1);
  assert.doesNotMatch(terminal.raw, /\x1b\[[\d;]*m|\x1b\[2J|\x1b\]|\x07/);
});

test("the editor opens at the call's present line, and the diff tool gets both texts", async () => {
  await using project = await changedProject(
    "assertInlineSnapshot(next ? [1, 2, 3] : 1);",
    'assertSnapshot({ word: next ? "after" : "before" }, "name");',
  );
  project.write({
    "tool.js": `const files = process.argv.slice(2), fs = require("fs");
      fs.writeFileSync("given.json", JSON.stringify(files));
      if (!files[0].startsWith("+")) console.log(files.map((file) => fs.readFileSync(file, "utf8")).join("then "));
      else fs.writeFileSync(files[1], fs.readFileSync(files[1], "utf8").replace('"name");', '"name"); // edited'));`,
  });
  const tool = `"${process.execPath}" tool.js`;
  await using terminal = tbOnTerminal(project, ["review"], { columns: 100, env: { EDITOR: tool, TB_DIFF_TOOL: tool } });
  await terminal.waitFor("1 of 2");
  await terminal.press("a", 'a.js:8 "name"');
  await terminal.press("e", "// edited");
  assert.deepEqual(JSON.parse(project.read("given.json")), ["+8", project.path("a.js")]);
  assert.match(await terminal.press("d", "Press any key"), /word: before\nthen word: after/);
  await terminal.press("a", "2 of 2");
  for (const file of JSON.parse(project.read("given.json"))) assert.ok(file.endsWith(".yaml") && !existsSync(file));
  await terminal.press("u", "a.js stays as it is: it was edited since");
  assert.match(project.read("a.js"), /- 3\n.*\/\/ edited/s);

  await using bare = tbOnTerminal(project, ["review"], { env: { TB_DIFF_TOOL: "./no-such-tool" } });
  await bare.waitFor("1 of 1");
  await bare.press("e", "set EDITOR");
  await bare.press("d", "cannot run TB_DIFF_TOOL=./no-such-tool: there is no such command");
});

test("each editor is told the line in its own way", () => {
  const commands = [
    "vim",
    "code --wait",
    '"C:\\Program Files\\Code\\bin\\code.cmd"',
    "/usr/bin/hx",
    "webstorm64.exe",
    "notepad",
  ];
  assert.deepEqual(
    commands.map((command) => editorArguments(command, "/a.js", 7).join(" ")),
    ["+7 /a.js", "--goto /a.js:7", "--goto /a.js:7", "/a.js:7", "--line 7 /a.js", "/a.js"],
  );
});

test("without a terminal it prints each change once, with the commands, and changes nothing", async () => {
  await using project = await changedProject(
    'for (const name of ["a", "b"]) assertSnapshot({ name, plan: next ? "pro" : "free" }, name);',
    "if (next) assertInlineSnapshot(1);",
  );
  const { code, output } = await project.tb("review");
  assertSnapshot(output, "without-a-terminal", {
    scrub: [scrub.replace(/\b[\da-f]{12}@[\da-f]{8}\b/g, "[pin]"), scrub.replace(/\b[\da-f]{12}\b/g, "[id]")],
  });
  assert.deepEqual([code, project.changes()], [1, ""]);
  const [, ids] = /npx tb accept (.*)/.exec(output);
  assert.match((await project.tb("accept", ...ids.split(" "))).output, /"a"\n.*"b"\nAccepted 2 patches/);
});

test("a group shows what changed and its distinct lines with their counts, and c lists them all", async () => {
  await using project = await changedProject(
    'const open = next ? "_beginBlock" : "_openBlock";',
    'for (let n = 0; n < 12; n++) assertSnapshot(`return (${open}(), node(${Math.max(n, 3)}))\\n  ${open}(true)`, "n" + n);',
  );
  await using terminal = tbOnTerminal(project, ["review"]);
  const first = await terminal.waitFor("_openBlock → _beginBlock, in 12 snapshots");
  assertSnapshot(`${first}\n\n${await terminal.press("c", "node(7)")}`, "group");
});
