// Jest's and Vitest's `expect.any(String)` and its kin, as redactions.
import { isObjectLike } from "../base/thenable";
import type { Matcher } from "../failure/matcher";
import { buildTree } from "../value/build";
import { preview } from "../value/preview";

export interface AsymmetricMatcher {
  asymmetricMatch(actual: unknown): unknown;
}

export function isAsymmetricMatcher(value: unknown): value is AsymmetricMatcher {
  return isObjectLike(value) && "asymmetricMatch" in value && typeof value.asymmetricMatch === "function";
}

/** The description is stored, so it has to be the same under both runners: `Any<String>`, `StringContaining "a"`. */
function describeAsymmetric(matcher: AsymmetricMatcher): string {
  const { toAsymmetricMatcher, sample } = matcher as { toAsymmetricMatcher?: unknown; sample?: unknown };
  const name = "toString" in matcher && !String(matcher).startsWith("[object ") ? String(matcher) : "a matcher";
  if (typeof toAsymmetricMatcher === "function" && /^(Any|NumberCloseTo|NumberNotCloseTo)/.test(name)) {
    return String(toAsymmetricMatcher.call(matcher));
  }
  const serializers = [{ test: isAsymmetricMatcher, serialize: describeAsymmetric }];
  return sample === undefined ? name : `${name} ${preview(buildTree(sample, { serializers }), 200)}`;
}

export function asMatcher(matcher: AsymmetricMatcher): Matcher<unknown> {
  return { describe: () => describeAsymmetric(matcher), match: (actual) => Boolean(matcher.asymmetricMatch(actual)) };
}
