import type { Failure } from "../failure/failure";
import { isMatcher } from "../failure/matcher";
import type { TestError } from "../failure/test-error";
import { plural } from "../failure/visible";
import { absorb, causeOf, isFailedVerification, mergeFailures } from "../match/messages/explain";
import { isSkip } from "../match/messages/foreign-errors";
import type { Place } from "./place";

/** Throws one error as it is, and several as one that lists them in order. A failure outranks a runner's skip. */
export function raiseAll(errors: readonly unknown[], place: Place): void {
  const failures = [...new Set(errors)].filter((error) => !isSkip(error));
  if (failures.length > 1) throw mergeFailures(place, failures, plural(failures.length, "failure"));
  if (errors.length > 0) throw failures.length > 0 ? failures[0] : errors[0];
}

/** A failure that shows, inside its own message, the error that it comes from. */
export function causedBy(error: unknown, failure: Failure, place: Place): TestError {
  return place.error({ ...failure, cause: causeOf(error), details: { ...failure.details, failures: [absorb(error)] } });
}

/** What to throw for an error in the set-up of `owner`, such as `fixture "db"`. */
export function setUpError(error: unknown, owner: string, place: Place): unknown {
  return isSkip(error) ? error : causedBy(error, { kind: "setup", summary: `${owner} failed in set-up` }, place);
}

/**
 * Whether a function that may assert or answer has said no. `null` and `0` come from `match` and `&&`; a failed
 * `verify` and a matcher that was never applied would pass as truthy.
 */
export function saysNo(result: unknown): boolean {
  if (!result) return result !== undefined;
  return isFailedVerification(result) || isMatcher(result);
}
