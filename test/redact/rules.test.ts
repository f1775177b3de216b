import assert from "node:assert/strict";
import { test } from "node:test";
import { inspect } from "node:util";
import fc from "fast-check";
import { redact, scrub } from "test-better";
import { tempProject } from "../project/temp-project";
import { textOf } from "../value/text-of";

const redacted = (value: unknown, rules: object, more = {}) => textOf(value, { redact: rules, ...more });

test("a constant stands in, and the input stays as it was", () => {
  for (const value of [{ token: "s" }, Object.freeze({ token: "s" })]) {
    assert.equal(redacted(value, { ".token": "[token]" }), 'token: "[token]"');
    assert.deepEqual(value, { token: "s" });
  }
  assert.equal(redacted([1, 2, 3], { "[0]": 0, "[1]": null, "[2]": false }), "- 0\n- null\n- false");
  assert.equal(redacted([{ meta: { at: 5, by: "m" } }], { "[].meta.at": "t" }), "- meta:\n    at: t\n    by: m");
});

test("a rule holds for every format", () => {
  const rules = { ".at": "[time]" };
  assert.equal(redacted({ at: new Date() }, rules, { format: "json" }), '{\n  "at": "[time]"\n}');
  assert.equal(redacted({ at: new Date() }, rules, { format: "debug" }), '{\n  at: "[time]",\n}');
  assert.equal(redacted("secret", { ".": "[all]" }), "[all]");
});

test("a function gets the value and its path, and other rules still hold in its result", () => {
  assert.equal(
    redacted({ a: [new Date(0)] }, { ".a[]": (date, path) => `${path} ${date.getTime()}` }),
    "a:\n  - .a[0] 0",
  );
  assert.equal(
    redacted({ a: { key: "s" } }, { ".a": (a) => ({ ...a, n: 1 }), ".**.key": "k" }),
    "a:\n  key: k\n  n: 1",
  );
  assert.equal(redacted({ a: 1 }, { ".**.a": (a) => ({ a }) }), "a:\n  a: 1");
  assert.throws(() => redacted({ a: null }, { ".a": (a) => a.length }), /the redaction for "\.a" at \.a threw/);
});

test("numbered keeps references checked", () => {
  const value = { orders: [{ by: "u9" }, { by: "u3" }, { by: 9 }], users: [{ id: "u3" }, { id: "u9" }] };
  assert.equal(
    redacted(value, { ".users[].id": redact.numbered("id"), ".orders[].by": redact.numbered("id") }),
    'orders:\n  - by: "[id-1]"\n  - by: "[id-2]"\n  - by: "[id-3]"\nusers:\n  - id: "[id-2]"\n  - id: "[id-1]"',
  );
});

test("rounded rounds numbers and leaves the rest", () => {
  assert.equal(
    redacted({ a: [{ b: [0.12345] }], s: "0.129" }, { ".**": redact.rounded(2) }),
    'a:\n  - b:\n      - 0.12\ns: "0.129"',
  );
  assert.equal(
    redacted([-1e-9, 1249, Number.NaN], { "[0], [2]": redact.rounded(3), "[1]": redact.rounded(-2) }),
    "- 0\n- 1200\n- .nan",
  );
});

test("sorted orders arrays, Sets and Maps", () => {
  assert.equal(redacted([10, "b", 9, "a"], { ".": redact.sorted() }), "- 9\n- 10\n- a\n- b");
  assert.equal(redacted(new Set([2, 1]), { ".": redact.sorted() }), "!Set\n- 1\n- 2");
  assert.equal(
    redacted(
      new Map([
        ["b", 1],
        ["a", 2],
      ]),
      { ".": redact.sorted() },
    ),
    "!Map\na: 2\nb: 1",
  );
  for (const by of [".n", "n", (row) => row.n]) {
    assert.equal(
      redacted(
        [
          { a: 1, n: 10 },
          { a: 2, n: 9 },
        ],
        { ".": redact.sorted(by) },
      ),
      "- a: 2\n  n: 9\n- a: 1\n  n: 10",
    );
  }
});

test("omitted drops properties, entries and elements", () => {
  const value = { a: 1, list: [1, 2, 3], map: new Map([["k", 1]]) };
  assert.equal(
    redacted(value, { ".a, .list[1], .map.k": redact.omitted(), ".list[2]": "third" }),
    "list:\n  - 1\n  - third\nmap: !Map {}",
  );
  assert.throws(() => redacted(value, { ".": redact.omitted() }), /selects the whole value/);
});

