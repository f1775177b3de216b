// Where a matcher is expected, a plain value means `eq` and a RegExp means `matchesRegex`.

import { isObjectLike } from "../../base/thenable";
import { misuse } from "../../failure/raise";
import { util } from "../../host/builtins";
import type { Boundary } from "../../host/stack/frames";
import { isError } from "../../value/kinds/exotic";
import { demand } from "../arguments";
import { Equal, ruleIn } from "../equality/equal";
import { show } from "../messages/show";
import { because, type Miss, negatable, type Rule, wrongKind } from "./verdict";

export function needsString(actual: unknown): Miss {
  return wrongKind(actual, isError(actual) ? "a string (hasMessage(…) reads an error's)" : "a string");
}

export function regexRule(pattern: RegExp): Rule {
  return {
    describe: negatable(() => `matching ${pattern}`),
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
    describe: negatable(() => `equal to ${show(expected)}`),
    brief: () => show(expected),
    match: (actual) => (typeof actual === "function" ? actual === expected : because(() => notCalled(expected), true)),
  };
}

/** Converts an expected element or field to a rule. */
export function toRule(expected: unknown): Rule {
  if (!isObjectLike(expected)) return new Equal(expected);
  const rule = ruleIn(expected);
  if (rule !== undefined) return rule;
  if (typeof expected === "function") return functionRule(expected);
  return util.types.isRegExp(expected) ? regexRule(expected) : new Equal(expected);
}

/** Converts the expected value that the public function `boundary` got to a rule. A bare function is refused. */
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

/** Converts an expected text to a rule. Other plain values are refused, since their negation would always pass. */
export function toTextRule(expected: unknown, boundary: Boundary): Rule {
  const rule = toMatcher(expected, boundary);
  const isText = typeof expected === "string" || !(rule instanceof Equal);
  demand(isText, boundary, `${boundary.name} needs a string, a RegExp or a matcher`, expected);
  return rule;
}

/** The rule for an optional argument. An explicit `undefined` is a value to match, and a second argument is refused. */
export function ifGiven(
  args: readonly unknown[],
  boundary: Boundary,
  coerce: typeof toMatcher = toRule,
): Rule | undefined {
  return args.length === 0 ? undefined : coerce(onlyArgument(args, boundary), boundary);
}
