import { type ColorMode, setColorMode } from "../failure/color";
import { asTestError, captureOrigin, failureAt, failureFrom, misuse } from "../failure/raise";
import { dismiss, TestError } from "../failure/test-error";
import { demand } from "./arguments";
import { checkedSubject, refusePromise } from "./checked";
import { failureOf } from "./messages/explain";
import { expressionAt } from "./messages/expression";
import { errorHeadline } from "./messages/foreign-errors";
import { show } from "./messages/show";
import { toMatcher } from "./rules/coerce";
import type { Expected } from "./rules/types";
import { runMatcher } from "./rules/verdict";
import type { PromiseSubject, Subject } from "./subject";

/**
 * Starts an assertion on a promise. The label names it in failures.
 *
 * @example
 * await check(load("ada")).resolves(like({ name: "Ada" }));
 */
export function check<T>(promise: PromiseLike<T>, label?: string): PromiseSubject<PromiseLike<T>>;
/**
 * Starts an assertion on a value. The label names it in failures.
 *
 * @example
 * check(port, "the port").satisfies(eq(8080)).violates(lt(1024));
 */
export function check<T>(value: T, label?: string): Subject<T>;
export function check(value: unknown, label?: string): unknown {
  return checkedSubject(value, label, check);
}

/**
 * The result of `verify`.
 *
 * @example
 * const result: Verification = verify(total, gt(0));
 */
export type Verification = { ok: true; error?: undefined } | { ok: false; error: TestError };

/**
 * Matches a value and returns the failure that `check` would throw.
 *
 * @example
 * const result = verify(total, gt(0));
 * if (!result.ok) console.log(result.error.message);
 */
export function verify<T>(value: T, matcher: NoInfer<Expected<T>>): Verification;
export function verify(value: unknown, ...rest: unknown[]): Verification {
  try {
    if (rest.length !== 1) throw misuse(verify, "verify takes a value and one matcher");
    refusePromise(value, verify);
    const outcome = runMatcher(toMatcher(rest[0], verify), value);
    if (outcome === true) return { ok: true };
    throw failureOf(outcome, captureOrigin(verify), { name: "verify" });
  } catch (error) {
    if (!(error instanceof TestError)) throw error;
    dismiss(error);
    return { ok: false, error };
  }
}

/**
 * Returns the value, and fails if it is `null` or `undefined`.
 *
 * @example
 * const user = orFail(users.get("ada"), "Ada has signed up");
 */
export function orFail<T>(value: T, message?: string): NonNullable<T> {
  refusePromise(value, orFail);
  demand(message === undefined || typeof message === "string", orFail, "the message of orFail is a string", message);
  if (value !== null && value !== undefined) return value;
  const origin = captureOrigin(orFail);
  throw failureFrom(origin, {
    kind: "assertion",
    summary: message === undefined ? "assertion failed" : `assertion failed: ${message}`,
    details: {
      expression: expressionAt(origin.site, "orFail"),
      mismatches: [{ path: ".", expected: "neither null nor undefined", actual: show(value) }],
    },
  });
}

/**
 * Fails outright.
 *
 * @example
 * if (event.type === "error") fail("the stream ended in an error");
 */
export function fail(message: string): never {
  const summary =
    typeof message === "string" ? message : message === undefined ? "assertion failed" : errorHeadline(message);
  throw failureAt(fail, { kind: "assertion", summary });
}

/**
 * Turns the colour in failure messages on or off. `auto` follows the terminal, `NO_COLOR` and `FORCE_COLOR`.
 *
 * @example
 * setColor("never");
 */
export function setColor(mode: ColorMode): void {
  try {
    setColorMode(mode);
  } catch (error) {
    throw asTestError(error, setColor);
  }
}
