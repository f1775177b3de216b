import type { Verdict } from "../../failure/matcher";
import { demand } from "../arguments";
import { chainable } from "../rules/chainable";
import type { ChainableMatcher } from "../rules/types";
import { negatable } from "../rules/verdict";

/**
 * What `defineMatcher` takes.
 *
 * @example
 * const even: MatcherDefinition<number> = { expects: "even", matches: (n) => n % 2 === 0 };
 */
export interface MatcherDefinition<T> {
  /** The text that follows "expected:". The negation is "not …", unless this is a function that gives both texts. */
  expects: string | ((negated: boolean) => string);
  /** `true`, `false`, or a mismatch that explains itself. If it throws, the negation fails too. */
  matches(actual: T): Verdict;
}

/**
 * Makes a matcher. For parameters, call it from a function of your own.
 *
 * @example
 * const divisibleBy = (n: number) =>
 *   defineMatcher<number>({ expects: `divisible by ${n}`, matches: (actual) => actual % n === 0 });
 */
export function defineMatcher<T>(definition: MatcherDefinition<T>): ChainableMatcher<T> {
  const { expects, matches } = Object(definition) as MatcherDefinition<T>;
  const isText = typeof expects === "string" || typeof expects === "function";
  demand(isText, defineMatcher, "defineMatcher needs `expects`, a description", expects);
  demand(typeof matches === "function", defineMatcher, "defineMatcher needs `matches`, a function", matches);
  return chainable({
    describe: typeof expects === "string" ? negatable(expects) : expects,
    match: (actual) => definition.matches(actual as T),
  });
}

/**
 * A value for which `holds` returns `true`.
 *
 * @example
 * check(port).satisfies(predicate("even", (n) => n % 2 === 0));
 */
export function predicate<T>(description: string, holds: (actual: T) => boolean): ChainableMatcher<T> {
  demand(typeof description === "string", predicate, "predicate needs a description first", description);
  demand(typeof holds === "function", predicate, "predicate needs a function after the description", holds);
  return defineMatcher({ expects: description, matches: (actual) => holds(actual) });
}
