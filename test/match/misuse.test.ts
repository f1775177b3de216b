// Ways in which an assertion could pass without meaning to.
import assert from "node:assert/strict";
import { test } from "node:test";
import * as t from "test-better";
import { assertSnapshot, check, contains, eq, like, not, verify } from "test-better";
import { failureOf } from "./failure";

const promise = Promise.resolve(1);
function* numbers() {
  yield* [1, 2];
}

test("a wrong call is refused, and says what to write", () => {
  const cyclic: Record<string, unknown> = {};
  cyclic.self = cyclic;
  const calls = [
    () => check(1).violates(t.isString),
    () => check(() => 1).violates(t.throws),
    () => check(1).satisfies(),
    () => check(1).satisfies(1, 2),
    () => check(1, eq(2)),
    () => check(Promise.reject(new Error("unseen"))).violates(1),
    () => check(promise).satisfies(eq(promise)),
    () => check(promise).some(),
    () => check(promise).map(String),
    () => check(promise).at(".length"),
    () => check(1).resolves(),
    () => check(async () => 1).rejects(),
    () => check(promise).rejects(Error, /message/),
    () => check(promise).completesWithin(-1),
    () => check({}).at("user.name"),
    () => t.orFail(promise),
    () => t.context(() => 1),
    () => t.soft(),
    () => eq(1, 2),
    () => t.isTrue(false),
    () => t.exists("file.txt"),
    () => not(t.isString),
    () => t.isNull().or(t.isString),
    () => t.optional(),
    () => t.allOf(),
    () => t.anyOf([1, 2]),
    () => t.oneOf([1], [2]),
    () => t.containsAll(),
    () => t.containsAll(undefined),
    () => t.subsetOf(promise),
    () => t.gt(1, 2),
    () => t.containsString("a", "b"),
    () => t.isSorted(".age", "descending"),
    () => t.isString().and(/a/, /b/),
    () => check([1]).some(t.gt(5)),
    () => check({ a: 1 }).at(".a", 2),
    () => check(1).map(String, "2"),
    () => check(promise).completesWithin(1000, 2),
    () => t.orFail(1, eq(2)),
    () => t.soft(numbers),
    () => t.eventually(numbers),
    () => contains(1, 2),
    () => t.throws(TypeError, /message/),
    () => t.lt(Number.NaN),
    () => t.between(5, 1),
    () => t.closeTo(1, -1),
    () => t.startsWith(undefined),
    () => t.matchesRegex("("),
    () => t.hasMessage(404),
    () => t.hasLength("2"),
    () => t.hasEntry("a"),
    () => t.hasPaths([]),
    () => t.field(".a"),
    () => t.instanceOf("Date"),
    () => t.pointwise((x) => x > 1, [1]),
    () => like(Error),
    () => like({ a: t.rest }),
    () => t.elementsAre([1, t.rest]),
    () => like(cyclic),
    () => t.predicate((n) => n > 1),
    () => t.defineMatcher({ expects: "even" }),
  ];
  const lines = calls.map((call) => {
    const error = failureOf(call);
    assert.deepEqual([error.kind, error.location?.file.endsWith("misuse.test.ts")], ["usage", true], String(call));
    return error.summary.replace(/Invalid regular.*/, "…");
  });
  assertSnapshot(lines.join("\n"), "refusals");
  assert.equal(verify(1, t.isString).error?.kind, "usage");
});

