// Which changes are one decision. Whoever presses g has read only one of them, so nothing else may be swept in.
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { Approvals } from "../../src/changes/approvals";
import { viewOf } from "../../src/changes/group-view";
import { Grouping } from "../../src/changes/grouping";
import { planDecisions as groupsOf } from "../../src/changes/groups";
import { replacementsBetween } from "../../src/changes/replacements";
import { changeOf, headlineOf } from "./made-changes";

const SEEDED = { seed: 14, numRuns: 500 };

const changeKey = (change) => new Grouping([change]).keyOf(change, new Approvals());
const headlines = (...pairs: string[][]) => groupsOf(pairs.map(([old, text]) => changeOf(old, text))).map(headlineOf);

test("the same words make one group, wherever and however often they are replaced", () => {
  for (const [headline, ...pairs] of [
    ["open → begin", ["a(open)", "a(begin)"], ["x\n  open open\ny.open", "x\n  begin begin\ny.begin"]],
    ["free → pro", ["- free\n- pro\n- free\n- pro", "- pro\n- pro\n- pro\n- pro"], ["plan: free", "plan: pro"]],
    ["Unable to → Could not", ["Unable to see", "Could not see"], ["[x] Unable to go", "[x] Could not go"]],
    ["a → x, b → y", ["a b", "x y"], ["a(b)", "x(y)"]],
    ['";" removed', ["a;\nb;", "a\nb"], ["c(1);d", "c(1)d"]],
    ['", z" added', ["f(a)", "f(a, z)"], ["g(b, 2) {", "g(b, 2, z) {"]],
    ["count: 1 → 2", ["count: 1", "count: 2"], ['{ "id": 7, "count": 1 }', '{ "id": 7, "count": 2 }']],
    ["on: true added", ["a: 1", "a: 1\non: true"], ["b:\n  c: 1\nd: 1", "b:\n  c: 1\n  on: true\nd: 1"]],
    ["größe → 大きさ", ["größe: 1", "大きさ: 1"], ["(größe)", "(大きさ)"]],
    ['" " added', ["a", "a "], ["b\nc", "b \nc "]],
    ["a → w, b → x, c → y and 1 more edit", ["a.b.c.d", "w.x.y.z"], ["d,c,b,a", "z,y,x,w"]],
    ['x → "␛[2J"', ["(x)", "(\x1b[2J)"], ["<x>", "<\x1b[2J>"]],
  ] as Array<[string, ...string[][]]>) {
    assert.deepEqual(headlines(...pairs), [`${headline}, in 2 snapshots`]);
  }
});

test("a bare value is one change only under one key", () => {
  const places = [
    "retries: @",
    "price: @",
    "max size: @",
    "min size: @",
    "a: !bigint @",
    "b: !bigint @",
    "ports:\n  - @",
    "ids:\n  - @",
    "tags:\n- @",
    "keys:\n- @",
    '"200": @',
    '"404": @',
    '<td colspan="@">',
    '<td rowspan="@">',
    '<b\n  id="x"\n>\n  @\n</b>',
    '<i\n  id="x"\n>\n  @\n</i>',
    `xs:\n${"  - 7\n".repeat(3000)}  - @`,
    `ys:\n${"  - 7\n".repeat(3000)}  - @`,
    "found @ errors",
    "found @ files",
    'message: "tried @"',
    'message: "expected @"',
  ];
  for (const [from, to] of [
    ["1", "2"],
    ["5", "-5"],
    ["1.5", "1.25"],
    ["10px", "12px"],
    ["true", "false"],
    ["null", "0"],
    ["1", "1\n  - 3"],
  ]) {
    const chosen = to.includes("\n") ? places.slice(6, 8) : places;
    const pairs = chosen.map((place) => [place.replace("@", from), place.replace("@", to)]);
    assert.deepEqual(
      groupsOf([...pairs, ...pairs].map(([old, text]) => changeOf(old, text))).map(({ changes }) => changes.length),
      chosen.map(() => 2),
      `${from} → ${to}`,
    );
  }
});

test("other orders, depths, blanks, warnings and bytes stand apart", () => {
  for (const [one, other] of [
    [changeOf("a\nb\nc", "b\na\nc"), changeOf("a\nb\nc", "b\nc\na")],
    [changeOf("a b", "b a"), changeOf("a b a", "b a b")],
    [changeOf("a", "a\nx\ny"), changeOf("a", "a\ny\nx")],
    [changeOf("a\nb", "a\nx\nb"), changeOf("a\nb", "a\n  x\nb")],
    [changeOf("a:b", "a: b"), changeOf("a:b", "a: b ")],
    [changeOf("a\nb", "a\n\nb"), changeOf("a\nb", "a\n\nb\n")],
    [changeOf("a", "b"), changeOf("a", "b", { warnings: ["look"] })],
    [changeOf(null, "a"), changeOf(null, "a\na")],
    [changeOf("AAAA", "AAAB", { format: "bytes" }), changeOf("AAAA+AAA", "AAAB+AAA", { format: "bytes" })],
    [changeOf("a", "b", { status: "conflict" }), changeOf("a", "b", { status: "conflict" })],
  ]) {
    assert.notEqual(changeKey(one), changeKey(other), JSON.stringify([one, other]));
  }
});

