import assert from "node:assert/strict";
import { test } from "node:test";
import { isDeepStrictEqual } from "node:util";
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import * as t from "test-better";
import { check, eq, not, verify } from "test-better";
import { anyValue } from "../value/arbitraries";
import { textOf } from "../value/text-of";
import { examples, folder, NO_SUCH_VALUE } from "./examples";
import "./failure";

process.chdir(folder);
const seed = 20261221;
const all = Object.values(examples).flatMap(Object.values);
const values = all.flatMap(([, ...each]) => each).filter((value) => value !== NO_SUCH_VALUE);

type Truth = boolean | undefined;

/** `undefined` where the question does not apply. */
function truth(value: unknown, matcher: t.Matcher<never>): Truth {
  const verdict = matcher.match(value as never);
  return typeof verdict === "boolean" ? verdict : verdict.undecided ? undefined : false;
}

const inverse = (each: Truth) => (each === undefined ? undefined : !each);
const or = (each: Truth[]) => (each.includes(true) ? true : each.includes(undefined) ? undefined : false);
const and = (each: Truth[]) => inverse(or(each.map(inverse)));

const anyMatcher = fc.letrec<{ matcher: t.Matcher<never> }>((tie) => ({
  matcher: fc.oneof(
    { maxDepth: 2 },
    { weight: 3, arbitrary: fc.constantFrom(...all).map(([make]) => make()) },
    fc
      .tuple(fc.constantFrom(not, t.some, t.optional, t.every, t.contains, t.hasValue), tie("matcher"))
      .map(([f, m]) => f(m)),
    fc.tuple(fc.constantFrom(t.allOf, t.anyOf), tie("matcher"), tie("matcher")).map(([f, a, b]) => f(a, b)),
  ),
})).matcher;
const someValue = fc.oneof(
  fc.constantFrom(...values),
  anyValue,
  fc.array(fc.constantFrom(...values), { maxLength: 2 }),
);

test("not inverts on values of the right kind, and passes no other", () => {
  for (const [make] of all) {
    for (const value of values) assert.equal(truth(value, not(make())), inverse(truth(value, make())));
  }
  fc.assert(
    fc.property(someValue, anyMatcher, anyMatcher, (value, a, b) => {
      const [first, second] = [truth(value, a), truth(value, b)];
      assert.equal(truth(value, not(a)), inverse(first));
      assert.equal(truth(value, t.allOf(a, b)), and([first, second]));
      assert.equal(truth(value, t.anyOf(a, b)), or([first, second]));
      assert.equal(not(a).describe(true), a.describe(false));
      assert.notEqual(a.describe(true), a.describe(false));
    }),
    { seed, numRuns: 3000 },
  );
});

test("verify and check agree, and every failure can be explained", () => {
  fc.assert(
    fc.property(someValue, anyMatcher, (value, matcher) => {
      const { ok, error } = verify(value, matcher);
      assert.equal(ok, truth(value, matcher) === true);
      if (ok) return void check(value).satisfies(matcher);
      assert.ok(error.details.mismatches?.length);
      assert.throws(
        () => check(value).satisfies(matcher),
        (thrown: t.TestError) => isDeepStrictEqual(thrown.details.mismatches, error.details.mismatches),
      );
    }),
    { seed, numRuns: 600 },
  );
});

const element = fc
  .constantFrom<unknown>(0, -0, 1, 2, 3, "a", { n: 1 }, { n: 2 })
  .map((value) => structuredClone(value));
const wanted = fc.oneof(
  element.map((value) => eq(value)),
  fc.constantFrom(t.gt(0), t.gt(1), t.lt(2), t.isNumber(), t.anything(), t.ne(1), t.like({ n: 1 }), eq({ n: t.gt(0) })),
);
const few = <T>(each: fc.Arbitrary<T>) => fc.array(each, { maxLength: 5 });

