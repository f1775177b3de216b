import assert from "node:assert/strict";
import { test } from "node:test";
import * as t from "test-better";
import { check, exactly, gt, like, rest, verify } from "test-better";

const pathsOf = (value: unknown, matcher: t.Matcher<never>) => verify(value, matcher).error?.details.paths ?? [];

test("like allows extra fields at every depth, and exactly at none", () => {
  const value = { a: { b: 1, c: 2 }, list: [{ d: 3, e: 4 }], f: undefined };
  const pattern = { a: { b: 1 }, list: [{ d: 3 }] };
  assert.deepEqual(pathsOf(value, like(pattern)), []);
  assert.deepEqual(pathsOf(value, exactly(pattern)), [".a.c", ".list[0].e", ".f"]);
  assert.deepEqual(pathsOf(value, exactly({ a: like({ b: 1 }), list: t.anything(), f: undefined })), []);
  assert.deepEqual(pathsOf({ [Symbol("s")]: 1 }, exactly({})), ['["Symbol(s)"]']);
});

test("every mismatching field is reported", () => {
  const keys = Array.from({ length: 30 }, (_, index) => `k${index}`);
  const filled = (value: number) => Object.fromEntries(keys.map((key) => [key, value]));
  assert.deepEqual(
    pathsOf(filled(0), like(filled(1))),
    keys.map((key) => `.${key}`),
  );
});

test("a field must be there, unless its matcher allows for that", () => {
  for (const matcher of [
    t.optional(1),
    t.none(),
    t.nothing(),
    t.anyOf(1, t.none()),
    t.not(t.some()),
    t.not(t.anything()),
  ])
    check({}).satisfies(like({ a: matcher }));
  for (const matcher of [undefined, t.anything(), t.isUndefined(), t.ne(1), t.not(t.none())])
    check({}).violates(like({ a: matcher }));
  check({ a: undefined }).violates(like({ a: t.nothing() }));
  check({ a: [{ b: 1 }] })
    .satisfies(t.field(".**.secret", t.nothing()))
    .violates(t.field(".**.b", t.nothing()));
});

test("a key that starts with a dot is a selector", () => {
  const value = { rows: [{ id: 1 }, { id: 0, x: 1 }, {}], ".env": 1 };
  assert.deepEqual(pathsOf(value, like({ ".rows[].id": gt(0), '.[".env"]': 1 })), [".rows[1].id", ".rows[2].id"]);
  assert.deepEqual(pathsOf({ a: { b: 1, c: 2 }, d: 3, e: 4 }, exactly({ ".a.b": 1, d: 3 })), [".a.c", ".e"]);
  check([1, 2]).satisfies(like({ ".length": 2, ".[-1]": 2 }));
});

test("rest stands for any run of elements", () => {
  for (const value of [
    [1, 5],
    [1, 2, 3, 5],
  ])
    check(value).satisfies(like([1, rest, 5]));
  for (const value of [[1], [5], [1, 5, 6]]) check(value).violates(like([1, rest, 5]));
  check([1])
    .violates(like([1, rest, 1]))
    .violates(like([1, rest, 1, rest]));
  assert.deepEqual(pathsOf([0, 2, 3, 4], like([1, rest, 5])), ["[0]", "[3]"]);
});

test("Maps and Sets are patterns, in any order", () => {
  const map = new Map<unknown, unknown>([
    ["a", { n: 1, m: 2 }],
    [{ id: 1 }, "x"],
    ["b", 2],
  ]);
  check(map).satisfies(
    like(
      new Map<unknown, unknown>([
        [{ id: gt(0) }, /x/],
        ["a", { n: 1 }],
      ]),
    ),
  );
  check(map).satisfies(exactly(new Map([...map].reverse())));
  assert.deepEqual(
    pathsOf(
      map,
      like(
        new Map([
          ["a", { n: 2 }],
          ["c", 1],
        ]),
      ),
    ),
    [".a.n", ".c"],
  );
  assert.deepEqual(
    pathsOf(
      new Map([
        [1, 1],
        [2, 2],
      ]),
      exactly(new Map([[1, 1]])),
    ),
    ["[2]"],
  );
  check(new Set([1, 2]))
    .satisfies(like(new Set([2])))
    .satisfies(exactly(new Set([gt(0), 1])))
    .violates(exactly(new Set([1])));
});

test("with a class the value must be an instance; any other instance in a pattern is compared whole", () => {
  const error = Object.assign(new RangeError("far"), { code: 7 });
  check(error)
    .satisfies(like(Error, { message: "far", code: 7 }))
    .satisfies(like(RangeError, {}));
  check({ message: "far" }).violates(like(Error, { message: "far" }));
  check({ at: new Date(1), pattern: /a/ })
    .violates(like({ at: new Date(0) }))
    .satisfies(like({ pattern: /a/ }));
  check(new URL("https://example.com/a")).satisfies(like({ pathname: "/a" }));
});
