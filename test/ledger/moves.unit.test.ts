import assert from "node:assert/strict";
import { test } from "node:test";
import { originOfMove } from "../../src/ledger/moves";

const MISSING = { folder: "new", testFile: "b.js", name: "plan", text: "pro", format: "yaml" };

const stored = (more = {}) => ({
  folder: "old",
  testFile: "a.js",
  name: "plan",
  text: "free",
  format: "yaml",
  isUsed: false,
  ...more,
});
const own = (more = {}) => stored({ ...MISSING, name: "older name", ...more });

type Stored = ReturnType<typeof stored>;

/** The snapshot that is the origin, if any, and the other stored ones. */
const RULES: Record<string, [Stored | undefined, ...Stored[]]> = {
  "an unused snapshot of the same name": [stored(), stored({ name: "other" })],
  "never one that may be in use": [undefined, stored({ isUsed: true }), own({ isUsed: true })],
  "none of two that fit equally well": [undefined, stored(), stored({ testFile: "c.js" })],
  "the same file name counts most": [stored({ testFile: "b.js" }), stored({ text: "pro", folder: "new" })],
  "then the same value": [stored({ text: "pro" }), stored({ folder: "new" }), stored({ text: "pro", format: "json" })],
  "then the same folder": [stored({ folder: "new" }), stored()],
  "another name of the same test file, with the same value": [own(), own({ text: "free" })],
  "no other name from another file": [undefined, own({ testFile: "a.js" }), own({ folder: "old" })],
  "no other name with another value": [undefined, own({ text: "free" })],
  "the same name comes before the same value": [stored(), own()],
};

for (const [title, [origin, ...others]] of Object.entries(RULES)) {
  test(`the origin of a move: ${title}`, () => {
    const all = origin ? [origin, ...others] : others;
    for (const order of [all, all.toReversed()]) {
      assert.equal(
        originOfMove(MISSING, order, ({ isUsed }) => !isUsed),
        origin,
      );
    }
  });
}