/** Tries every way to give each row a column of its own. */
function canAssign(rows: Truth[][], used: number[] = []): Truth {
  const [row, ...others] = rows;
  if (row === undefined) return true;
  return or(
    row.map(
      (cell, column) => cell !== false && !used.includes(column) && and([cell, canAssign(others, [...used, column])]),
    ),
  );
}

test("unordered matching agrees with brute force", () => {
  fc.assert(
    fc.property(few(element), few(wanted), (elements, matchers) => {
      const byMatcher = matchers.map((matcher) => elements.map((each) => truth(each, matcher)));
      const byElement = elements.map((each) => matchers.map((matcher) => truth(each, matcher)));
      const fits = elements.length === matchers.length;
      assert.equal(truth(elements, t.unorderedElementsAre(matchers)), fits && canAssign(byMatcher));
      assert.equal(truth(elements, t.containsEach(matchers)), canAssign(byMatcher));
      assert.equal(truth(elements, t.isContainedIn(matchers)), canAssign(byElement));
      assert.equal(truth(elements, t.supersetOf(matchers)), and(byMatcher.map(or)));
      assert.equal(truth(elements, t.subsetOf(matchers)), and(byElement.map(or)));
    }),
    { seed, numRuns: 4000 },
  );
});

test("pairing finds a partner for all wherever there is one", () => {
  const graph = fc.array(fc.uniqueArray(fc.nat(6), { minLength: 1, maxLength: 3 }), { minLength: 7, maxLength: 7 });
  fc.assert(
    fc.property(graph, (edges) => {
      const elements = [...edges.keys()];
      const expected = canAssign(edges.map((choices) => elements.map((each) => choices.includes(each))));
      const matchers = edges.map((choices) => (choices.length === 1 ? choices[0] : t.oneOf(choices)));
      assert.equal(truth(elements, t.unorderedElementsAre(matchers)), expected);
    }),
    { seed, numRuns: 2000 },
  );
});

test("an array pattern with rest agrees with a regular expression", () => {
  fc.assert(
    fc.property(
      fc.array(fc.constantFrom("a", "b"), { maxLength: 6 }),
      few(fc.constantFrom("a", "b", ".*")),
      (list, parts) => {
        const pattern = parts.map((part) => (part === ".*" ? t.rest : part));
        assert.equal(truth(list, t.like(pattern)), RegExp(`^${parts.join("")}$`).test(list.join("")));
      },
    ),
    { seed, numRuns: 2000 },
  );
});

test("plain values are hashed: the work on 100,000 elements is linear", () => {
  const size = 100_000;
  const numbers = Array.from({ length: size }, (_, index) => index % 1000);
  check(numbers)
    .satisfies(t.unorderedElementsAre(numbers.toReversed()))
    .violates(t.containsEach(Array(size).fill(0)));
  check(numbers)
    .satisfies(t.subsetOf(numbers))
    .satisfies(t.unorderedElementsAre([t.gt(998), ...numbers.slice(0, -1)]));
  let reads = 0;
  const records = () =>
    Array.from({ length: 10_000 }, (_, id) => ({
      get id() {
        reads++;
        return id;
      },
    }));
  check(records()).satisfies(t.unorderedElementsAre(records().reverse())).satisfies(t.isUnique());
  assert.ok(reads <= 10 * 10_000, `${reads} reads`);
});

const twoValues = fc.oneof(fc.clone(anyValue, 2), fc.tuple(anyValue, anyValue));

test("eq sees every difference that a snapshot sees, and otherwise agrees with isDeepStrictEqual", () => {
  fc.assert(
    fc.property(twoValues, ([a, b]) => {
      const printAlike = textOf([a]) === textOf([b]);
      assert.equal(truth(a, eq(b)), printAlike && isDeepStrictEqual(a, b));
      // Only the order of a Set or Map lets two values print differently that Node calls equal.
      if (!/Set|Map/.test(textOf([a]))) assert.equal(truth(a, eq(b)), isDeepStrictEqual(a, b));
      assert.equal(truth([a], t.containsEach([eq(b)])), truth(a, eq(b)));
    }),
    { seed, numRuns: 4000 },
  );
});

