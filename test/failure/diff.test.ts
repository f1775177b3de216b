import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { READING_LIMITS } from "../../src/changes/view";
import { PLAIN } from "../../src/failure/color";
import { type DiffRow, diffRows, type RowLimits } from "../../src/failure/diff-rows";
import { countLines, diffLines } from "../../src/failure/line-diff";
import { renderDiff } from "../../src/failure/render-diff";
import { tempProject } from "../project/temp-project";
import { script } from "../tools/review/recorded";

const ALL = Number.POSITIVE_INFINITY;
const WHOLE: RowLimits = { context: ALL, rows: ALL, run: ALL, width: ALL };

const lines = (count, line) => Array.from({ length: count }, (_, n) => line(n)).join("\n");
const shown = (before, after, limits?) => renderDiff(diffRows(diffLines(before, after), limits), PLAIN).join("\n");
const textOf = (row) => row.spans.map(({ text }) => text).join("");
const marks = (before, after) =>
  diffRows(diffLines(before, after)).map((row) =>
    row.spans.flatMap(({ text, changed }) => (changed ? text : [])).join(),
  );

function rebuild(rows: DiffRow[], number: "oldLine" | "newLine") {
  const side = rows.filter((row) => row[number] !== undefined);
  assert.ok(side.every((row, index) => row[number] === index + 1));
  return side
    .map(textOf)
    .join("\n")
    .replace(/‹(final newline|empty)›$/, "")
    .replace(/[·→␍]/g, (symbol) => ({ "·": " ", "→": "\t", "␍": "\r" })[symbol]);
}

function assertRebuilds(before: string, after: string) {
  const rows = diffRows(diffLines(before, after), WHOLE);
  if (before === after) assert.deepEqual(rows, []);
  else assert.ok(rebuild(rows, "oldLine") === before && rebuild(rows, "newLine") === after);
}

test("a diff's rows rebuild both texts", () => {
  const text = fc.string({
    unit: fc.constantFrom("a", "b", "word", "\n", "\n", " ", "\t", "\r", ":", "𝒳"),
    maxLength: 60,
    size: "max",
  });
  fc.assert(fc.property(text, text, assertRebuilds), { seed: 1, numRuns: 1500 });
});

test("they do so too where the texts are too far apart for an exact search", () => {
  const numbers = (max) => fc.array(fc.nat(max), { minLength: 900, maxLength: 1500 }).map((all) => all.join("\n"));
  const pair = fc.constantFrom(3, 60, 1500).chain((max) => fc.tuple(numbers(max), numbers(max)));
  fc.assert(
    fc.property(pair, (texts) => assertRebuilds(...texts)),
    { seed: 2, numRuns: 12 },
  );
});

test("30,000 lines against 30,000 others give a short diff with both sides and what is left out", () => {
  for (const other of [(n) => `new ${n}`, (n) => `old ${29_999 - n}`]) {
    const diff = shown(
      lines(30_000, (n) => `old ${n}`),
      lines(30_000, other),
    );
    assert.ok(diff.split("\n").length < 250);
    assert.match(diff, /- old 0\n.*⋮ 29,9\d\d more removed lines\n.*\+ (new|old) \d+\n.*⋮ 29,9\d\d more added lines/s);
  }
});

test("30,000 lines with 500 scattered changes still get a line-by-line diff", () => {
  for (const line of [(n) => `line ${n}`, (n) => `line ${n % 7}`]) {
    const edits = [(n) => `changed ${n}`, (n) => `${line(n)}\nadded ${n}`];
    const [before, after] = [
      lines(30_000, line),
      lines(30_000, (n) => (n % 60 === 30 ? edits[n % 120 === 30 ? 0 : 1](n) : line(n))),
    ];
    assert.deepEqual(countLines(diffLines(before, after)), [250, 500]);
    assert.match(shown(before, after), /31 │ - line \d+\n +31 │ \+ changed 30\n.*⋮ 4\d\d more changes$/s);
  }
});

test("a 200 KB line shows where it differs, and says if it differs further on", () => {
  const half = "word ".repeat(20_000);
  const one = shown(`${half}left ${half}.`, `${half}right ${half}.`);
  assert.match(one, /^1 │ - ….*word left word.*…\n +│ +\^{4}\n1 │ \+ ….*word right word.*…\n +│ +\^{5}$/);
  const two = shown(`a ${half}${half}a`, `b ${half}${half}b`);
  assert.match(two, /⋮ 199,763 more removed characters\n.*⋮ 199,763 more added characters$/s);
  assert.ok(one.length + two.length < 2000);
  assert.doesNotMatch(
    shown(`${"𝒳".repeat(500)}x.${"𝒳".repeat(500)}`, `${"𝒳".repeat(500)}xy.${"𝒳".repeat(500)}`),
    /U\+/,
  );
});

test("for reading, a long line shows each of its changes and little between them", () => {
  const line = (word) =>
    Array(3)
      .fill(word)
      .join(" same".repeat(200) + " ");
  const diff = shown(line("left"), line("right"), READING_LIMITS);
  assert.deepEqual([diff.match(/left/g).length, diff.match(/right/g).length, diff.match(/ … /g).length], [3, 3, 4]);
  assert.ok(shown(null, line("new"), READING_LIMITS).endsWith(line("new")));
  assert.ok(shown("a".repeat(900), "b".repeat(900), READING_LIMITS).endsWith("b".repeat(900)));
});

test("every difference can be seen, and no control character is left", () => {
  assert.equal(shown(null, "\x1b[2Jok\tyes\nnext"), "1 │ + ␛[2Jok→yes\n2 │ + next");
  const texts = [
    "p\nq",
    "p\rq",
    "p\r\nq",
    "done",
    " done",
    "done ",
    "done\xa0",
    "done\n",
    "done\n\n",
    "",
    "\x9b\u202e",
  ];
  for (const before of texts) {
    const diffs = texts.map((after) => shown(before, after));
    assert.equal(new Set(diffs).size, texts.length);
    assert.doesNotMatch(diffs.join(""), /[\0-\t\v-\x1f\x7f-\xa0\u202e]| $/m);
  }
});

test("the changed words are marked against the line that they were changed from", () => {
  assert.deepEqual(marks("plan: free", "age: 3\nplan: pro"), ["free", "", "pro"]);
  assert.deepEqual(marks("age: 3\nplan: free\nzip: 1", "plan: pro"), ["", "free", "", "pro"]);
});

test("under Jest the diff of a stack trace is whole", async () => {
  const stack = [
    "Error: lost",
    "    at run (/app/job.js:3:9)",
    "    at Object.<anonymous> (node:internal/main:1:1)",
    "at x.js:1:2",
  ];
  const call = `test("stack", () => assertSnapshot(${JSON.stringify(stack.join("\n"))}, "stack"));`;
  await using project = await tempProject({ "a.test.js": script(call) });
  const { output } = await project.runner("jest");
  for (const [index, line] of stack.entries()) assert.ok(output.includes(`${index + 1} │ + ${line}\n`), output);
});
