import assert from "node:assert/strict";
import { TestError } from "test-better";

/** Collects tests as a runner does, so that many failing ones can be looked at in this process. */
export function smallRunner() {
  const tests: Array<{ name: string; body: (...args: unknown[]) => Promise<void> }> = [];
  const path: string[] = [];
  const it = (name: string, body) => void tests.push({ name: [...path, name].join(" › "), body });
  function describe(name: string, body: () => void) {
    path.push(name);
    body();
    path.pop();
  }
  /** Runs all at once, and gives "passed" or the message of each. */
  const run = () =>
    Promise.all(
      tests.map(({ body }) =>
        body().then(
          () => "passed",
          (error) => error.message as string,
        ),
      ),
    );
  return { it, describe, tests, run, names: () => tests.map(({ name }) => name) };
}

export const failure = (kind: string, message: RegExp) => (error: unknown) => {
  assert.ok(error instanceof TestError, String(error));
  assert.match(error.message, message);
  assert.equal(error.kind, kind);
  assert.match(error.location?.file ?? "", /\.test\.ts$/);
  return true;
};

export const refuses = (work: () => unknown, message: RegExp) => assert.throws(work, failure("usage", message));

export const tick = () => new Promise((resolve) => setImmediate(resolve));