test("eq sees what little there can be between two plain values", () => {
  const hidden = Object.defineProperty({ b: 1 }, "a", { value: 1 });
  const pairs = [
    [{ n: 0 }, { n: -0 }],
    [{ a: undefined }, { b: undefined }],
    [{ a: 1 }, hidden],
    [[undefined], [,]],
    [[1], Object.assign([1], { extra: 1 })],
    [[1, undefined], Object.assign([1, ,], { extra: 1 })],
    [{}, { [Symbol.for("s")]: 1 }],
    [[], Object.create(Array.prototype)],
    [new Date(0), Object.assign(new Date(0), { zone: "UTC" })],
  ];
  for (const [a, b] of pairs) {
    assert.deepEqual([truth(a, eq(b)), truth(b, eq(a))], [false, false]);
    assert.throws(() => check(a).satisfies(eq(b)));
  }
  check({ a: 1, b: Number.NaN }).satisfies(eq({ b: Number.NaN, a: 1 }));
});

test("a value matches a copy of itself as a pattern", () => {
  fc.assert(
    fc.property(fc.clone(anyValue, 2), ([a, b]) => {
      check([a])
        .satisfies(t.like([b]))
        .satisfies(t.exactly([b]));
    }),
    { seed, numRuns: 1000 },
  );
});

test("eq tells apart what prints alike", () => {
  class User {
    team = { members: [this] };
    constructor(readonly password: string) {}
    toJSON() {
      return "user";
    }
  }
  class Secret {
    #value: number;
    constructor(value: number) {
      this.#value = value;
    }
    reveal() {
      return this.#value;
    }
  }
  const { createElement } = require("react");
  const nested = (leaf: number) => Array.from({ length: 1100 }).reduce((inner) => [inner], leaf);
  const makers: Array<(n: number) => unknown> = [
    (n) => () => n,
    () => Symbol("s"),
    () => ({ [Symbol("s")]: 1 }),
    (n) => new User(String(n)),
    () => new (class Twin {})(),
    (n) => createElement("a", { onClick: () => n }),
    nested,
  ];
  const unreadable: typeof makers = [
    (n) => Promise.resolve(n),
    (n) => [n].values(),
    () => new WeakMap(),
    (n) => new Blob([String(n)]),
    (n) => new Secret(n),
  ];
  for (const make of [...makers, ...unreadable]) {
    const [a, b] = [make(1), make(2)];
    const verdicts = [true, unreadable.includes(make) ? undefined : false];
    assert.deepEqual([truth({ it: a }, eq({ it: a })), truth({ it: a }, eq({ it: b }))], verdicts, String(make));
  }
  check(new User("a")).satisfies(eq(new User("a")));
  check(nested(1)).satisfies(eq(nested(1)));
});

test("eq takes cycles, values from another realm, matchers, and classes named like built-ins", () => {
  const ring = (n: number) => {
    const node: Record<string, unknown> = { n };
    node.next = { node };
    return node;
  };
  check(ring(1))
    .satisfies(eq(ring(1)))
    .violates(eq(ring(2)));
  const source = '({ a: [new Map([[1, new Date(0)]])], e: new TypeError("x") })';
  check(runInNewContext(source)).satisfies(eq({ a: [new Map([[1, new Date(0)]])], e: new TypeError("x") }));
  check(runInNewContext(source).e).satisfies(t.instanceOf(Error)).violates(t.instanceOf(RangeError));
  check({ id: "x" })
    .satisfies(eq({ id: t.isString(), note: t.optional(1) }))
    .violates(eq({ id: t.isNumber() }));
  class Request {
    url = "/";
  }
  check(new Request()).satisfies(eq(new Request()));
});
