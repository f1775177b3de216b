import type { Boundary } from "../../host/stack";
import { misuse, nameOf } from "../../report/raise";
import { chainable } from "../chainable";
import { oneMatcher, toMatcher } from "../coerce";
import { conjunction, disjunction, negation } from "../combine";
import type { ChainableMatcher, Expected } from "../types";
import type { Rule } from "../verdict";

function rulesOf(matchers: readonly unknown[], boundary: Boundary): Rule[] {
  const name = nameOf(boundary);
  if (matchers.length === 0 || (matchers.length === 1 && Array.isArray(matchers[0]))) {
    throw misuse(boundary, `${name} needs one or more matchers, each as an argument: ${name}(a, b)`);
  }
  return matchers.map((matcher) => toMatcher(matcher, boundary));
}

/**
 * The opposite of a matcher. A value of the wrong kind matches neither.
 *
 * @example
 * check(names).satisfies(every(not(startsWith("_"))));
 */
export function not<T>(matcher: NoInfer<Expected<T>>): ChainableMatcher<T>;
export function not(...args: unknown[]): ChainableMatcher<unknown> {
  return chainable(negation(oneMatcher(args, not)));
}

/**
 * All of the matchers hold. Each one that does not is reported.
 *
 * @example
 * check(port).satisfies(allOf(isInteger(), ge(1024)));
 */
export function allOf<T>(...matchers: Array<NoInfer<Expected<T>>>): ChainableMatcher<T> {
  return chainable(conjunction(rulesOf(matchers, allOf)));
}

/**
 * At least one of the matchers holds.
 *
 * @example
 * check(owner).satisfies(anyOf(isNull(), isString()));
 */
export function anyOf<T>(...matchers: Array<NoInfer<Expected<T>>>): ChainableMatcher<T> {
  return chainable(disjunction(rulesOf(matchers, anyOf)));
}