test("these fail, and so do their negations", () => {
  const unreadable = Object.defineProperty({}, "a", { enumerable: true, get: () => assert.fail("no") });
  const broken = (function* () {
    yield 1;
    throw new Error("cut off");
  })();
  class Secret {
    #value = 1;
    reveal() {
      return this.#value;
    }
  }
  const deep = Array.from({ length: 1100 }).reduce((next) => ({ next }), { password: "x" });
  const cases: Array<[unknown, t.Matcher<never>, RegExp]> = [
    [{ a: "x" }, like({ a: t.isString }), /Call it if it makes one/],
    [{ a: "x" }, eq({ a: t.isString }), /call it/],
    [["x"], contains(t.isString), /Call it/],
    [{ a: promise }, like({ a: 1 }), /await it/],
    [{ a: promise }, eq({ a: 1 }), /await it/],
    [{ a: promise }, like({ a: t.some() }), /await it/],
    [{ a: promise }, t.field(".a.b", t.none()), /await it/],
    [1, eq(promise), /expected value is a promise/],
    [1, t.same(promise), /expected value is a promise/],
    [[promise], contains(1), /await it/],
    [[promise], t.supersetOf([1]), /await it/],
    [[1], t.subsetOf([promise]), /await it/],
    [[promise, Promise.resolve(1)], t.isUnique(), /await it/],
    [1, t.predicate("slow", async () => false), /returned a promise/],
    [1, t.predicate("sloppy", () => undefined), /must return true or false/],
    [1, t.having(async () => 2, 1), /await it/],
    [1, t.allOf({ describe: () => "odd", match: () => ({}) }), /must return true or false/],
    [async () => assert.fail("late"), t.throws(), /returned a promise/],
    [numbers, t.throws(), /generator/],
    [JSON.parse, t.throws(), /wrap the call/],
    [class {}, t.throws(), /wrap the call/],
    [() => assert.fail("x"), t.throws(t.containsString("y")), /hasMessage/],
    ["hello", contains("ell"), /containsString/],
    ["hello", contains(/ell/), /containsString/],
    [new Map([["a", 1]]), contains("a"), /hasKey/],
    [new Set(["a"]), t.hasKey("a"), /needs a Map or an object/],
    [new Map([["a", 1]]), like({ a: 1 }), /needs an object with fields/],
    [new Date(0), t.exactly({}), /needs an object with fields/],
    [(async function* () {})(), t.isEmpty(), /for await/],
    [broken, t.isNotEmpty(), /cut off/],
    [{ name: "Ada" }, t.field(".nmae", "Ada"), /did you mean .name/],
    [{ rows: [] }, t.field(".rows[].id", 1), /picks nothing/],
    [{}, like({ a: t.gt(1) }), /missing/],
    [unreadable, eq({ a: 1 }), /getter/],
    [unreadable, t.field(".*", t.isObject()), /getter/],
    [[1, 2], eq([1, t.rest]), /only in an array inside like/],
    [[1, 2, 3], eq([1, t.rest]), /only in an array inside like/],
    [new Secret(), eq(new Secret()), /cannot be read/],
    [{ body: new Blob(["a"]) }, eq({ body: new Blob(["a"]) }), /cannot be read/],
    [[new Secret()], t.supersetOf([new Secret()]), /cannot be read/],
    [[new Secret(), new Secret()], t.isUnique(), /cannot be read/],
    [new WeakMap([[promise, 1]]), t.hasKey(promise), /needs a Map or an object/],
    [[{ password: "x" }], t.field(".password", t.nothing()), /not an array/],
    ['{"password":"x"}', t.field(".password", t.nothing()), /not a string/],
    [deep, t.field(".**.password", t.nothing()), /too deep/],
    [[2, 1], t.isSorted((a, b) => a > b), /must return a number/],
  ];
  for (const [index, [value, matcher, reason]] of cases.entries()) {
    for (const each of [matcher, not(matcher), not(not(matcher))]) {
      assert.match(verify(value, each).error?.message ?? "it passed", reason, `case ${index}: ${each}`);
    }
  }
});

test("a guard decides what a later matcher could not", () => {
  check(5).violates(t.isString().and(t.startsWith("a")));
  check({ kind: "b" }).violates(like({ kind: "a", size: t.gt(1) }));
  check({ body: new Blob([]), id: 1 }).violates({ body: new Blob([]), id: 2 });
  check([null, "a"]).satisfies(contains(t.startsWith("a")));
});

