import { misuse } from "../../failure/raise";
import type { Boundary } from "../../host/stack/frames";
import { isPlainObject } from "../../value/kinds/object";
import { demand } from "../arguments";
import { REST } from "../collections/rest";
import { PatternCompiler } from "../patterns/pattern";
import { chainable } from "../rules/chainable";
import { instanceRule } from "../rules/error-rule";
import type { ChainableMatcher, Class, Pattern } from "../rules/types";
import { runMatcher } from "../rules/verdict";

function patternMatcher(boundary: Boundary, args: readonly unknown[], isExact: boolean): ChainableMatcher<unknown> {
  const [first, pattern] = args;
  const compiler = new PatternCompiler(boundary, isExact);
  if (args.length === 1 && first !== undefined && typeof first !== "function")
    return chainable(compiler.compile(first));
  if (args.length !== 2 || typeof first !== "function") {
    throw misuse(boundary, `${boundary.name} takes a pattern, or a class and a pattern`);
  }
  demand(isPlainObject(pattern), boundary, `the pattern for a class is an object`, pattern);
  const [instance, rule] = [instanceRule(first as Class), compiler.compile(pattern, first.name || "anonymous")];
  return chainable({
    ...rule,
    match(actual) {
      const outcome = runMatcher(instance, actual);
      return outcome === true ? runMatcher(rule, actual) : outcome;
    },
  });
}

/**
 * Has the fields of the pattern, at any depth, and maybe others. Every field that does not match is reported.
 *
 * @example
 * check(user).satisfies(like({ name: "Ada", address: { zip: /^\d{5}$/ }, ".roles[0]": "admin" }));
 */
export function like<T>(pattern: NoInfer<Pattern<T>>): ChainableMatcher<T>;
/** The same for an instance of a class. */
export function like<T>(type: Class<T>, pattern: NoInfer<Pattern<T>>): ChainableMatcher<unknown>;
export function like(...args: unknown[]): ChainableMatcher<unknown> {
  return patternMatcher(like, args, false);
}

/**
 * Has the fields of the pattern and no others, at any depth.
 *
 * @example
 * check(user).satisfies(exactly({ id: isString(), name: "Ada" }));
 */
export function exactly<T>(pattern: NoInfer<Pattern<T>>): ChainableMatcher<T>;
/** The same for an instance of a class. */
export function exactly<T>(type: Class<T>, pattern: NoInfer<Pattern<T>>): ChainableMatcher<unknown>;
export function exactly(...args: unknown[]): ChainableMatcher<unknown> {
  return patternMatcher(exactly, args, true);
}

/**
 * In an array pattern, any run of elements, or none.
 *
 * @example
 * check(steps).satisfies(like(["start", rest, "end"]));
 */
export const rest: typeof REST = REST;
