// People copy a path out of a failure into `redact`, so each has to work as a selector.
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { atPaths, changedPaths } from "../../src/failure/changed-paths";
import { diffLines } from "../../src/failure/line-diff";
import { select } from "../../src/redact/select";
import { parseSelector } from "../../src/redact/selector";
import { buildTree } from "../../src/value/build";
import { printTree } from "../../src/value/print";

const FORMATS = ["yaml", "debug"] as const;

function pathsBetween(make: (leaf: string) => unknown, format) {
  const [before, after] = ["old", "new"].map((leaf) => printTree(buildTree(make(leaf)), format, { maxSize: 1e9 }));
  return changedPaths(diffLines(before, after), format);
}

/** Ways to hold a value, each with the path to it. */
const HOLDERS: Array<[hold: (value) => unknown, path: string]> = [
  [(value) => ({ first: 1, a: value }), ".a"],
  [(value) => ({ "a: b, c": value }), '["a: b, c"]'],
  [(value) => ["x, y", { a: [1] }, value], "[2]"],
  [(value) => [1, , , value], "[3]"],
  [(value) => Object.assign([1, 2], { extra: value }), ".extra"],
  [(value) => new Set([1, value]), "[1]"],
  [(value) => ({ [Symbol("s")]: value }), '["Symbol(s)"]'],
  [(value) => new Map<unknown, unknown>([[{ k: 1 }, { a: 1 }]]).set(-1.5, value), '["-1.5"]'],
  [(value) => new Map<unknown, unknown>([[1, 1]]).set("1", 2).set("b", value), ".b"],
  [(value) => new Map([[7n, value]]), ".7"],
  [(value) => new Map([[new Date(0), value]]), '["1970-01-01T00:00:00.000Z"]'],
  [(value) => Object.assign(new Map([["a", 1]]), { b: value }), ".b"],
  [(value) => Object.assign(function f() {}, { a: value }), ".a"],
  [(value) => ({ a: new Uint8Array(40), b: "two\nlines", c: value }), ".c"],
];

test("a path leads to the value that changed, through every kind of container", () => {
  const property = fc.property(fc.array(fc.constantFrom(...HOLDERS), { minLength: 1, maxLength: 5 }), (holders) => {
    const make = (leaf: string) => holders.reduceRight((value: unknown, [hold]) => hold(value), leaf);
    const path = holders.map(([, step]) => step).join("");
    for (const format of FORMATS) assert.deepEqual(pathsBetween(make, format), [path], format);
    assert.deepEqual(
      select(buildTree(make("new")), parseSelector(path)).map(({ node }) => node),
      ["new"],
    );
  });
  fc.assert(property, { seed: 24, numRuns: 300 });
});

test("a repeated header is named by its key, and what no selector names by its container", () => {
  const cases: Array<[(leaf: string) => unknown, string]> = [
    [
      (leaf) => ({
        headers: new Headers([
          ["set-cookie", leaf],
          ["set-cookie", "b"],
        ]),
      }),
      ".headers.set-cookie",
    ],
    [(leaf) => ({ query: new URLSearchParams(`a=1&a=${leaf}`) }), ".query.a"],
    [(leaf) => ({ map: new Map([[{ id: 1 }, { name: leaf }]]) }), ".map"],
    [(leaf) => ({ bytes: Uint8Array.from(Buffer.from(leaf.repeat(20))) }), ".bytes"],
  ];
  for (const [make, path] of cases) for (const format of FORMATS) assert.deepEqual(pathsBetween(make, format), [path]);
});

test("a path that is shortened is still a selector", () => {
  for (const keys of [Array(30).fill("level"), ["a", "k".repeat(200), "b"], Array(9).fill('a "quoted.key" [1]')]) {
    const make = (leaf: string) => keys.reduceRight((value, key) => ({ [key]: value }), leaf);
    const printed = atPaths(pathsBetween(make, "yaml")).replace(" at ", "");
    assert.ok(printed.length <= 80, printed);
    assert.ok(
      select(buildTree(make("new")), parseSelector(printed)).some(({ node }) => node === "new"),
      printed,
    );
  }
});

test("[*] gets a pointer to []", () => {
  assert.throws(() => parseSelector(".users[*].id"), /Every element is written \[\]/);
});
