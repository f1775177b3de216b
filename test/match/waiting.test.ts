import assert from "node:assert/strict";
import { test } from "node:test";
import { check, eq, eventually, eventuallySync, verify, within } from "test-better";
import { failureOf, placeless, rejectionOf } from "./failure";

const patient = { timeout: 60_000, backoff: { initial: 1 } };
const never = () => new Promise(() => {});
const timers = () => process.getActiveResourcesInfo().filter((name) => name === "Timeout").length;

test("eventually tries until the probe neither throws nor gives false", async () => {
  const probe = () => {
    let tries = 0;
    return () => ++tries > 1 && check(tries).satisfies(3).value;
  };
  assert.equal(await eventually(probe(), patient), 3);
  assert.equal(eventuallySync(probe(), patient), 3);
  const inner = probe();
  assert.equal(await eventually(async () => inner(), patient), 3);
});

test("its failure has the last error and the number of tries", async () => {
  let tries = 0;
  const error = await rejectionOf(eventually(() => check(++tries).satisfies(eq(0)), { timeout: 30 }));
  assert.deepEqual([error.kind, error.details.tries], ["timeout", tries]);
  assert.equal(
    placeless(error),
    [
      `still failing after 30 ms and ${tries} tries`,
      "  │ assertion failed",
      "  │   check(++tries).satisfies(eq(0))",
      "  │   expected: equal to 0",
      `  │     actual: ${tries}`,
      "  │   at waiting.test.ts",
      "  at waiting.test.ts",
    ].join("\n"),
  );
  assert.equal(
    placeless(failureOf(() => eventuallySync(() => false, { timeout: 0 }))),
    "still failing after 0 ms and 1 try\n  eventuallySync(() => false, { timeout: 0 })\n  the probe returned false\n  at waiting.test.ts",
  );
});

test("the waits grow by the factor, and the last try is at the deadline", () => {
  const tries = (backoff: object) =>
    failureOf(() => eventuallySync(() => false, { timeout: 60, backoff })).details.tries;
  assert.equal(tries({ initial: 10_000 }), 2);
  assert.ok((tries({ initial: 1, factor: 1000 }) as number) <= 3);
});

test("a probe that hangs, or returns what verify found, does not pass", async () => {
  assert.match((await rejectionOf(eventually(never, { timeout: 10 }))).message, /the last try had not ended/);
  assert.match((await rejectionOf(eventually(() => verify(1, 2), { timeout: 0 }))).message, /expected: equal to 2/);
});

test("misuse is not waited for", async () => {
  assert.equal((await rejectionOf(eventually(() => eq(1), patient))).kind, "usage");
  assert.equal((await rejectionOf(eventually(() => check(never()).satisfies(1), patient))).kind, "usage");
  assert.match(failureOf(() => eventuallySync(async () => false, patient)).message, /write await eventually/);
  assert.match(failureOf(() => eventually(() => true, { timout: 1 })).message, /did you mean timeout/);
  for (const options of [5, { timeout: Number.NaN }, { timeout: 2 ** 31 }, { backoff: { factor: 0 } }]) {
    assert.equal(failureOf(() => eventually(() => true, options)).kind, "usage");
  }
  assert.equal(failureOf(() => eventually(never())).kind, "usage");
});

test("both keep real time under fake timers", async ({ mock }) => {
  mock.timers.enable();
  let tries = 0;
  await eventually(() => ++tries === 3, patient);
  assert.equal((await rejectionOf(within(5, never))).kind, "timeout");
});

test("within gives the result or the error, aborts late work, and leaves no timer", async () => {
  const before = timers();
  assert.equal(await within(60_000, async (signal) => signal.aborted), false);
  assert.equal(await within(60_000, Promise.resolve(1)), 1);
  await assert.rejects(
    within(60_000, () => JSON.parse("{")),
    SyntaxError,
  );
  let reason: unknown;
  const abortable = (signal: AbortSignal) =>
    new Promise((_, reject) => {
      signal.onabort = () => {
        reason = signal.reason;
        reject(new Error("aborted"));
      };
    });
  const error = await rejectionOf(within(5, abortable));
  assert.equal(placeless(error), "the work did not complete within 5 ms\n  within(5, abortable)\n  at waiting.test.ts");
  assert.equal(reason, error);
  await rejectionOf(within(5, () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20)));
  const blocking = Promise.resolve().then(() => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20));
  await rejectionOf(check(blocking).completesWithin(5));
  assert.equal(timers(), before);
});
