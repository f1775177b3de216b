import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { Refusal } from "../../src/base/refusal";
import { select } from "../../src/redact/select";
import { parseSelector } from "../../src/redact/selector";
import { buildTree } from "../../src/value/build";
import { formatPath } from "../../src/value/path";
import { awkwardText } from "../value/arbitraries";

const picked = (value: unknown, selector: string) =>
  select(buildTree(value), parseSelector(selector))
    .map(({ path }) => formatPath(path))
    .join(" ");

test("each form picks what the grammar says", () => {
  const value = {
    a: { b: 1 },
    list: [0, 1, 2, 3],
    map: new Map<unknown, unknown>([
      ["k", 1],
      [7, 2],
    ]),
    set: new Set(["x", "y"]),
  };
  const expected = {
    ".": ".",
    ".a.b": ".a.b",
    "[\"a\"]['b']": ".a.b",
    ".list[2]": ".list[2]",
    ".list[-1]": ".list[3]",
    ".list[4], .list[-5]": "",
    ".list[]": ".list[0] .list[1] .list[2] .list[3]",
    ".list[2:]": ".list[2] .list[3]",
    ".list[:-3]": ".list[0]",
    ".list[1:3]": ".list[1] .list[2]",
    ".set[-1]": ".set[1]",
    ".map.k, .map[7]": ".map.k .map[7]",
    ".a[], .list.length": "",
    ".*": ".a .list .map .set",
    ".*.b": ".a.b",
    ".a.**": ".a .a.b",
    ".**.b": ".a.b",
    ".**.**.a": ".a",
    " .a , .a.b ": ".a .a.b",
  };
  for (const [selector, paths] of Object.entries(expected)) assert.equal(picked(value, selector), paths, selector);
  assert.equal(picked({ b: 1 }, ".**.a.b"), "");
  assert.equal(picked(Object.assign(new Array(5), { 3: "x", index: 1 }), "[-2], .index, [0]"), "[3] .index");
});

test("unusual keys can be selected", () => {
  const value = { _rev: 1, $ref: 1, "x-id": 1, "a.b": 1, 名: 1, '"': 1, "*": 1, "a,b": 1 };
  for (const selector of ["._rev", ".$ref", ".x-id", '["a.b"]', ".名", '["\\""]', '["*"]', '["a,b"]']) {
    assert.equal(picked(value, selector), selector);
  }
});

test("the path of any key is a selector for it", () => {
  fc.assert(
    fc.property(awkwardText, (key) => {
      const path = formatPath([key, 0]);
      assert.equal(
        picked(
          Object.fromEntries([
            [key, [1]],
            [`${key}x`, [2]],
          ]),
          path,
        ),
        path,
      );
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test("a malformed selector is an error with its position", () => {
  const positions = {
    "": 1,
    id: 1,
    ".a.": 4,
    ".a..b": 4,
    ".a[": 4,
    ".a[x]": 4,
    ".a[1": 5,
    '["a]': 2,
    '["\\q"]': 2,
    ".a b": 4,
    ".a,": 4,
    ".***": 4,
    "[1:2:3]": 5,
  };
  for (const [selector, position] of Object.entries(positions)) {
    assert.throws(
      () => parseSelector(selector),
      new RegExp(`malformed selector .* at position ${position}: expected`),
      selector,
    );
  }
});

test("any text gives a selector or that error", () => {
  const piece = fc.constantFrom(".", "*", "[", "]", ":", "-", "1", "a", '"', "'", "\\", ",", " ", "\n", "名", "\ud800");
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 10 }), (pieces) => {
      try {
        assert.ok(parseSelector(pieces.join("")).length > 0);
      } catch (error) {
        assert.ok(error instanceof Refusal && /at position \d+/.test(error.message), String(error));
      }
    }),
    { seed: 2, numRuns: 5000 },
  );
});
