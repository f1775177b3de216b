import assert from "node:assert/strict";
import { EventEmitter } from "node:events";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import { assertSnapshot } from "test-better";
import { parse } from "yaml";
import { tempProject } from "../project/temp-project";
import { textOf } from "./text-of";

class User {
  name = "Ada";
}
class Money {
  #cents: number;
  constructor(cents: number) {
    this.#cents = cents;
  }
  get cents() {
    return this.#cents;
  }
}
class Day {
  constructor(readonly text: unknown) {}
  toJSON() {
    return this.text;
  }
}
class Registry extends Map {}
class Account {
  id = 1;
  #balance: number;
  constructor(balance: number) {
    this.#balance = balance;
  }
  get balance() {
    return this.#balance;
  }
  get negated() {
    return new Account(-this.#balance);
  }
  get debt() {
    throw new Error(`${this.#balance} is no debt`);
  }
  get label() {
    return `account ${this.id}`;
  }
}
class Page {
  rows = [1];
  next() {}
  *[Symbol.iterator]() {}
}
/** Two instances of a class, which keep 1 and 2 in the field `#n`. */
const hiding = (members: string, base = "Object") =>
  [1, 2].map((n) => new Function(`return new (class A extends ${base} { #n = ${n}; ${members} })`)());

const form = (value: string) => {
  const data = new FormData();
  data.append("a", value);
  return data;
};
const withCode = (code: string) => Object.assign(new Error("x"), { code });
const privately = (...items: number[]) =>
  new (class Stack {
    *[Symbol.iterator]() {
      yield* items;
    }
  })();

const PRINTED: Array<[unknown, string]> = [
  [undefined, "!undefined"],
  [null, "null"],
  [-0, "-0"],
  [[Number.NaN, -Infinity], "- .nan\n- -.inf"],
  [12n, "!bigint 12"],
  [new Date(0), "!Date 1970-01-01T00:00:00.000Z"],
  [new Date(Number.NaN), "!Date invalid"],
  [/a+/gi, "!RegExp /a+/gi"],
  [
    new Map([
      ["b", 1],
      ["a", 2],
    ]),
    "!Map\nb: 1\na: 2",
  ],
  [new Registry([[1, 2]]), "!Registry:Map\n1: 2"],
  [new Set([2, 1]), "!Set\n- 2\n- 1"],
  [new User(), "!User\nname: Ada"],
  [new Money(5), "!Money\ncents: 5"],
  [new Day("Monday"), "!Day Monday"],
  [new Day({ n: 1 }), "!Day\nn: 1"],
  [new URL("https://a.example/b?c"), "!URL https://a.example/b?c"],
  [new Headers({ B: "1", a: "x" }), '!Headers\na: x\nb: "1"'],
  [Object("a"), "!String a"],
  [new Uint8Array([1, 2]), "!Uint8Array [1, 2]"],
  [new Array(2e9), "- !holes 2000000000"],
  [Object.assign([1], { index: 0 }), "- 1\n- !props\n  index: 0"],
  [{ [Symbol("s")]: 1 }, "!symbol s: 1"],
  [{ b: 1, a: 2, B: 3, 10: 4, 9: 5 }, '"10": 4\n"9": 5\nB: 3\na: 2\nb: 1'],
  [{ left: 1, op: "+", right: 2 }, "left: 1\nop: +\nright: 2"],
  [{ text: "a\nb\n", list: [], record: {} }, "list: []\nrecord: {}\ntext: |\n  a\n  b"],
  [
    new TypeError("bad", { cause: withCode("E1") }),
    "!TypeError\ncause: !Error\n  code: E1\n  message: x\nmessage: bad",
  ],
];

test("each kind of value has its text", () => {
  for (const [value, text] of PRINTED) assert.equal(textOf(value), text);
});

test("the same values in the debug format", () => {
  assertSnapshot(PRINTED.map(([value]) => textOf(value, { format: "debug" })).join("\n"), "debug-format");
});

const bytes = new Uint8Array([1, 1, 1]).buffer;
const DIFFERENT: Record<string, unknown[]> = {
  "errors by code": [
    withCode("A"),
    withCode("B"),
    new Error("x"),
    new TypeError("x"),
    Object.assign(new Error("x"), { name: "Other" }),
  ],
  "errors by cause": [
    new Error("x", { cause: 1 }),
    new Error("x", { cause: 2 }),
    new Error("x", { cause: undefined }),
    new Error("x"),
  ],
  "errors by a hidden field": [404, 500].map((value) => Object.defineProperty(new Error("x"), "status", { value })),
  "nested errors": [new AggregateError([withCode("A")]), new AggregateError([withCode("B")])],
  DOMExceptions: [
    new DOMException("x", "AbortError"),
    new DOMException("x", "TimeoutError"),
    new DOMException("y", "AbortError"),
  ],
  URLs: [new URL("https://a.example"), new URL("https://b.example"), "https://a.example/"],
  headers: [new Headers({ a: "1" }), new Headers({ a: "2" })],
  "search parameters": ["a=1&a=2", "a=2&a=1", "a=1", "a=1&b=1&a=2", "a=1&a=2&b=1"].map(
    (query) => new URLSearchParams(query),
  ),
  "form data": [form("1"), form("2")],
  responses: [new Response(null, { status: 200 }), new Response(null, { status: 404 })],
  holes: [
    [7, , 8],
    [7, undefined, 8],
    [7, null, 8],
    [7, 8],
  ],
  "data views": [new DataView(bytes, 0, 2), new DataView(bytes, 1, 2), new DataView(bytes, 0, 3)],
  "strings and what they spell": [
    { a: "1" },
    { a: 1 },
    { a: 1n },
    { a: Object(1) },
    { a: "undefined" },
    { a: undefined },
    {},
  ],
  "private state": [new Money(1), new Money(2), privately(1), privately(2)],
  "private state beside a field": hiding("id = 1; get n() { return this.#n; }"),
  "private items beside a field": hiding("id = 1; *[Symbol.iterator]() { yield this.#n; }"),
  "private state beside items": hiding("get n() { return this.#n; } *[Symbol.iterator]() {}"),
  "private state behind valueOf": hiding("valueOf() { return this.#n; }"),
  "private state of subclasses": ["Error", "Map", "Set", "EventTarget", "Response"].flatMap((base) =>
    hiding("get n() { return this.#n; }", base),
  ),
  "hidden properties alone": [1, 2].map((value) => Object.defineProperty(new (class A {})(), "n", { value })),
  "errors by a symbol key": [1, 2].map((n) => Object.assign(withCode("A"), { [Symbol("n")]: n })),
  formatters: ["de", "fr"].flatMap((tag) => [new Intl.NumberFormat(tag), new Intl.PluralRules(tag)]),
  "weak references": [new WeakRef(User), new WeakRef(Money)],
  "additions to web classes": [
    new Response(),
    Object.assign(new Response(), { data: 1 }),
    new (class Reply extends Response {})(),
    new URL("https://a.example"),
    Object.assign(new URL("https://a.example"), { locale: "de" }),
    new Request("https://a.example"),
    new Request("https://a.example", { redirect: "manual" }),
  ],
  "state in a closure": [1, 2].map((count) => ({ increment: () => count++, toJSON: () => ({ count }) })),
  "data beside an own toJSON": [1, 2].map((count) => ({ count, toJSON: () => 0 })),
  "inherited data": [Object.create({ a: 1 }), Object.create({ a: 2 }), { a: 1 }],
  "a class named like a built-in": [
    new Map([["a", 1]]),
    Object.assign(new (runInNewContext("(class Map {})"))(), { a: 1 }),
  ],
  "added properties": [
    new Date(0),
    Object.assign(new Date(0), { a: 1 }),
    new Map([["a", 1]]),
    Object.assign(new Map(), { a: 1 }),
  ],
  "added properties on a long array": [Array(20_000).fill(1), Object.assign(Array(20_000).fill(1), { a: 1 })],
  "proxied collections": [new Proxy([1], {}), new Proxy([2], {}), new Proxy({ a: 1 }, {})],
  symbols: [Symbol("a"), Symbol.for("a"), Symbol("b"), Symbol(""), Symbol()],
};

for (const [name, values] of Object.entries(DIFFERENT)) {
  test(`${name} are told apart`, () => {
    for (const format of ["yaml", "debug"]) {
      const texts = values.map((value) => textOf(value, { format }));
      assert.equal(new Set(texts).size, values.length, texts.join("\n---\n"));
    }
  });
}

test("strings that look like something else read back, as values and as keys", () => {
  for (const text of ["no", "null", "~", "1e3", "0x1", "a: b", "# c", "- d", "   x1\n x2", " \nx"]) {
    for (const version of ["1.1", "1.2"] as const)
      assert.deepEqual(parse(textOf({ [text]: text }), { version }), { [text]: text });
  }
});

test("an instance shows its data, and not its machinery", () => {
  assert.equal(textOf(new Account(5)), "!Account\nbalance: 5\nid: 1");
  assert.equal(textOf(new Page()), "!Page\nrows:\n  - 1");
  assert.equal(textOf(Object.assign(new EventEmitter(), { a: 1 })), "!EventEmitter\na: 1");
  assert.equal(textOf(new CustomEvent("saved", { detail: 0 })), "!CustomEvent\ndetail: 0\ntype: saved");
  assert.equal(textOf(new ReadableStream()), "!ReadableStream\nlocked: false");
});

test("a value from another realm prints alike", () => {
  const code =
    "({ a: [1], d: new Date(0), e: new RangeError('x'), m: new Map([[1, new Set([/a/])]]), t: new Int8Array(1), n: Object(1) })";
  assert.equal(textOf(runInNewContext(code)), textOf(new Function(`return ${code}`)()));
});

test("shared references print in full, and cycles as a path", () => {
  const shared = { n: 1 };
  assert.equal(textOf([shared, shared]), "- n: 1\n- n: 1");
  const team = { members: [] };
  team.members.push({ team });
  assert.equal(textOf({ team }), "team:\n  members:\n    - team: !cycle .team");
});

test("sortKeys: false keeps the order of keys", () => {
  assert.equal(textOf({ b: { d: 1, c: 2 }, a: 1 }, { sortKeys: false }), "b:\n  d: 1\n  c: 2\na: 1");
});

test("nothing is cut", () => {
  const deep = Array.from({ length: 30 }).reduce((inner) => ({ inner }), "end");
  const value = { deep, items: Array.from({ length: 500 }, (_, index) => index), long: "x".repeat(20_000) };
  assert.deepEqual(parse(textOf(value)), value);
});

test("a function prints by its name, not its text", () => {
  assert.equal(textOf({ cb: () => 0 }), "cb: !function cb");
  assert.equal(textOf({ cb: () => [Math.PI, 0][1] }), "cb: !function cb");
});

test("json refuses what it would lose, and names the path", () => {
  const lost = [
    undefined,
    Number.NaN,
    1n,
    new Date(0),
    new Map(),
    new User(),
    () => 0,
    Symbol(),
    [, 1],
    Object.assign([], { a: 1 }),
    { [Symbol()]: 1 },
  ];
  for (const value of lost)
    assert.throws(() => textOf({ a: [value] }, { format: "json" }), /JSON cannot hold .* at \.a\[0\]/);
  const data = { a: [1, { b: "é\n" }, []], c: {} };
  assert.equal(textOf(data, { format: "json" }), JSON.stringify(data, null, 2));
});

test("what cannot be read is an error with its path", () => {
  const broken = {
    get total() {
      throw new Error("no rate");
    },
  };
  assert.throws(() => textOf({ cart: [broken] }), /the getter at \.cart\[0\]\.total threw: no rate/);
  assert.throws(() => textOf(Promise.resolve(1)), /is a promise: await it/);
  assert.throws(() => textOf({ a: Promise.resolve(1) }), /at \.a is a promise: await it/);
  assert.throws(() => textOf({ a: new Set([1]).values() }), /at \.a is an iterator/);
  assert.throws(() => textOf(1, { format: "text" }), /format "text" needs a string/);
  const serializers = [{ test: (value) => value instanceof User, serialize: (user) => user.address.street }];
  assert.throws(() => textOf({ by: new User() }, { serializers }), /the serializer at \.by threw/);
  assert.equal(
    textOf({ cart: broken, later: Promise.resolve() }, { redact: { ".cart.total, .later": "?" } }),
    'cart:\n  total: "?"\nlater: "?"',
  );
});

test("a serializer's result stands in, at any depth, and is itself serialized", () => {
  const serializers = [
    { test: (value) => value instanceof Money, serialize: (money) => `$${money.cents / 100}` },
    { test: (value) => value instanceof User, serialize: (user) => ({ user: user.name, owes: new Money(250) }) },
    { test: (value) => typeof value === "number", serialize: (number) => number + 1 },
  ];
  assert.equal(textOf([new User(), 1], { serializers }), "- owes: $2.5\n  user: Ada\n- 2");
  assert.equal(textOf(new Money(100), { serializers }), "$1");
});

test("a serializer that wraps its value does not hide it", () => {
  const serializers = [{ test: (value) => value instanceof User, serialize: (user) => ({ wrapped: user }) }];
  assert.equal(textOf(new User(), { serializers }), "wrapped: !User\n  name: Ada");
});

test("the text is the same in any locale and time zone", async () => {
  await using project = await tempProject({
    "a.js": 'require("test-better").assertSnapshot({ ä: new Date(1e12), z: 1234.5, I: 1, i: 2, a: 3 }, "a");',
  });
  await project.node("a.js", { UPDATE_SNAPSHOTS: "1", TZ: "UTC", LC_ALL: "C" });
  assert.equal((await project.node("a.js", { CI: "1", TZ: "Asia/Kathmandu", LC_ALL: "tr_TR.UTF-8" })).code, 0);
  assert.match(
    project.read("__snapshots__/a__a.snap.txt"),
    /I: 1\na: 3\ni: 2\nz: 1234.5\nä: !Date 2001-09-09T01:46:40.000Z\n$/,
  );
});