test("an iterator is read once, and every matcher sees all of it", () => {
  check(numbers())
    .satisfies(t.hasLength(2))
    .satisfies(contains(1))
    .satisfies(t.elementsAre([1, 2]));
  failureOf(() => check(numbers()).satisfies(contains(2)).violates(contains(1)));
  assert.match(failureOf(() => check(numbers()).satisfies(t.isEmpty())).message, /actual: Iterator \[1, 2\]/);
  const queue = (items: number[]) => ({
    *[Symbol.iterator]() {
      while (items.length > 0) yield items.shift();
    },
  });
  failureOf(() => check(queue([1, 2])).satisfies(t.allOf(contains(2), not(contains(1)))));
  const matcher = t.elementsAre(numbers());
  check([1, 2]).satisfies(matcher).satisfies(matcher);
});

test("an iterator that never ends is a failure", () => {
  const endless = { [Symbol.iterator]: () => ({ next: () => ({ value: 0, done: false }) }) };
  assert.match(failureOf(() => check(endless).violates(contains(1))).message, /does it end/);
});

test("a collection that changes is read again", () => {
  const seen = new Set<number>();
  const subject = check(seen).satisfies(t.allOf(t.isEmpty(), t.hasLength(0)));
  seen.add(1);
  failureOf(() => subject.satisfies(t.allOf(t.isEmpty(), t.hasLength(0))));
});

test("an empty pattern matches only an empty value inside another, and any on its own", () => {
  for (const [empty, full] of [
    [{}, { a: 1 }],
    [[], [1]],
    [new Map(), new Map([[1, 1]])],
    [new Set(), new Set([1])],
  ]) {
    check({ errors: empty }).satisfies(like({ errors: empty }));
    check({ errors: full }).violates(like({ errors: empty }));
    check(full).satisfies(like(empty).or(t.isArray())).violates(t.exactly(empty));
  }
});

test("a list can be given as its items", () => {
  check([1, 2])
    .satisfies(t.elementsAre(1, t.gt(1)))
    .satisfies(t.containsAll(2))
    .violates(t.unorderedElementsAre(2, 2))
    .satisfies(t.allOf([contains(1), contains(2)]))
    .violates(t.allOf([contains(1), contains(3)]));
  check("ab").satisfies(t.oneOf("ab", "c")).violates(t.oneOf("abc"));
  check({ a: 1, b: 2 }).satisfies(t.hasPaths(".a")).satisfies(t.hasOnlyPaths(".a", ".b"));
  check([2, 3]).satisfies(t.elementsAre([1, 2].map(t.gt)));
});

test("one name is a selector without its dot", () => {
  check({ id: 1 }).satisfies(t.field("id", 1)).violates(t.hasPaths("name")).at("id").satisfies(1);
});

test("the errors inside an AggregateError are shown", () => {
  const cause = new AggregateError([new Error("one"), new Error("two")]);
  const { message } = failureOf(() => t.context("connecting", () => assert.fail(new Error("failed", { cause }))));
  assert.match(message, /caused by AggregateError\n.*Error: one\n.*Error: two\n/);
});

test("a selector sees each entry of a repeated key, and the elements of an iterator", () => {
  check(new URLSearchParams("a=1&a=2")).violates(t.field(".*", "1")).violates(t.field(".*", "2"));
  check([{ password: "x" }].values()).violates(t.field("[].password", t.nothing()));
});

test("patterns of plain data find their partners without trying each element", () => {
  let reads = 0;
  const rows = Array.from({ length: 300 }, (_, id) => ({ id }));
  const counted = rows.map((row) => new Proxy(row, { get: (_, key) => ++reads && row[key] }));
  check(new Set(counted)).satisfies(t.exactly(new Set(rows.toReversed())));
  assert.ok(reads < 30 * rows.length, `${reads} reads`);
});

test("holes are elements, a global RegExp keeps no state, and inherited keys are seen", () => {
  check([, 1]).violates(t.every(t.isNumber()));
  const global = /a/g;
  check(["a", "a", "a"]).satisfies(t.every(global));
  class Account {
    get password() {
      return "x";
    }
  }
  check(new Account()).satisfies(t.hasKey("password")).violates(t.hasKey("toString"));
  check({ 1: "a" }).satisfies(t.hasKey(1));
  check(new Headers({ etag: "1" })).satisfies(t.hasEntry("ETag", "1"));
});
