const { assertInlineSnapshot, check, lt } = tb;
const { forAll } = property;

const words = {
  generate: (random) => "ab".repeat(1 + Math.floor(random() * 50)),
  shrink: (text) => (text === "" ? [] : [text.slice(1)]),
};

const seeded = { seed: 1 };

test("any seed", () => forAll(fc.nat(), (n) => check(n).satisfies(lt(1000))));

describe("properties", () => {
  test("true", () => forAll(fc.nat(), fc.nat(), (a, b) => a + b >= a));
  test("false", () => forAll(fc.nat(), (n) => check(n).satisfies(lt(1000)), seeded));
  test("false, async", () => forAll(fc.array(fc.nat()), async (list) => list.length < 3, seeded));
  test("false, by a promise", () => forAll(fc.nat(), (n) => Promise.resolve(n < 7), seeded));
  test("false, with a strategy", () => forAll(words, fc.boolean(), (text) => !text.includes("ba"), seeded));
  test("a snapshot", () => forAll(fc.nat(), (n) => assertInlineSnapshot(n)));
});
