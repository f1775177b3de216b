import type { Boundary } from "../../host/stack/frames";
import { collection, listText, paired, sharing } from "../collections/collection";
import { listIn } from "../collections/elements";
import { toRule } from "../rules/coerce";
import type { ChainableMatcher, Listed } from "../rules/types";
import { type MatchResult, negatable, type Rule } from "../rules/verdict";

type Of<T> = ChainableMatcher<Iterable<T>>;

function unordered<Side>(
  boundary: Boundary,
  args: readonly unknown[],
  describe: (list: string) => string,
  match: (rules: readonly Rule[], elements: readonly unknown[], side: Side) => MatchResult,
  side: Side,
): Of<unknown> {
  const rules = listIn(args, boundary).map(toRule);
  return collection(
    negatable(() => describe(listText(rules))),
    rules,
    (elements) => match(rules, elements, side),
  );
}

/**
 * Elements and matchers pair up one to one, in any order.
 *
 * @example
 * check(names).satisfies(unorderedElementsAre(["Bob", /^A/]));
 */
export function unorderedElementsAre<T>(...elements: NoInfer<Listed<T>>): Of<T>;
export function unorderedElementsAre(...args: unknown[]): Of<unknown> {
  return unordered(unorderedElementsAre, args, (list) => `made of ${list} in any order`, paired, "both");
}

/**
 * Each matcher has an element of its own. Other elements may be left over.
 *
 * @example
 * check(dice).satisfies(containsEach([6, 6]));
 */
export function containsEach<T>(...elements: NoInfer<Listed<T>>): Of<T>;
export function containsEach(...args: unknown[]): Of<unknown> {
  return unordered(containsEach, args, (list) => `containing each of ${list}`, paired, "rules");
}

/**
 * Each element has a matcher of its own. Other matchers may be left over.
 *
 * @example
 * check(hand).satisfies(isContainedIn(deck));
 */
export function isContainedIn<T>(...elements: NoInfer<Listed<T>>): Of<T>;
export function isContainedIn(...args: unknown[]): Of<unknown> {
  return unordered(isContainedIn, args, (list) => `contained in ${list}`, paired, "elements");
}

/**
 * Each element is among these. As in a set, it does not matter how often.
 *
 * @example
 * check(roles).satisfies(subsetOf(["read", "write"]));
 */
export function subsetOf<T>(...elements: NoInfer<Listed<T>>): Of<T>;
export function subsetOf(...args: unknown[]): Of<unknown> {
  return unordered(subsetOf, args, (list) => `a subset of ${list}`, sharing, "elements");
}

/**
 * Each of these is among the elements. As in a set, it does not matter how often.
 *
 * @example
 * check(columns).satisfies(supersetOf(["id", "name"]));
 */
export function supersetOf<T>(...elements: NoInfer<Listed<T>>): Of<T>;
export function supersetOf(...args: unknown[]): Of<unknown> {
  return unordered(supersetOf, args, (list) => `a superset of ${list}`, sharing, "rules");
}
