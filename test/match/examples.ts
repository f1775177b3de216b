// Every matcher, with a value that it accepts, one that it refuses, and, if there is one, a value of the wrong kind.
import * as t from "test-better";

type Example = [make: () => t.Matcher<never>, passing: unknown, failing: unknown, wrongKind?: unknown];

class Money {
  constructor(
    readonly cents: number,
    readonly currency = "EUR",
  ) {}
  toString() {
    return `${this.cents / 100} ${this.currency}`;
  }
}

const kept = { id: 1 };
const thrower = (error: unknown) => () => {
  throw error;
};

/** For a matcher that accepts everything, or nothing. */
export const NO_SUCH_VALUE = Symbol("no such value");

/** Paths are relative to this folder. */
export const folder = __dirname;

export const examples: Record<string, Record<string, Example>> = {
  equality: {
    eq: [() => t.eq({ id: 1, tags: ["a"] }), { id: 1, tags: ["a"] }, { id: 2, tags: ["a"], extra: true }],
    ne: [() => t.ne(1), 2, 1],
    same: [() => t.same(kept), kept, { id: 1 }],
    oneOf: [() => t.oneOf([200, 204]), 204, 500],
    anything: [() => t.anything(), null, NO_SUCH_VALUE],
    nothing: [() => t.nothing(), NO_SUCH_VALUE, undefined],
  },
  numbers: {
    lt: [() => t.lt(3), 2, 3, "2"],
    le: [() => t.le(3n), 3, 4n, Number.NaN],
    gt: [() => t.gt(new Date(0)), new Date(1), new Date(0), new Date(Number.NaN)],
    ge: [() => t.ge("b"), "b", "B", null],
    between: [() => t.between(1, 5), 5, 6, undefined],
    closeTo: [() => t.closeTo(1, 0.1), 1.1, 1.25, Number.NaN],
    isNaN: [() => t.isNaN(), Number.NaN, 1, "x"],
    isFinite: [() => t.isFinite(), 1.5, Number.POSITIVE_INFINITY, "1"],
    isInteger: [() => t.isInteger(), 2, 2.5, null],
  },
  kinds: {
    isTrue: [() => t.isTrue(), true, 1],
    isFalse: [() => t.isFalse(), false, 0],
    isNull: [() => t.isNull(), null, undefined],
    isUndefined: [() => t.isUndefined(), undefined, null],
    isString: [() => t.isString(), "", 1],
    isNumber: [() => t.isNumber(), 0, Number.NaN],
    isBoolean: [() => t.isBoolean(), false, "false"],
    isArray: [() => t.isArray(), [], new Set()],
    isObject: [() => t.isObject(), {}, []],
    instanceOf: [() => t.instanceOf(Money), new Money(5), { cents: 5 }],
  },
  optional: {
    some: [() => t.some(t.gt(1)), 2, null, "2"],
    none: [() => t.none(), null, 0],
    optional: [() => t.optional(t.gt(1)), undefined, 1, "2"],
  },
  outcomes: {
    throws: [() => t.throws(RangeError), thrower(new RangeError("too big")), thrower(new TypeError("no")), 5],
    returns: [() => t.returns(1), () => 1, thrower(new Error("no")), async () => 1],
    ok: [() => t.ok(1), { status: "fulfilled", value: 1 }, { ok: true, value: 2 }, { value: 1 }],
    err: [() => t.err(/empty/), { ok: false, error: new Error("is empty") }, { ok: true, value: 1 }, null],
    hasMessage: [() => t.hasMessage("gone"), new Error("gone"), new Error("gone away"), "gone"],
    hasCause: [() => t.hasCause(TypeError), new Error("a", { cause: new TypeError("b") }), new Error("a"), {}],
  },
  strings: {
    containsString: [() => t.containsString("ell"), "hello", "help", ["ell"]],
    startsWith: [() => t.startsWith("he"), "hello", "the", 5],
    endsWith: [() => t.endsWith("lo"), "hello", "low", new Error("hello")],
    matchesRegex: [() => t.matchesRegex(/^\d+$/g), "12", "1.2", 12],
    eqIgnoringCase: [() => t.eqIgnoringCase("Straße"), "STRASSE", "strase", undefined],
    displaysAs: [() => t.displaysAs("4.5 EUR"), new Money(450), new Money(45), Object.create(null)],
  },
  collections: {
    hasLength: [() => t.hasLength(2), new Set([1, 2]), [1, 2, 3], { length: 2 }],
    isEmpty: [() => t.isEmpty(), "", [0], null],
    isNotEmpty: [() => t.isNotEmpty(), [0], new Map(), 5],
    contains: [() => t.contains(t.gt(2)), [1, 3], [1, 2], undefined],
    containsAll: [() => t.containsAll([1, 2, t.lt(2)]), [2, 1], [1, 3], "12"],
    containsInOrder: [() => t.containsInOrder(["a", "c"]), ["a", "b", "c"], ["c", "a"], new Map([["a", "c"]])],
    every: [() => t.every(t.gt(0)), [1, 2], [0, 1, -1], [1, "x"]],
    elementsAre: [() => t.elementsAre(["a", /b/]), ["a", "abc"], ["x", "b", "c"], 5],
    pointwise: [() => t.pointwise(t.lt, [1, 2]), [0, 1], [0, 2], [0, null]],
    isSorted: [() => t.isSorted(), [1, 1, 2], [1, 3, 2], [{}, {}]],
    isUnique: [() => t.isUnique(".id"), [{ id: 1 }, { id: 2 }], [{ id: 1 }, { id: 2 }, { id: 1 }], [{}]],
  },
  unordered: {
    unorderedElementsAre: [() => t.unorderedElementsAre([t.gt(0), 1]), [1, 2], [1, 0, -1], [1, "x"]],
    containsEach: [() => t.containsEach([6, 6]), [6, 1, 6], [6, 1], 6],
    isContainedIn: [() => t.isContainedIn([1, 2, 3]), [3, 1], [1, 1], null],
    subsetOf: [() => t.subsetOf([1, 2]), [1, 1], [1, 3], {}],
    supersetOf: [() => t.supersetOf([1, 1]), [1, 2], [2], true],
  },
  objects: {
    hasKey: [() => t.hasKey("a"), { a: undefined }, new Map([["b", 1]]), ["a"]],
    hasValue: [() => t.hasValue(t.gt(1)), new Map([["a", 2]]), { a: 1 }, { a: "x" }],
    hasEntry: [() => t.hasEntry("a", 1), { a: 1 }, new Map([["a", 2]]), null],
    field: [() => t.field(".rows[].n", t.gt(0)), { rows: [{ n: 1 }] }, { rows: [{ n: 1 }, { n: 0 }] }, { row: [] }],
    having: [() => t.having((it: Money) => it.cents * 2, 10, "double"), new Money(5), new Money(6), null],
    hasPaths: [() => t.hasPaths([".name", ".a.b"]), { name: 1, a: { b: 2 } }, { nmae: 1, a: null }, 5],
    hasOnlyPaths: [() => t.hasOnlyPaths([".a.b"]), { a: { b: [1] } }, { a: { b: 1, c: 2 }, d: {} }, "a"],
  },
  structure: {
    like: [
      () => t.like({ name: /^A/, tags: ["x", t.rest], ".home.zip": t.isString() }),
      { name: "Ada", age: 36, tags: ["x", "y"], home: { zip: "1" } },
      { name: "Bob", tags: ["y"], home: { zip: 1 } },
      null,
    ],
    exactly: [() => t.exactly(Money, { cents: t.gt(0), currency: "EUR" }), new Money(1), new Money(0, "USD")],
  },
  files: {
    exists: [() => t.exists(), ".", "missing.txt", undefined],
    isFile: [() => t.isFile(), "examples.ts", ".", ""],
    isDirectory: [() => t.isDirectory(), ".", "examples.ts", 1],
    hasFileName: [() => t.hasFileName("a.txt"), "x/a.txt", "a.txt/x", null],
    hasContent: [() => t.hasContent(/^hello/), "fixtures/hello.txt", "fixtures/bye.txt", "missing.txt"],
  },
  logic: {
    not: [() => t.not(t.startsWith("_")), "a", "_a", 1],
    allOf: [() => t.allOf(t.isInteger(), t.ge(10)), 10, 1.5, "10"],
    anyOf: [() => t.anyOf(t.isNull(), t.gt(0).and(t.lt(5))), null, 5, "x"],
    predicate: [() => t.predicate("trimmed", (text: string) => text === text.trim()), "a", "a ", null],
    defineMatcher: [
      () => t.defineMatcher<number>({ expects: (negated) => (negated ? "odd" : "even"), matches: (n) => n % 2 === 0 }),
      2,
      3,
    ],
  },
};
