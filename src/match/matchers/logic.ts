import { isMatcher, type Matcher } from "../../failure/matcher";
import { misuse } from "../../failure/raise";
import type { Boundary } from "../../host/stack/frames";
import { chainable } from "../rules/chainable";
import { oneMatcher, toMatcher } from "../rules/coerce";
import { conjunction, disjunction, negation } from "../rules/combine";
import type { ChainableMatcher, Expected } from "../rules/types";
import type { Rule } from "../rules/verdict";

type Several<T> = Array<Expected<T>> | [list: ReadonlyArray<Matcher<T>>];

/** A lone array of matchers is taken as the list. A lone array of plain values could also be one value to match. */
function rulesOf(args: readonly unknown[], boundary: Boundary): Rule[] {
  const list = args.length === 1 && Array.isArray(args[0]) ? args[0] : undefined;
  const matchers = list ?? args;
  if (matchers.length === 0 || list?.every(isMatcher) === false) {
    const name = boundary.name;
    throw misuse(boundary, `${name} needs one or more matchers, each as an argument: ${name}(a, b)`);
  }
  return Array.from(matchers, (matcher) => toMatcher(matcher, boundary));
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
export function allOf<T>(...matchers: NoInfer<Several<T>>): ChainableMatcher<T> {
  return chainable(conjunction(rulesOf(matchers, allOf)));
}

/**
 * At least one of the matchers holds.
 *
 * @example
 * check(owner).satisfies(anyOf(isNull(), isString()));
 */
export function anyOf<T>(...matchers: NoInfer<Several<T>>): ChainableMatcher<T> {
  return chainable(disjunction(rulesOf(matchers, anyOf)));
}
