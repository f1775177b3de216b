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

test("for any other value it prints the same or gives up", () => {
  const agrees = (value) => assert.ok([undefined, general(value)].includes(printPlainYaml(value, maxSize)));
  fc.assert(fc.property(anyValue, agrees), { seed, numRuns: 5000 });
  const cycle = { a: [] };
  cycle.a.push(cycle);
  const element = { $$typeof: Symbol.for("react.transitional.element"), type: "b", key: null, props: {} };
  for (const value of [cycle, element, Object.assign([1, , 3], { extra: 2 }), { [Symbol.for("a")]: 1 }]) agrees(value);
});

test("it gives up exactly where the text would pass maxSize", () => {
  for (const count of [3, 9000]) {
    const value = Array.from({ length: count }, () => "word");
    const { length } = general(value);
    assert.equal(printPlainYaml(value, length - 1), undefined);
    assert.equal(printPlainYaml(value, length), general(value));
  }
});
