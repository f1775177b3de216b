import { isThenable } from "../base/thenable";
import { mustBeAwaited } from "../failure/awaited";
import { captureOrigin, failureFrom } from "../failure/raise";
import { demand } from "./arguments";
import { checkDuration, strictlyInTime } from "./deadline";
import { expressionAt } from "./messages/expression";

/**
 * Gives the result of `work`, and fails if that takes more than `ms` real milliseconds. The signal is then aborted.
 *
 * @example
 * const response = await within(500, (signal) => fetch(url, { signal }));
 */
export function within<T>(ms: number, work: ((signal: AbortSignal) => T) | PromiseLike<T>): Promise<Awaited<T>> {
  checkDuration(ms, "the first argument of within", within);
  demand(typeof work === "function" || isThenable(work), within, "within needs a function or a promise", work);
  const origin = captureOrigin(within);
  const controller = new AbortController();
  const verdict = strictlyInTime(ms, () => (typeof work === "function" ? work(controller.signal) : work)).then(
    (result) => {
      if (result) return result.value as Awaited<T>;
      const error = failureFrom(origin, {
        kind: "timeout",
        summary: `the work did not complete within ${ms} ms`,
        details: { expression: expressionAt(origin.site, "within") },
      });
      controller.abort(error);
      throw error;
    },
  );
  return mustBeAwaited(verdict, "within", origin);
}
