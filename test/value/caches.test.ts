import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { isNumber, isString, redact } from "../../src";
import { initialState } from "../../src/redact/automaton";
import { compileRules } from "../../src/redact/rules";
import { anyValue } from "./arbitraries";
import { textOf } from "./text-of";

const seed = 20261221;
const general = (value) => textOf(value, { format: "yaml" });

test("a date prints as its ISO text, of any year and in any place", () => {
  fc.assert(
    fc.property(fc.date({ noInvalidDate: true }), (date) => {
      const text = `!Date ${date.toISOString()}`;
      assert.equal(general([date, { a: date }]), `- ${text}\n- a: ${text}`);
    }),
    { seed, numRuns: 500 },
  );
});

test("a value prints alike, whatever was printed before", () => {
  const sorted = general({ b: new Set(), a: 1 });
  assert.equal(
    general(
      new Map([
        ["a", 1],
        ["a:", 2],
      ]),
    ),
    '!Map\na: 1\n"a:": 2',
  );
  assert.equal(
    general(
      new Map([
        ["1", 1],
        [1, 2],
      ]),
    ),
    '!Map:pairs\n- "1": 1\n- 1: 2',
  );
  assert.equal(general(new Map([["1", 1]])), '!Map\n"1": 1');
  assert.equal(general(new Map([[1, 1]])), "!Map\n1: 1");
  assert.equal(general({ b: new Set(), a: 1 }), sorted);
});

test("so do any values, in either order", () => {
  fc.assert(
    fc.property(fc.array(anyValue, { maxLength: 12 }), (values) => {
      assert.deepEqual(values.toReversed().map(general).reverse(), values.map(general));
    }),
    { seed, numRuns: 300 },
  );
});

test("a Map or a date that has the prototype of a class is still read as what it is", () => {
  class User {}
  const disguised = (value) => Object.setPrototypeOf(value, User.prototype);
  assert.equal(general(new User()), "!User {}");
  assert.equal(general(disguised(new Map([["a", 1]]))), "!User:Map\na: 1");
  assert.equal(general(disguised(new Date(0))), "!User:Date 1970-01-01T00:00:00.000Z");
});

test("what a prototype gains after its first snapshot shows in the next", () => {
  const defaults = { a: 1 };
  const value = Object.create(defaults);
  assert.equal(general(value), "!Object\na: 1");
  Object.assign(defaults, { b: 2 });
  assert.equal(general(value), "!Object\na: 1\nb: 2");
});

test("rules that are written anew share their compiled selectors, and keep their own replacements", () => {
  assert.equal(initialState(compileRules({ ".id": isNumber() })), initialState(compileRules({ ".id": isString() })));
  for (const id of ["a", "b"]) assert.equal(textOf({ id: 1 }, { redact: { ".id": () => id } }), `id: ${id}`);
});

test("a large part that is referred to twice is redacted in each place on its own", () => {
  const part = Array.from({ length: 5000 }, (_, n) => 5000 - n);
  const text = textOf({ a: part, b: part }, { format: "json", redact: { ".a": redact.sorted() } });
  assert.deepEqual(JSON.parse(text), { a: part.toReversed(), b: part });
});

test("a text of exactly maxSize is stored, and a longer one refused", () => {
  for (const count of [3, 9000]) {
    const value = Array.from({ length: count }, () => "word");
    const { length } = general(value);
    assert.throws(() => textOf(value, { maxSize: length - 1 }), /too large/);
    assert.equal(textOf(value, { maxSize: length }), general(value));
  }
});
