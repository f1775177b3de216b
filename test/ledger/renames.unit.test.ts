import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { findRenames } from "../../src/ledger/renames";

/** `a/t 1=A` is the entry "t 1" of the file a, with the text A. A `!` at the end marks it as proven unused. */
const entries = (...words: string[]) =>
  words.map((word) => {
    const [, file, name, text, unused] = /^(\w+)\/(.*)=(.*?)(!?)$/.exec(word);
    return { file, name, text, isProvenUnused: unused === "!" };
  });

type Entries = ReturnType<typeof entries>;

const renamesIn = (stored: Entries, proposed: Entries) =>
  findRenames(stored, proposed)
    .map(
      ({ proposed, from }) => `${proposed.file}/${proposed.name} ${from ? `from ${from.file}/${from.name}` : "is new"}`,
    )
    .sort();

const CART = "items apple pear plum currency euro total";

/** The stored entries, the proposed ones, and the renames. */
const RULES: Record<string, [Entries, Entries, ...string[]]> = {
  "a new title": [entries("a/old 1=A!", "a/kept 1=B"), entries("a/new 1=A"), "a/new 1 from a/old 1"],
  "a new title and a changed value": [
    entries(`a/sums 1=${CART} 3!`),
    entries(`a/adds up 1=${CART} 30`),
    "a/adds up 1 from a/sums 1",
  ],
  "a new title and a changed value, beside another new test": [
    entries("a/sums 1=total: 3!"),
    entries("a/adds up 1=total: 30", "a/other 1=B"),
    "a/adds up 1 from a/sums 1",
  ],
  "a new file": [
    entries("a/t 1=A!", "a/u 1=B!"),
    entries("b/t 1=A", "b/u 1=B"),
    "b/t 1 from a/t 1",
    "b/u 1 from a/u 1",
  ],
  "a copy of an entry that may be in use is no rename": [entries("a/old 1=A"), entries("a/new 1=A")],
  "an unlike entry is no rename": [entries("a/old 1=A!"), entries("a/new 1=B")],
  "a changed value is no rename": [entries("a/t 1=A"), entries("a/t 1=B")],
  "two values that swap are changes": [entries("a/t 1=A", "a/t 2=B"), entries("a/t 1=B", "a/t 2=A")],
  "an inserted assertion is new, and the rest shifts": [
    entries("a/t 1=A", "a/t 2=B", "a/t 3=C"),
    entries("a/t 2=X", "a/t 3=B", "a/t 4=C"),
    "a/t 2 is new",
    "a/t 3 from a/t 2",
    "a/t 4 from a/t 3",
  ],
  "the text of a removed assertion shows as a change, and the rest shifts": [
    entries("a/t 1=A", "a/t 2=B", "a/t 3=C!"),
    entries("a/t 1=B", "a/t 2=C"),
    "a/t 2 from a/t 3",
  ],
  "an entry that passed needs no rename": [entries("a/t 1=A", "a/t 2=B", "a/t 3=B!"), entries("a/t 1=B")],
};

for (const [title, [stored, proposed, ...expected]] of Object.entries(RULES)) {
  test(`renames: ${title}`, () => assert.deepEqual(renamesIn(stored, proposed), expected));
}

test("the renames do not depend on the order of the entries", () => {
  const [stored, proposed] = [entries("a/p 1=A!", "a/q 1=A!", "b/r 1=A!"), entries("c/x 1=A", "c/y 1=A", "d/z 1=A")];
  const shuffled = (list: Entries) => fc.shuffledSubarray(list, { minLength: list.length });
  const expected = renamesIn(stored, proposed);
  assert.equal(expected.length, 3);
  const property = fc.property(shuffled(stored), shuffled(proposed), (a, b) =>
    assert.deepEqual(renamesIn(a, b), expected),
  );
  fc.assert(property, { seed: 1, numRuns: 30 });
});
