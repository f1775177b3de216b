import type { Failure } from "../failure/failure";
import { isMatcher } from "../failure/matcher";
import type { TestError } from "../failure/test-error";
import { plural } from "../failure/visible";
import { absorb, causeOf, isFailedVerification, mergeFailures } from "../match/messages/explain";
import { isSkip } from "../match/messages/foreign-errors";
import type { DeclarationSite } from "./place";

/**
 * Throws a single error as it is, and several as one error that lists them. A runner's skip is thrown only if there is
 * no real failure.
 */
export function raiseAll(errors: readonly unknown[], place: DeclarationSite): void {
  const failures = [...new Set(errors)].filter((error) => !isSkip(error));
  if (failures.length > 1) throw mergeFailures(place, failures, plural(failures.length, "failure"));
  if (errors.length > 0) throw failures.length > 0 ? failures[0] : errors[0];
}

/** Makes a `TestError` whose message includes the error that caused it. */
export function causedBy(error: unknown, failure: Failure, place: DeclarationSite): TestError {
  return place.error({ ...failure, cause: causeOf(error), details: { ...failure.details, failures: [absorb(error)] } });
}

/** What to throw for an error in the set-up of `owner`, such as `fixture "db"`. */
export function setUpError(error: unknown, owner: string, place: DeclarationSite): unknown {
  return isSkip(error) ? error : causedBy(error, { kind: "setup", summary: `${owner} failed in set-up` }, place);
}

/**
 * Whether a user's function, which may either assert or return an answer, has said no. Any falsy value except undefined
 * is a no. So are a failed `verify` and a matcher that was never applied, although both are truthy.
 */
export function saysNo(result: unknown): boolean {
  if (!result) return result !== undefined;
  return isFailedVerification(result) || isMatcher(result);
}
