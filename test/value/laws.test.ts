import assert from "node:assert/strict";
import { test } from "node:test";
import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { parse, parseDocument } from "yaml";
import { anyValue, awkwardText, plainData } from "./arbitraries";
import { textOf } from "./text-of";

const seed = 20261221;

test("the yaml package reads back what the writer wrote", () => {
  fc.assert(
    fc.property(plainData, (value) => {
      const text = textOf(value, { format: "yaml" });
      assert.deepEqual(parse(text), value);
      assert.deepEqual(parse(`${text}\n`), value);
    }),
    { seed, numRuns: 3000 },
  );
});

test("every string reads back as a value, as a key and at the top", () => {
  fc.assert(
    fc.property(awkwardText, (text) => {
      for (const value of [text, [[text]], { a: { b: text }, c: 1 }, Object.fromEntries([[text, [text]]])]) {
        assert.deepEqual(parse(textOf(value, { format: "yaml" })), value);
      }
    }),
    { seed, numRuns: 3000 },
  );
});

test("a key of any length reads back", () => {
  const value = { ["k".repeat(5000)]: { ["\n".repeat(600)]: [1] } };
  assert.deepEqual(parse(textOf(value)), value);
});

test("tagged values are valid YAML", () => {
  fc.assert(
    fc.property(anyValue, (value) => {
      assert.deepEqual(parseDocument(textOf(value, { format: "yaml" })).errors, []);
    }),
    { seed, numRuns: 3000 },
  );
});

test("JSON.parse reads back the json format", () => {
  const finite = plainData.filter((value) => !/\.(inf|nan)/.test(textOf([value])));
  fc.assert(
    fc.property(finite, (value) => assert.deepEqual(JSON.parse(textOf(value, { format: "json" })), value)),
    { seed, numRuns: 1000 },
  );
});

test("no structured format leaves anything that an editor or a terminal would act on", () => {
  fc.assert(
    fc.property(plainData, fc.constantFrom("yaml", "debug"), (value, format) => {
      assert.doesNotMatch(
        textOf(value, { format }),
        /[^\S\n]$|[\0-\x08\x0b-\x1f\x7f-\x9f\ufeff\ud800-\udfff]|^[<>]{7}/mu,
      );
    }),
    { seed, numRuns: 2000 },
  );
});

for (const format of ["yaml", "debug"]) {
  test(`values that differ print differently as ${format}`, () => {
    const seen = new Map();
    let repeats = 0;
    for (const value of fc.sample(anyValue, { seed, numRuns: 30_000 })) {
      const text = textOf(value, { format });
      if (seen.has(text)) {
        repeats++;
        assert.ok(isDeepStrictEqual(seen.get(text), value), `two different values print as:\n${text}`);
      } else seen.set(text, value);
    }
    assert.ok(repeats > 1000 && seen.size > 5000, "the sample must hold both equal and different values");
  });
}

test("the order in which keys were added does not show", () => {
  fc.assert(
    fc.property(fc.dictionary(awkwardText, plainData, { noNullPrototype: true }), (value) => {
      assert.equal(textOf(Object.fromEntries(Object.entries(value).reverse())), textOf(value));
    }),
    { seed, numRuns: 300 },
  );
});
