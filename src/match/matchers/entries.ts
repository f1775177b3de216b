import { misuse } from "../../failure/raise";
import { isPlainObject } from "../../value/kinds/object";
import { isIterable } from "../collections/elements";
import { Equal } from "../equality/equal";
import { hasField, isKeyed } from "../patterns/reach";
import { ownKeys, stepForKey } from "../patterns/record-pattern";
import { chainable, innerRule } from "../rules/chainable";
import { elementMatcher, toRule } from "../rules/coerce";
import { doubt } from "../rules/combine";
import type { ChainableMatcher } from "../rules/types";
import { allHold, briefly, type Miss, negatable, type Rule, runMatcher, under, wrongKind } from "../rules/verdict";

type KeyAndValue = readonly [key: unknown, value: () => unknown];

/**
 * The entries to search, and the rule for their keys. A plain key is looked up as the value would do it: in any case
 * for Headers, and including getters for an object.
 */
function searchableEntries(actual: object, key: Rule | undefined): [KeyAndValue[], Rule | undefined] {
  const inner = key && innerRule(key);
  const plain = inner instanceof Equal ? inner.expected : undefined;
  if (isKeyed(actual)) {
    const isHeaders = Object.prototype.toString.call(actual) === "[object Headers]" && typeof plain === "string";
    return [
      Array.from(actual, ([name, value]) => [name, () => value]),
      isHeaders ? new Equal(plain.toLowerCase()) : key,
    ];
  }
  const entry = (name: PropertyKey): KeyAndValue => [name, () => (actual as Record<PropertyKey, unknown>)[name]];
  if (typeof plain !== "string" && typeof plain !== "number") return [ownKeys(actual).map(entry), key];
  return [hasField(actual, plain) ? [entry(String(plain))] : [], undefined];
}

/**
 * Whether a value is a list, a WeakMap or another library's map. Its fields are not its entries, so a search would
 * fail.
 */
function hidesEntries(value: object): boolean {
  if (isKeyed(value)) return false;
  return isIterable(value) || (!isPlainObject(value) && "has" in value && typeof value.has === "function");
}

function entryMatcher(text: () => string, key: Rule | undefined, value: Rule | undefined): ChainableMatcher<object> {
  return chainable({
    describe: negatable(text),
    match(actual) {
      if (typeof actual !== "object" || actual === null || hidesEntries(actual))
        return wrongKind(actual, "a Map or an object");
      const [entries, keyRule] = searchableEntries(actual, key);
      const misses: Miss[] = [];
      let unsure: Miss | undefined;
      for (const [name, read] of entries) {
        const byKey = keyRule === undefined || runMatcher(keyRule, name);
        if (byKey !== true && !byKey.undecided) continue;
        const outcome = allHold([byKey, value === undefined || runMatcher(value, read())]);
        if (outcome === true) return true;
        if (outcome.undecided) unsure ??= doubt(outcome, [stepForKey(name)]);
        if (key !== undefined && byKey === true) misses.push(under([stepForKey(name)], outcome) as Miss);
      }
      if (misses.length > 0) return { ...(allHold(misses, 20) as Miss), undecided: unsure !== undefined };
      return unsure ?? false;
    },
  });
}

/**
 * A Map or object with a matching key.
 *
 * @example
 * check(headers).satisfies(hasKey("etag"));
 */
export function hasKey(key: unknown): ChainableMatcher<object>;
export function hasKey(...args: unknown[]): ChainableMatcher<object> {
  const key = elementMatcher(args, hasKey);
  return entryMatcher(() => `having the key ${briefly(key)}`, key, undefined);
}

/**
 * A Map or object with a matching value.
 *
 * @example
 * check(scores).satisfies(hasValue(gt(90)));
 */
export function hasValue(value: unknown): ChainableMatcher<object>;
export function hasValue(...args: unknown[]): ChainableMatcher<object> {
  const value = elementMatcher(args, hasValue);
  return entryMatcher(() => `having the value ${briefly(value)}`, undefined, value);
}

/**
 * A Map or object with a matching value under a matching key.
 *
 * @example
 * check(scores).satisfies(hasEntry("ada", gt(90)));
 */
export function hasEntry(key: unknown, value: unknown): ChainableMatcher<object>;
export function hasEntry(...args: unknown[]): ChainableMatcher<object> {
  if (args.length !== 2) throw misuse(hasEntry, "hasEntry takes a key and a value");
  const [key, value] = args.map(toRule) as [Rule, Rule];
  return entryMatcher(() => `having the entry ${briefly(key)} => ${briefly(value)}`, key, value);
}
