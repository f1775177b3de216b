import { reasonOf } from "../../base/refusal";
import { misuse } from "../../failure/raise";
import { util } from "../../host/builtins";
import type { Boundary } from "../../host/stack/frames";
import { demand, noMore } from "../arguments";
import { show, showActual } from "../messages/show";
import { chainable } from "../rules/chainable";
import { needsString, regexRule, toTextRule } from "../rules/coerce";
import type { ChainableMatcher, Expected } from "../rules/types";
import { briefly, negatable, runMatcher, viaDerived } from "../rules/verdict";

function textual(
  boundary: Boundary,
  text: string,
  describe: (shown: string) => string,
  holds: (actual: string) => boolean,
): ChainableMatcher<string> {
  demand(typeof text === "string", boundary, `${boundary.name} needs a string`, text);
  return chainable({
    describe: negatable(() => describe(show(text))),
    match: (actual) => (typeof actual === "string" ? holds(actual) : needsString(actual)),
  });
}

/** Goes through upper case first, so that "ß" and "ss" compare as equal. */
const foldCase = (text: string): string => text.toLowerCase().toUpperCase();

/**
 * A string that has `text` in it.
 *
 * @example
 * check(page).satisfies(containsString("Welcome"));
 */
export function containsString(text: string, ...more: []): ChainableMatcher<string> {
  noMore(more, containsString);
  return textual(
    containsString,
    text,
    (shown) => `containing ${shown}`,
    (actual) => actual.includes(text),
  );
}

/**
 * A string that begins with `text`.
 *
 * @example
 * check(url).satisfies(startsWith("https://"));
 */
export function startsWith(text: string, ...more: []): ChainableMatcher<string> {
  noMore(more, startsWith);
  return textual(
    startsWith,
    text,
    (shown) => `starting with ${shown}`,
    (actual) => actual.startsWith(text),
  );
}

/**
 * A string that ends with `text`.
 *
 * @example
 * check(file).satisfies(endsWith(".json"));
 */
export function endsWith(text: string, ...more: []): ChainableMatcher<string> {
  noMore(more, endsWith);
  return textual(
    endsWith,
    text,
    (shown) => `ending with ${shown}`,
    (actual) => actual.endsWith(text),
  );
}

/**
 * A string that is equal to `text` but for case, in every locale alike.
 *
 * @example
 * check(method).satisfies(eqIgnoringCase("get"));
 */
export function eqIgnoringCase(text: string, ...more: []): ChainableMatcher<string> {
  noMore(more, eqIgnoringCase);
  return textual(
    eqIgnoringCase,
    text,
    (shown) => `equal to ${shown} ignoring case`,
    (actual) => foldCase(actual) === foldCase(text),
  );
}

/**
 * A string in which the pattern finds a match. A string as the pattern is the source of a RegExp.
 *
 * @example
 * check(version).satisfies(matchesRegex(/^\d+\.\d+$/));
 */
export function matchesRegex(pattern: RegExp | string, ...more: []): ChainableMatcher<string> {
  noMore(more, matchesRegex);
  if (util.types.isRegExp(pattern)) return chainable(regexRule(pattern));
  demand(typeof pattern === "string", matchesRegex, "matchesRegex needs a RegExp", pattern);
  try {
    return chainable(regexRule(new RegExp(pattern)));
  } catch (error) {
    throw misuse(matchesRegex, `matchesRegex needs a valid pattern: ${reasonOf(error)}`);
  }
}

/**
 * Any value that `String` turns into a matching text.
 *
 * @example
 * check(price).satisfies(displaysAs("$4.50"));
 */
export function displaysAs(text: Expected<string>, ...more: []): ChainableMatcher<unknown> {
  noMore(more, displaysAs);
  const rule = toTextRule(text, displaysAs);
  return chainable({
    describe: negatable(() => `displayed as ${briefly(rule)}`),
    match(actual) {
      const displayed = String(actual);
      return viaDerived(runMatcher(rule, displayed), () => `displayed as ${showActual(displayed)}`);
    },
  });
}
