// Turns a thrown error or a rejection into a value that can be snapshotted.

import { isThenable } from "../base/thenable";
import { mustBeAwaited } from "../failure/awaited";
import { captureOrigin, failureAt, failureFrom, misuse } from "../failure/raise";

/**
 * What a function throws. It fails if the function returns.
 *
 * @example
 * assertSnapshot(thrownBy(() => parse("1 +")), "unfinished sum");
 */
export function thrownBy(work: () => unknown): unknown {
  if (typeof work !== "function") {
    throw misuse(thrownBy, "thrownBy takes a function, as in thrownBy(() => parse(text))");
  }
  let result: unknown;
  try {
    result = work();
  } catch (error) {
    return error;
  }
  if (!isThenable(result)) throw failureAt(thrownBy, { kind: "assertion", summary: "the function did not throw" });
  // An unhandled rejection would end the process and hide the message below.
  result.then(undefined, () => {});
  throw failureAt(thrownBy, {
    kind: "assertion",
    summary: "the function gave a promise and did not throw: use await rejectionOf(…)",
  });
}

/**
 * What a promise, or the promise that a function gives, rejects with. It fails if the promise resolves.
 *
 * @example
 * assertSnapshot(await rejectionOf(load("missing")), "missing file");
 */
export function rejectionOf(work: PromiseLike<unknown> | (() => PromiseLike<unknown>)): Promise<unknown> {
  const origin = captureOrigin(rejectionOf);
  const promise = typeof work === "function" ? work() : work;
  if (!isThenable(promise)) {
    throw misuse(rejectionOf, "rejectionOf takes a promise, or a function that gives one");
  }
  const rejection = Promise.resolve(promise).then(
    () => {
      throw failureFrom(origin, { kind: "assertion", summary: "the promise did not reject" });
    },
    (error: unknown) => error,
  );
  return mustBeAwaited(rejection, "rejectionOf", origin);
}
