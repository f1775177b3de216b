import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { assertSnapshot, check, eq, verify } from "test-better";
import { forAll } from "test-better/property";
import { tempProject } from "../project/temp-project";
import { failure, refuses, tick } from "./small-runner";

delete process.env.TB_SEED;

const fails = (work: () => unknown, message: RegExp) => assert.throws(work, failure("property", message));

function inputsOf(options = {}) {
  const seen: number[] = [];
  forAll(fc.nat(), (n) => void seen.push(n), options);
  return seen;
}

test("the seed decides the inputs, and the option outranks TB_SEED", (t) => {
  const [usual, seven] = [inputsOf(), inputsOf({ seed: 7 })];
  assert.deepEqual([usual.length, inputsOf({ runs: 3 }).length, inputsOf()], [100, 3, usual]);
  assert.notDeepEqual(seven, usual);
  t.after(() => delete process.env.TB_SEED);
  process.env.TB_SEED = "7";
  assert.deepEqual([inputsOf(), inputsOf({ seed: 1 })], [seven, usual]);
  process.env.TB_SEED = "seven";
  refuses(inputsOf, /TB_SEED must be a whole number or "random"/);
});

test("the options can also come first, or before the function", () => {
  const seen: number[] = [];
  forAll({ runs: 2 }, fc.nat(), (n) => void seen.push(n));
  forAll(fc.nat(), { runs: 3 }, (n) => void seen.push(n));
  assert.deepEqual(seen, [...inputsOf({ runs: 2 }), ...inputsOf({ runs: 3 })]);
});

test("the printed path goes straight to the shrunk input, sync or async", async () => {
  for (const wrap of [(value) => value, (value) => Promise.resolve(value)]) {
    const seen: number[] = [];
    const run = async (options) => forAll(fc.nat(5000), (n) => wrap(seen.push(n) && n < 4900), options);
    const { message, details } = await run({ seed: 3, runs: 1000 }).catch((error) => error);
    assert.deepEqual([details.property.seed, details.property.shrunk], [3, "4900"]);
    seen.length = 0;
    await assert.rejects(run({ seed: 3, path: /path: "(.*)"/.exec(message)?.[1] }), /shrunk input: 4900\n/);
    assert.equal(seen[0], 4900);
  }
});

test("a function that returns a promise is called once for each input, and one at a time", async () => {
  const events: string[] = [];
  function body(n: number) {
    fc.pre(n % 2 === 1);
    events.push("start");
    return tick().then(() => void events.push("end"));
  }
  await forAll(fc.nat(), body, { runs: 3 });
  assert.equal(events.join(), "start,end,start,end,start,end");
});

test("a failure on the very first call only is not lost", async () => {
  let calls = 0;
  await assert.rejects(
    forAll(fc.nat(), () => Promise.resolve(calls++ > 0)),
    failure("property", /on run 1\n/),
  );
});

test("whatever says no fails the property", () => {
  for (const result of [false, null, 0, "", verify(1, eq(2)), eq(1)])
    fails(() => forAll(fc.nat(), () => result), /returned/);
  for (const result of [true, undefined, check(1), verify(1, eq(1))])
    assert.equal(
      forAll(fc.nat(), () => result),
      undefined,
    );
  fails(
    () =>
      forAll(fc.nat(), () => {
        throw undefined;
      }),
    /undefined was thrown/,
  );
});

test("an input is shown as it was before the function changed it", () => {
  fails(
    () => forAll(fc.array(fc.nat(), { minLength: 2 }), (list) => list.splice(0).length === 0),
    /shrunk input: \[\d+, \d+[\s\S]*changes its input/,
  );
});

test("a generated function shows the calls that it got", () => {
  fails(() => forAll(fc.func(fc.nat()), (f) => f("key") < 0), /shrunk input: function[\s\S]*key/);
});

test("a property that was not really tried fails", () => {
  fails(() => forAll(fc.nat(), () => fc.pre(false), { runs: 2 }), /gave up after 0 runs/);
  fails(() => forAll(fc.constant(1), () => true, { seed: 1, path: "0:5" }), /path no longer fits/);
  refuses(() => forAll(fc.constant(1), () => true, { seed: 1, path: "0:5:5" }), /path no longer fits/);
});

test("a strategy follows the seed, need not shrink, and cannot shrink for ever", () => {
  const draw = () => {
    const seen: number[] = [];
    forAll({ generate: (random) => random() }, (n) => seen.push(n) && n >= 0 && n < 1);
    return seen;
  };
  assert.deepEqual(draw(), draw());
  assert.ok(new Set(draw()).size > 90);
  fails(() => forAll({ generate: () => 5 }, () => false), /shrunk input: 5\n/);
  fails(() => forAll({ generate: () => 1, shrink: (n) => [-n] }, () => false), /shrinking was stopped/);
  fails(() => forAll({ generate: () => JSON.parse("{") }, () => true), /making an input failed[\s\S]*SyntaxError/);
  refuses(() => forAll({ generate: () => 1, shrink: () => 0 }, () => false), /must give a list/);
});

test("a snapshot is refused after an await too", async () => {
  const body = async (n: number) => assertSnapshot(await tick().then(() => n), "never");
  await assert.rejects(forAll(fc.nat(), body), failure("usage", /cannot be asserted inside a property/));
});

test("wrong uses of forAll say what to write", () => {
  refuses(() => forAll(() => true), /takes arbitraries, a function/);
  refuses(() => forAll(fc.nat, () => true), /Call it/);
  refuses(() => forAll({ runs: 5 }, fc.nat(), () => true, { runs: 6 }), /takes arbitraries, a function/);
  refuses(() => forAll({ numRuns: 5 }, fc.nat(), () => true), /unknown option "numRuns"/);
  refuses(() => forAll([fc.nat()], () => true), /an argument of its own/);
  refuses(() => forAll(fc.nat(), (a, b) => a !== b), /has 2 parameters/);
  refuses(() => forAll(fc.nat(), () => true, { runs: 0 }), /above 0/);
  refuses(() => forAll(fc.nat(), () => true, { path: "1" }), /needs the seed/);
  refuses(
    () =>
      forAll(fc.nat(), function* () {
        yield false;
      }),
    /generator/,
  );
});

test("without fast-check the entry loads, and forAll says what to install", async () => {
  await using project = await tempProject({
    "a.mjs":
      'import { forAll } from "test-better/property"; console.log("loaded"); forAll({ generate: () => 1 }, () => true);',
  });
  const { stdout, stderr } = await project.node("a.mjs");
  assert.equal(stdout, "loaded\n");
  assert.match(stderr, /npm install --save-dev fast-check/);
});
