// Snapshot files of every kind of value, format and rule.
const { EventEmitter } = require("node:events");
const { mock } = require("node:test");
const { JSDOM } = require("jsdom");
const { createElement, Fragment } = require("react");
const tb = require("test-better");
const { assertSnapshot, assertFileSnapshot, redact, scrub } = tb;

class User {
  #secret = 7;
  constructor(id, name) {
    this.id = id;
    this.name = name;
    this.joined = new Date(86_400_000);
  }
  get secret() {
    return this.#secret;
  }
}
class Registry extends Map {}
class Stack extends Array {}
class Money {
  toJSON() {
    return { cents: 5 };
  }
}
class Range {
  #items = [1, 2];
  *[Symbol.iterator]() {
    yield* this.#items;
  }
}
class Label {
  toString() {
    return "label";
  }
}
const cycle = { team: { members: [] } };
cycle.team.members.push({ team: cycle.team, root: cycle });
const shared = { a: 1 };
const spy = mock.fn((a) => a + 1);
spy(1);
const { document } = new JSDOM('<p id="a" class="z b">Hi <b>you</b><!-- c --><input disabled></p>').window;

const kinds = {
  primitives: [undefined, null, true, 0, -0, 1.5, 1e21, NaN, Infinity, -Infinity, 12n],
  strings: ["", "1", "no", "null", "~", "a: b", "- a", " a", "a ", "#a", "a\nb", "a\n", "\n a", "a\r\nb", "\0\x1b", "ログ😀", "\ud800", "2020-01-01"],
  symbols: { [Symbol("key")]: Symbol("s"), registered: Symbol.for("s") },
  functions: [function named() {}, () => {}, async function* both() {}, User],
  leaves: [new Date(0), new Date(NaN), /a+/gi, new URL("https://a.example/x?y=1"), Object("a"), Object(1), Object(2n)],
  keys: { b: 1, a: 2, 10: 3, 9: 4, "": 5, "a b": 6, "two\nlines": 7, true: 8, ["k".repeat(1100)]: 9 },
  empty: [{}, [], new Map(), new Set(), Object.create(null), new Uint8Array()],
  nested: [[[1], []], [{ a: [{ b: {} }] }]],
  collections: [new Map([["b", 1], [{ k: 1 }, [2]], [3, 3]]), new Set([2, { a: 1 }]), new Registry([["a", 1]]), Stack.from([1]), new WeakMap()],
  arrays: [[1, , , , 2], Object.assign([1], { extra: true })],
  binary: [Buffer.from("bytes"), Uint8Array.from({ length: 40 }, (_, n) => n), new Float64Array([0.5, -0]), new BigInt64Array([1n]), new ArrayBuffer(2), new DataView(new ArrayBuffer(1))],
  errors: [new TypeError("wrong", { cause: new Error("why") }), Object.assign(new Error("two\nlines"), { code: "E" }), new AggregateError([new RangeError("a")], "all"), new DOMException("gone", "AbortError")],
  instances: [new User(1, "Ada"), new Money(), new Range(), new Label(), { toJSON: () => 1 }, Object.assign(Object.create(null), { a: 1 }), new EventEmitter().on("x", function listener() {})],
  web: [new Headers({ B: "1", a: "2" }), new URLSearchParams("a=1&a=2"), new Request("https://a.example/", { method: "POST" }), new Response(null, { status: 204 }), new Blob(["ab"], { type: "text/plain" }), AbortSignal.abort("stop"), new Event("ping")],
  references: { cycle, twice: [shared, shared] },
  mocks: spy,
  markup: [document.querySelector("p"), createElement(Fragment, null, createElement("a", { href: "/", key: "k" }, "home", 1))],
};
for (const [name, value] of Object.entries(kinds)) {
  assertSnapshot(value, name);
  assertSnapshot(value, `${name}.debug`, { format: "debug" });
}

assertSnapshot("plain text\n\n", "text");
assertSnapshot("a blank \r\n<<<<<<< \\u{1}\x1b", "escaped", { description: "with: a colon" });
assertSnapshot("1", "string-as-yaml", { format: "yaml" });
assertSnapshot({ b: [1, null], a: "é" }, "json", { format: "json" });
assertSnapshot({ b: 1, a: { d: 1, c: 2 } }, "unsorted", { sortKeys: false });
for (const name of ["Sign up: größe", "ログイン画面", `${"a long title ".repeat(8)}one`]) assertSnapshot(1, name);
assertFileSnapshot("<p>page</p>\n", "plain/page.html");
assertFileSnapshot({ tags: ["a"] }, "plain/data.json");
assertFileSnapshot({ at: new Date(0) }, "plain/data.yaml");
assertFileSnapshot(Buffer.from([0, 255, 1]), "plain/bytes.bin");

const [one, two] = [crypto.randomUUID(), crypto.randomUUID()];
const page = {
  users: [new User(two, "Bo"), new User(one, "Ada")],
  posts: new Set([{ author: one, score: 0.1 + 0.2 }, { author: null, score: 2 }]),
  byId: new Map([[one, 1]]),
  headers: new Headers({ Authorization: one }),
  log: `\x1b[31m${two}\x1b[0m at ${new Date().toISOString()} in ${__dirname}/a`,
};
const rules = {
  constants: { ".users[].id": "[id]", ".**.author": null, ".byId, .log": 0, ".headers.authorization": false },
  mixed: {
    ".users": redact.sorted(".name"),
    ".users[].id, .posts[].author": redact.numbered("user"),
    ".**.score": redact.rounded(2),
    ".byId": redact.keys("[key]"),
    ".headers": redact.omitted(),
    ".users[-1].joined": tb.instanceOf(Date),
    ".log": (value, path) => `${typeof value} at ${path}`,
  },
  ranges: { ".users[:-1]": "[first]", ".users[1:].*": "[field]", '["posts"][0], .byId, .headers, .log': redact.omitted() },
};
for (const [name, each] of Object.entries(rules)) {
  assertSnapshot(page, name, { redact: each });
  assertSnapshot(page, `${name}.debug`, { redact: each, format: "debug" });
}
assertSnapshot(page, "scrubbed", {
  scrub: [scrub.ansi(), scrub.uuids({ numbered: true }), scrub.timestamps(), scrub.paths(), scrub.replace(/Bo/, "B"), (text) => text.replace("Ada", "A")],
});
assertSnapshot([new Money(), new Label()], "serializers", {
  serializers: [
    { test: (value) => value instanceof Money, serialize: () => ({ euros: 0.05 }) },
    { test: (value) => value instanceof Label, print: (value, print) => `Label<${print(String(value))}>` },
  ],
});