test("distinct lines are counted over the group, and groups that share an edit follow each other", () => {
  const groups = groupsOf([
    changeOf("u", "v"),
    changeOf("u.", "v."),
    changeOf("old, 1 day", "new, 1 year"),
    changeOf("f(old)\n  f(old)", "f(new)\n  f(new)"),
    changeOf("g(old)\nf(old)", "g(new)\nf(new)"),
    changeOf("g(old)", "g(new)"),
  ]);
  assert.deepEqual(groups.map(headlineOf), [
    "old → new, in 3 snapshots",
    "day → year, in 1 snapshot",
    "u → v, in 2 snapshots",
  ]);
  assert.deepEqual(viewOf(groups[0]).lines, [
    { lines: [["f(old)"], ["f(new)"]], count: 3 },
    { lines: [["g(old)"], ["g(new)"]], count: 2 },
  ]);
});

const piece = fc.constantFrom(
  "old",
  "old",
  "a",
  "b",
  "key",
  "1",
  "2",
  "true",
  " ",
  " ",
  "  ",
  ", ",
  ": ",
  "(",
  ")",
  "-",
);
const lineOf = (pieces: string[]) => pieces.join("").replace(/(?<=\w)(?=old)|(?<=old)(?=\w)/g, ".");
const line = fc.array(piece, { maxLength: 8 }).map(lineOf);
const text = fc.array(line, { minLength: 1, maxLength: 7 }).map((lines) => lines.join("\n"));
const holdingOld = text.filter((each) => each.includes("old"));
const rename = (each: string) => each.replaceAll("old", "new");
const RENAME = changeKey(changeOf("old", "new"));

test("the replacements of a line give exactly the new line", () => {
  const anyLine = fc.oneof(line, fc.string({ unit: "binary" }));
  const check = (old: string, next: string) => {
    const rebuilt = replacementsBetween(old, next).reduceRight((all, { from, to, at }) => {
      assert.equal(old.slice(at, at + from.length), from);
      return all.slice(0, at) + to + all.slice(at + from.length);
    }, old);
    assert.equal(rebuilt, next);
  };
  fc.assert(fc.property(anyLine, anyLine, check), SEEDED);
});

test("a rename is one change in any text", () => {
  fc.assert(
    fc.property(holdingOld, (old) => changeKey(changeOf(old, rename(old))) === RENAME),
    SEEDED,
  );
});

/** One small further change: a character or a line that comes or goes, or two lines or words that trade places. */
const furtherChange = fc
  .tuple(fc.nat(), fc.nat(), fc.constantFrom(" ", "\t", "\n", "\r", "\xa0", "x", "0", ";"), fc.nat(5))
  .map(([one, other, character, kind]) => (each: string) => {
    const parts = each.split([/(?:)/, /(?:)/, /(?<=\n)/, /(?<=\n)/, /(\n)/, /\b/][kind]);
    const [a, b] = [one % parts.length, other % parts.length];
    if (kind === 0) parts.splice(one % (parts.length + 1), 0, character);
    else if (kind < 3) parts.splice(a, 1);
    else if (kind === 3) parts.splice(a, 0, parts[b]);
    else [parts[a], parts[b]] = [parts[b], parts[a]];
    return parts.join("");
  });

test("a snapshot with any further change is never in the group of a rename", () => {
  const check = (old: string, change: (each: string) => string) => {
    const next = change(rename(old));
    fc.pre(next !== rename(old));
    assert.notEqual(changeKey(changeOf(old, next)), RENAME);
  };
  fc.assert(fc.property(holdingOld, furtherChange, check), { ...SEEDED, numRuns: 3000 });
});

test("nor in the group of a removal, a new line or a new value", () => {
  const edits = fc.constantFrom(
    (each: string) => [`${each}#`, each],
    (each: string) => [`top\n${each}`, `top\nadded: yes\n${each}`],
    (each: string) => [`size: 8\n${each}`, `size: 9\n${each}`],
  );
  const check = (each: string, edit, change) => {
    const [old, next] = edit(each);
    const further = edit(change(each))[1];
    fc.pre(further !== next);
    assert.notEqual(changeKey(changeOf(old, further)), changeKey(changeOf(old, next)));
  };
  fc.assert(fc.property(text, edits, furtherChange, check), { ...SEEDED, numRuns: 3000 });
});

test("a rewrite of a large text groups only with its like", () => {
  const lines = (word: string) => Array.from({ length: 5000 }, (_, n) => `${word}${n} ${"x ".repeat(20)}`).join("\n");
  const pair = [lines("a"), lines("b")];
  assert.deepEqual(headlines(pair, pair, [pair[0], `${pair[1]} `]), [
    "a rewrite of 5,000 lines, in 2 snapshots",
    "a rewrite of 5,000 lines, in 1 snapshot",
  ]);
});
