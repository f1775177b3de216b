import assert from "node:assert/strict";
import { test } from "node:test";
import { rejectionOf, thrownBy } from "test-better";

const error = new Error("no");
const raise = () => {
  throw error;
};

test("thrownBy gives what was thrown, and fails otherwise", () => {
  assert.equal(thrownBy(raise), error);
  assert.throws(() => thrownBy(() => error), { kind: "assertion", message: /did not throw/ });
  assert.throws(() => thrownBy(async () => raise()), { message: /use await rejectionOf/ });
  assert.throws(() => thrownBy(error), { kind: "usage" });
});

test("rejectionOf gives the reason, and fails otherwise", async () => {
  assert.equal(await rejectionOf(Promise.reject(error)), error);
  assert.equal(await rejectionOf(async () => raise()), error);
  await assert.rejects(rejectionOf(Promise.resolve(error)), {
    kind: "assertion",
    message: /did not reject[\s\S]*thrown.test.ts:\d+/,
  });
  assert.throws(() => rejectionOf(error), { kind: "usage" });
  assert.throws(() => rejectionOf(raise), error);
});
