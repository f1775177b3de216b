import { isObjectLike, isThenable } from "../../base/thenable";
import { misuse } from "../../failure/raise";
import type { Boundary } from "../../host/stack/frames";
import { demand, selectorOf } from "../arguments";
import { listIn } from "../collections/elements";
import { abandon, listWithinRoom, show } from "../messages/show";
import { hintsOn, isSingle, reach } from "../patterns/reach";
import { matchSelected, unselected } from "../patterns/selected";
import { chainable } from "../rules/chainable";
import { toRule } from "../rules/coerce";
import type { ChainableMatcher, Expected } from "../rules/types";
import {
  allHold,
  because,
  grouped,
  type MatchResult,
  negatable,
  runMatcher,
  viaDerived,
  whose,
  wrongKind,
} from "../rules/verdict";

/**
 * The selector picks at least one value, and every value that it picks matches.
 *
 * @example
 * check(order).satisfies(field(".lines[].quantity", gt(0)));
 */
export function field(selector: string, matcher: unknown): ChainableMatcher<unknown>;
export function field(text: string, ...rest: unknown[]): ChainableMatcher<unknown> {
  const selector = selectorOf(text, field);
  if (rest.length !== 1) throw misuse(field, "field takes a selector and one matcher");
  const rule = toRule(rest[0]);
  return chainable({
    describe: isSingle(selector)
      ? whose(text, rule)
      : (negated) => `with ${negated ? "some" : "every"} ${text} ${grouped(rule.describe(negated))}`,
    match: (actual) =>
      isObjectLike(actual) || typeof actual === "string"
        ? matchSelected(actual, text, selector, rule)
        : wrongKind(actual, "an object"),
  });
}

/**
 * `project(value)` matches. `name` is what the description calls that result.
 *
 * @example
 * check(cart).satisfies(having((it) => it.total(), gt(0), "total"));
 */
export function having<T, U>(
  project: (value: T) => U,
  matcher: Expected<NoInfer<U>>,
  name?: string,
): ChainableMatcher<T>;
export function having(project: (value: unknown) => unknown, ...rest: unknown[]): ChainableMatcher<unknown> {
  demand(typeof project === "function", having, "having needs a function first", project);
  const [matcher, name = "projection"] = rest;
  if (rest.length === 0 || typeof name !== "string")
    throw misuse(having, "having takes a function, a matcher and maybe a name");
  const rule = toRule(matcher);
  return chainable({
    describe: whose(name, rule),
    match(actual) {
      const projected = project(actual);
      if (isThenable(projected)) abandon(projected);
      return viaDerived(runMatcher(rule, projected), () => `${show(actual)}, whose ${name} is ${show(projected)}`);
    },
  });
}

function pathMatcher(boundary: Boundary, args: readonly unknown[], isExact: boolean): ChainableMatcher<object> {
  const texts = listIn(args, boundary) as string[];
  if (texts.length === 0 && !isExact) throw misuse(boundary, "hasPaths needs at least one selector");
  const selectors = texts.map((text) => selectorOf(text, boundary));
  return chainable({
    describe: negatable(() => `having ${isExact ? "only " : ""}the paths ${listWithinRoom(texts, String) || "(none)"}`),
    match(actual) {
      if (!isObjectLike(actual)) return wrongKind(actual, "an object");
      const gaps = selectors.flatMap((selector, index): MatchResult[] => {
        const { found, missing } = reach(actual, selector);
        if (found.length + missing.length === 0) return [because(() => `the selector ${texts[index]} picks nothing`)];
        return missing.map((gap) => ({
          explain: () => [{ path: gap.path, expected: "a value", actual: "missing", notes: hintsOn(gap) }],
        }));
      });
      return allHold([...gaps, ...(isExact ? unselected(actual, selectors) : [])]);
    },
  });
}

/**
 * Each of the selectors picks something.
 *
 * @example
 * check(body).satisfies(hasPaths([".id", ".owner.name"]));
 */
export function hasPaths(...selectors: [list: Iterable<string>] | string[]): ChainableMatcher<object>;
export function hasPaths(...args: unknown[]): ChainableMatcher<object> {
  return pathMatcher(hasPaths, args, false);
}

/**
 * Each of the selectors picks something, and the value has no other parts.
 *
 * @example
 * check(body).satisfies(hasOnlyPaths([".id", ".tags[].name"]));
 */
export function hasOnlyPaths(...selectors: [list: Iterable<string>] | string[]): ChainableMatcher<object>;
export function hasOnlyPaths(...args: unknown[]): ChainableMatcher<object> {
  return pathMatcher(hasOnlyPaths, args, true);
}