test("keys replaces keys and loses no entry", () => {
  assert.equal(redacted({ z: 1, a: 2 }, { ".": redact.keys(redact.numbered("k")) }), '"[k-1]": 1\n"[k-2]": 2');
  assert.equal(redacted({ z: 1, a: 2 }, { ".": redact.keys("k") }), "!pairs\n- k: 1\n- k: 2");
  assert.equal(redacted(new Map([["b", 1]]), { ".": redact.keys((key) => key.toUpperCase()) }), "!Map\nB: 1");
});

test("a secret is hidden in errors, instances, extra properties and the keys of a Map", () => {
  const holder = () => ({ token: "s3cret" });
  const value = [
    Object.assign(new Error("x", { cause: holder() }), holder()),
    Object.assign([], holder()),
    new Map([[holder(), holder()]]),
    new URLSearchParams("token=s3cret&token=s3cret"),
  ];
  assert.doesNotMatch(redacted(value, { ".**.token": "t" }), /s3cret/);
  const loop = { s3cret: {} };
  Object.assign(loop.s3cret, { self: loop.s3cret });
  assert.equal(redacted(loop, { ".": redact.keys("k") }), "k:\n  self: !cycle .k");
});

test("of two rules for one value the more exact wins, in either order", () => {
  const rules = [
    [".**.id", "any"],
    [".user.id", "exact"],
  ];
  for (const order of [rules, rules.toReversed()]) {
    assert.equal(redacted({ id: 1, user: { id: 2 } }, Object.fromEntries(order)), "id: any\nuser:\n  id: exact");
  }
});

test("the text depends on neither the hidden data nor the order of the rules", () => {
  const rules = Object.entries({
    ".users, .posts": redact.sorted(),
    ".users[].id, .users[].boss, .posts[].by, .owner": redact.numbered("user"),
    ".posts[].at": "[time]",
    ".posts[].noise": redact.omitted(),
    ".scores": redact.keys(redact.numbered("user")),
  });
  const user = fc.nat(3);
  const shape = fc.record({
    names: fc.array(fc.constantFrom("Ada", "Bo"), { minLength: 4, maxLength: 4 }),
    bosses: fc.array(user, { minLength: 4, maxLength: 4 }),
    posts: fc.array(fc.tuple(user, fc.constantFrom("hi", "yo")), { maxLength: 4 }),
    scores: fc.array(fc.nat(1), { minLength: 4, maxLength: 4 }),
    owner: user,
  });
  const run = fc.record({
    ids: fc.uniqueArray(fc.uuid(), { minLength: 4, maxLength: 4 }),
    noise: fc.infiniteStream(fc.double({ min: 0, max: 1, noNaN: true })),
    order: fc.shuffledSubarray(rules, { minLength: rules.length }),
  });
  const textFor = ({ names, bosses, posts, scores, owner }, { ids, noise, order }) => {
    const random = () => noise.next().value;
    const shuffled = (items) =>
      items
        .map((item) => [random(), item])
        .sort(([a], [b]) => a - b)
        .map(([, item]) => item);
    const value = {
      owner: ids[owner],
      posts: shuffled(posts.map(([by, text]) => ({ at: random(), by: ids[by], noise: random(), text }))),
      scores: Object.fromEntries(ids.map((id, index) => [id, scores[index]])),
      users: shuffled(names.map((name, index) => ({ boss: ids[bosses[index]], id: ids[index], name }))),
    };
    return redacted(value, Object.fromEntries(order));
  };
  fc.assert(
    fc.property(shape, run, run, (data, first, second) => assert.equal(textFor(data, first), textFor(data, second))),
    { seed: 3, numRuns: 500 },
  );
});

test("a function that hands a container back keeps its results for the parts, and its own changes", () => {
  const mask = (part) => (typeof part === "string" ? "*" : part);
  assert.equal(redacted({ a: "s", b: ["s"] }, { ".**": mask }), 'a: "*"\nb:\n  - "*"');
  assert.equal(redacted({ a: { key: "s" } }, { ".a": (a) => Object.assign(a, { key: 0 }) }), "a:\n  key: 0");
  const loop = { a: {}, key: "s" };
  loop.a.up = loop;
  assert.equal(redacted(loop, { ".a": (a) => a, ".key": 0 }), "a:\n  up: !cycle .\nkey: 0");
});

