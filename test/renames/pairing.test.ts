import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { compareSnapshots } from "../../src/renames/compare-snapshots";
import { type Named, pairRenames } from "../../src/renames/pair-renames";

const entry = (name: string, text: string, file = "a.snap"): Named => ({ file, name, text });
const label = ({ file, name }: Named) => (file === "a.snap" ? name : `${file}:${name}`);
const labels = (pairs: Array<[Named, Named]>) => pairs.map((pair) => pair.map(label).join(" → ")).sort();
const counted = (...texts: string[]) => texts.map((text, index) => entry(`t ${index + 1}`, text));

function compared(before: Named[], after: Named[]) {
  const { pairs, removed, added } = compareSnapshots(before, after);
  return [...labels(pairs), ...removed.map((each) => `-${label(each)}`), ...added.map((each) => `+${label(each)}`)];
}

test("the same name in another file wins over the same text, if the texts are similar", () => {
  const removed = [entry("cart 1", "apples pears plums")];
  const added = [entry("other 1", "apples pears plums"), entry("cart 1", "apples pears figs", "b.snap")];
  assert.deepEqual(labels(pairRenames(removed, added)), ["cart 1 → b.snap:cart 1"]);
  assert.deepEqual(pairRenames(removed, [entry("cart 1", "something else", "b.snap")]), []);
});

test("equal texts pair by their names", () => {
  const removed = [entry("old red 1", "true"), entry("old blue 1", "true")];
  const added = [entry("new blue 1", "true"), entry("new red 1", "true")];
  assert.deepEqual(labels(pairRenames(removed, added)), ["old blue 1 → new blue 1", "old red 1 → new red 1"]);
});

test("a similar name and text pair only with each other's best", () => {
  const removed = [entry("cart adds items 1", "a b c total 3"), entry("cart adds things 1", "a b c d e f")];
  const added = [entry("cart sums items 1", "a b c total 30"), entry("login 1", "user name")];
  assert.deepEqual(labels(pairRenames(removed, added)), ["cart adds items 1 → cart sums items 1"]);
});

test("the only removed and added snapshots of a file need only similar texts", () => {
  const removed = [entry("adds 1", "items 2 total 3")];
  assert.equal(pairRenames(removed, [entry("sums up the cart 1", "items 2 total 30")]).length, 1);
  assert.equal(pairRenames(removed, [entry("sums up the cart 1", "user ada")]).length, 0);
});

test("pictures pair by equal bytes or an equal name, and not by a similar name", () => {
  const picture = (name: string, text: string, file: string) => ({ file, name, text, isBinary: true });
  const removed = [picture("a-1-linux.png", "AA/1", "x"), picture("b-1-linux.png", "AA/2", "x")];
  const added = [picture("a-1-linux.png", "AA/3", "y"), picture("c-1-linux.png", "AA/4", "y")];
  assert.deepEqual(labels(pairRenames(removed, added)), ["x:a-1-linux.png → y:a-1-linux.png"]);
});

test("an inserted or removed assertion shifts the later ones", () => {
  assert.deepEqual(compared(counted("a", "b"), counted("x", "a", "b")), ["t 1 → t 2", "t 2 → t 3", "+t 1"]);
  assert.deepEqual(compared(counted("x", "a", "b"), counted("a", "b")), ["t 2 → t 1", "t 3 → t 2", "-t 1"]);
  assert.deepEqual(compared(counted("a", "a"), counted("a", "a", "a")), ["+t 3"]);
  assert.deepEqual(compared(counted("p q r 1"), counted("x", "p q r 2")), ["t 1 → t 2", "+t 1"]);
});

test("values that change places are changes, and never only a shift", () => {
  assert.deepEqual(compared(counted("yes", "no"), counted("no", "yes")), ["t 1 → t 1", "t 2 → t 2"]);
  const { pairs } = compareSnapshots(counted("yes", "no"), counted("no", "yes", "x"));
  assert.ok(pairs.filter(([old, current]) => old.text === current.text).length < 2);
});

test("thousands of renamed and edited snapshots each find their own", () => {
  const many = (title: string, key: string) =>
    Array.from({ length: 3000 }, (_, n) => entry(`${title} case${n} 1`, `id n${n} ${key} plan free`));
  const pairs = pairRenames(many("old", "customer"), many("new", "client").reverse());
  assert.equal(pairs.filter(([old, current]) => old.name.slice(3) === current.name.slice(3)).length, 3000);
});

test("the differences lead from the old snapshots to the new ones", () => {
  const word = fc.constantFrom("a", "b", "c");
  const snapshots = fc.uniqueArray(
    fc.record({
      file: word,
      name: fc.tuple(word, fc.integer({ min: 1, max: 4 })).map((parts) => parts.join(" ")),
      text: fc.array(word, { maxLength: 3 }).map((words) => words.join(" ")),
    }),
    { selector: label, size: "medium" },
  );
  const lines = (list: Named[]) => list.map((each) => JSON.stringify(each)).sort();
  fc.assert(
    fc.property(snapshots, snapshots, (before, after) => {
      const { pairs, removed, added } = compareSnapshots(before, after);
      const gone = [...removed, ...pairs.map(([old]) => old)];
      assert.equal(new Set(gone).size, gone.length);
      const kept = before.filter((each) => !gone.includes(each));
      assert.deepEqual(lines([...kept, ...added, ...pairs.map(([, current]) => current)]), lines(after));
    }),
    { seed: 1, numRuns: 200 },
  );
});
