import { noArguments } from "../arguments";
import { chainable } from "../rules/chainable";
import { ifGiven, oneMatcher, toMatcher } from "../rules/coerce";
import type { ChainableMatcher, Expected } from "../rules/types";
import { grouped, runMatcher } from "../rules/verdict";

const isNullish = (value: unknown): boolean => value === null || value === undefined;

/**
 * Neither `null` nor `undefined`, and matching if a matcher is given.
 *
 * @example
 * check(user.email).satisfies(some(endsWith(".org")));
 */
export function some<T = unknown>(matcher?: NoInfer<Expected<T>>): ChainableMatcher<T | null | undefined>;
export function some(...args: unknown[]): ChainableMatcher<unknown> {
  const rule = ifGiven(args, some, toMatcher);
  return chainable({
    refusesAbsent: true,
    describe: rule
      ? (negated) =>
          negated ? `nullish or ${grouped(rule.describe(true))}` : `present and ${grouped(rule.describe(false))}`
      : (negated) => (negated ? "null or undefined" : "neither null nor undefined"),
    match: (actual) => !isNullish(actual) && (rule === undefined || runMatcher(rule, actual)),
  });
}

/**
 * `null` or `undefined`. In a pattern the field may also be absent.
 *
 * @example
 * check(node.parent).satisfies(none());
 */
export function none(...args: []): ChainableMatcher<unknown> {
  noArguments(args, none);
  return chainable({
    takesAbsent: true,
    describe: (negated) => (negated ? "neither null nor undefined" : "null or undefined"),
    match: isNullish,
  });
}

/**
 * Absent, `null`, `undefined` or matching.
 *
 * @example
 * check(user).satisfies(like({ nickname: optional(isString()) }));
 */
export function optional<T>(matcher: NoInfer<Expected<T>>): ChainableMatcher<T | null | undefined>;
export function optional(...args: unknown[]): ChainableMatcher<unknown> {
  const rule = oneMatcher(args, optional);
  return chainable({
    takesAbsent: true,
    takesPromise: true,
    describe: (negated) => `${negated ? "present and" : "nullish or"} ${grouped(rule.describe(negated))}`,
    match: (actual) => isNullish(actual) || runMatcher(rule, actual),
  });
}