test("a missing reference gets no number, and nested or long values get one at once", () => {
  const rules = { "[]": redact.numbered() };
  assert.equal(redacted([null, undefined, "a"], rules), '- null\n- !undefined\n- "[id-1]"');
  const long = "x".repeat(1e6);
  assert.equal(redacted([`${long}y`, ...Array(2000).fill(long)], rules), `- "[id-1]"${'\n- "[id-2]"'.repeat(2000)}`);
  const chain = Array.from({ length: 100 }).reduce((next) => ({ next }), 1);
  assert.equal(redacted(chain, { ".**": redact.numbered() }), "[id-1]");
});

test("a selector picks headers in any case, keys of a Map only by .**, and wins by the alternative that matched", () => {
  assert.equal(redacted(new Headers({ "X-Key": "s" }), { ".X-Key": 0 }), "!Headers\nx-key: 0");
  assert.equal(redacted(new Map([[{ n: 1 }, { n: 1 }]]), { ".*.n": 0 }), "!Map\n? n: 1\n: n: 0");
  assert.equal(redacted({ a: 1 }, { ".a, .**.z": "exact", ".*": "vague" }), "a: exact");
  assert.equal(redacted([-25, 25], { "[]": redact.rounded(-1) }), "- -30\n- 30");
});

test("what is hidden stays out of refusals and the names of functions", () => {
  const scrubbed = { scrub: [scrub.replace("s3cret", "[s]")] };
  const broken = {
    get a() {
      throw new Error("s3cret");
    },
  };
  for (const refused of [
    () => redacted({ s3cret: null }, { ".*": (a) => a.b }, scrubbed),
    () => redacted({ a: { s3cret: null } }, { ".a": 0, ".a.*": (a) => a.b }),
    () => redacted({ a: "s3cret" }, { ".a": (a) => new URL(a).host }),
    () => redacted({ a: "s3cret" }, { ".a": (a) => JSON.parse(a) }),
    () => textOf(broken, scrubbed),
  ]) {
    assert.throws(
      refused,
      (error) => /threw/.test(error.message) && !/s3cret/.test(inspect([error.message, error.cause])),
    );
  }
  assert.doesNotMatch(textOf({ s3cret() {} }, scrubbed), /s3cret/);
  assert.equal(redacted({ s3cret() {} }, { ".": redact.keys("k") }), "k: !function");
});

test("a wrong rule is an error that says what to write", () => {
  assert.throws(() => redacted({}, { ".a": undefined }), /the replacement for "\.a" must be a string/);
  assert.throws(() => redacted({ a: 1 }, { ".a": redact.omitted }), /was not called/);
  assert.throws(() => redact.rounded(0.5), { name: "TestError", kind: "usage", message: /whole number/ });
  assert.throws(() => redact.keys(redact.omitted()), /needs something to put in a key's place/);
  assert.throws(() => redact.sorted(".["), /malformed selector/);
  assert.throws(() => textOf("a", { scrub: [scrub.ansi] }), /call it/);
});

test("a selector that matched nothing is named, and a secret reaches no file and no message", async () => {
  await using project = await tempProject({
    "a.js": `const tb = require("test-better");
tb.configure({ redact: { ".unused": 0 } });
const options = { redact: { ".key": "[key]", ".creatdAt": "[time]", ".key.inner": 0 } };
const tries = [
  () => { tb.assertSnapshot({ key: "s3cret", createdAt: 1 }, "a", options); },
  () => { tb.assertInlineSnapshot({ key: "s3cret", createdAt: 1 }, options); },
];
for (const each of tries) try { each(); } catch (error) { console.log(error.stack, JSON.stringify(error)); }`,
  });
  const { output } = await project.node("a.js");
  const { stdout } = await project.tb("pending", "--diff");
  for (const text of [output, stdout]) {
    assert.match(text, /the selector \.creatdAt matched nothing \(did you mean \.createdAt\?\)/);
    assert.doesNotMatch(text, /s3cret|\.unused/);
  }
  const patches = project.files(project.path(".pending")).filter((file) => file.endsWith(".patch"));
  assert.equal(patches.length, 2);
  for (const file of patches) assert.doesNotMatch(project.read(file), /s3cret/);
});
