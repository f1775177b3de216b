// Where a matcher is expected, a plain value means `eq` and a RegExp means `matchesRegex`.

import { isObjectLike } from "../../base/thenable";
import { misuse } from "../../failure/raise";
import { util } from "../../host/builtins";
import type { Boundary } from "../../host/stack/frames";
import { isError } from "../../value/kinds/exotic";
import { demand } from "../arguments";
import { Equal, ruleIn } from "../equality/equal";
import { show } from "../messages/show";
import { because, either, type Miss, type Rule, wrongKind } from "./verdict";

export function needsString(actual: unknown): Miss {
  return wrongKind(actual, isError(actual) ? "a string (hasMessage(…) reads an error's)" : "a string");
}

export function regexRule(pattern: RegExp): Rule {
  return {
    describe: either(() => `matching ${pattern}`),
    brief: () => String(pattern),
    // `search` ignores `lastIndex`, which would make a global RegExp fail every second time.
    match: (actual) => (typeof actual === "string" ? actual.search(pattern) >= 0 : needsString(actual)),
  };
}

function notCalled({ name }: { name: string }): string {
  const it = name || "fn";
  return (
    `${name ? `the function ${name}` : "a function"} stands where a matcher is expected. ` +
    `Call it if it makes one, as in ${name || "isTrue"}(); otherwise write predicate("…", ${it}), ` +
    `instanceOf(${it}) or same(${it})`
  );
}

/** An expected function is compared with another function. Against any other value it is likely an uncalled matcher. */
function functionRule(expected: { name: string }): Rule {
  return {
    describe: either(() => `equal to ${show(expected)}`),
    brief: () => show(expected),
    match: (actual) => (typeof actual === "function" ? actual === expected : because(() => notCalled(expected), true)),
  };
}

/** For a matcher of an element or a field. */
export function toRule(expected: unknown): Rule {
  if (!isObjectLike(expected)) return new Equal(expected);
  const rule = ruleIn(expected);
  if (rule !== undefined) return rule;
  if (typeof expected === "function") return functionRule(expected);
  return util.types.isRegExp(expected) ? regexRule(expected) : new Equal(expected);
}

/** For the matcher of a whole value, which the public function `boundary` was given. */
export function toMatcher(expected: unknown, boundary: Boundary): Rule {
  if (typeof expected === "function" && ruleIn(expected) === undefined) throw misuse(boundary, notCalled(expected));
  return toRule(expected);
}

function onlyArgument(args: readonly unknown[], boundary: Boundary): unknown {
  if (args.length === 1) return args[0];
  const hint = args.length > 1 ? ": allOf(a, b) or anyOf(a, b) combines them" : "";
  throw misuse(boundary, `${boundary.name} takes one matcher, not ${args.length}${hint}`);
}

export const oneMatcher = (args: readonly unknown[], boundary: Boundary): Rule =>
  toMatcher(onlyArgument(args, boundary), boundary);

export const elementMatcher = (args: readonly unknown[], boundary: Boundary): Rule =>
  toRule(onlyArgument(args, boundary));

/** For the matcher of a text. Any other plain value could never match, so that its negation would always pass. */
export function toTextRule(expected: unknown, boundary: Boundary): Rule {
  const rule = toMatcher(expected, boundary);
  const isText = typeof expected === "string" || !(rule instanceof Equal);
  demand(isText, boundary, `${boundary.name} needs a string, a RegExp or a matcher`, expected);
  return rule;
}

/** For a matcher that may be left out. `undefined` is a value to match, and a second argument would go unchecked. */
export function ifGiven(
  args: readonly unknown[],
  boundary: Boundary,
  coerce: typeof toMatcher = toRule,
): Rule | undefined {
  return args.length === 0 ? undefined : coerce(onlyArgument(args, boundary), boundary);
}
