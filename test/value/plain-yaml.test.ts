import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { buildTree } from "../../src/value/build";
import { printPlainYaml } from "../../src/value/formats/plain-yaml";
import { printTree } from "../../src/value/print";
import { anyValue, plainData } from "./arbitraries";

const seed = 20261221;
const maxSize = 1e8;
const general = (value) => printTree(buildTree(value), "yaml", { maxSize });

test("plain data takes the fast way, which prints what the general way prints", () => {
  fc.assert(
    fc.property(plainData, (value) => assert.equal(printPlainYaml(value, maxSize), general(value))),
    { seed, numRuns: 3000 },
  );
  const many = Array.from({ length: 3000 }, (_, id) => ({ id, tags: [[`t${id}`], {}], text: "a\nb" }));
  assert.equal(printPlainYaml(many, maxSize), general(many));
});

test("so does a date, of any year and in any place", () => {
  fc.assert(
    fc.property(fc.date({ noInvalidDate: true }), (date) => {
      for (const value of [date, [date, [date]], { a: date, b: { c: [date] } }]) {
        assert.equal(printPlainYaml(value, maxSize), general(value));
      }
    }),
    { seed, numRuns: 500 },
  );
});

test("the general way prints a value alike, whatever it printed before", () => {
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

test("for any other value it prints the same or gives up", () => {
  const agrees = (value) => {
    const fast = printPlainYaml(value, maxSize);
    if (fast !== undefined) assert.equal(fast, general(value));
  };
  fc.assert(fc.property(anyValue, agrees), { seed, numRuns: 5000 });
  const cycle = { a: [] };
  cycle.a.push(cycle);
  const element = { $$typeof: Symbol.for("react.transitional.element"), type: "b", key: null, props: {} };
  for (const value of [cycle, element, Object.assign([1, , 3], { extra: 2 }), { [Symbol.for("a")]: 1 }]) agrees(value);
  class Deadline extends Date {}
  const dates = [new Deadline(0), new Date(Number.NaN), Object.create(Date.prototype), new Proxy(new Date(0), {})];
  for (const extra of [{ zone: "UTC" }, { [Symbol.for("a")]: 1 }]) dates.push(Object.assign(new Date(0), extra));
  for (const date of [...dates, Object.setPrototypeOf(new Date(0), null)]) agrees({ date });
});

test("it gives up exactly where the text would pass maxSize", () => {
  for (const count of [3, 9000]) {
    const value = Array.from({ length: count }, () => "word");
    const { length } = general(value);
    assert.equal(printPlainYaml(value, length - 1), undefined);
    assert.equal(printPlainYaml(value, length), general(value));
  }
});
