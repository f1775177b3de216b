import { demand, noArguments, noMore } from "../arguments";
import { chainable } from "../rules/chainable";
import { instanceRule } from "../rules/error-rule";
import type { ChainableMatcher, Class } from "../rules/types";
import { negatable } from "../rules/verdict";

function kind(description: string, match: (actual: unknown) => boolean): ChainableMatcher<unknown> {
  return chainable({ describe: negatable(description), match });
}

/**
 * Exactly `true`.
 *
 * @example
 * check(cache.has("a")).satisfies(isTrue());
 */
export function isTrue(...args: []): ChainableMatcher<unknown> {
  noArguments(args, isTrue);
  return kind("true", (actual) => actual === true);
}

/**
 * Exactly `false`.
 *
 * @example
 * check(door.locked).satisfies(isFalse());
 */
export function isFalse(...args: []): ChainableMatcher<unknown> {
  noArguments(args, isFalse);
  return kind("false", (actual) => actual === false);
}

/**
 * Exactly `null`.
 *
 * @example
 * check(node.parent).satisfies(isNull());
 */
export function isNull(...args: []): ChainableMatcher<unknown> {
  noArguments(args, isNull);
  return kind("null", (actual) => actual === null);
}

/**
 * Exactly `undefined`.
 *
 * @example
 * check(cache.get("gone")).satisfies(isUndefined());
 */
export function isUndefined(...args: []): ChainableMatcher<unknown> {
  noArguments(args, isUndefined);
  return kind("undefined", (actual) => actual === undefined);
}

/**
 * A string.
 *
 * @example
 * check(user.id).satisfies(isString());
 */
export function isString(...args: []): ChainableMatcher<unknown> {
  noArguments(args, isString);
  return kind("a string", (actual) => typeof actual === "string");
}

/**
 * A number other than `NaN`.
 *
 * @example
 * check(order.total).satisfies(isNumber());
 */
export function isNumber(...args: []): ChainableMatcher<unknown> {
  noArguments(args, isNumber);
  return kind("a number", (actual) => typeof actual === "number" && !Number.isNaN(actual));
}

/**
 * `true` or `false`.
 *
 * @example
 * check(flags.beta).satisfies(isBoolean());
 */
export function isBoolean(...args: []): ChainableMatcher<unknown> {
  noArguments(args, isBoolean);
  return kind("a boolean", (actual) => typeof actual === "boolean");
}

/**
 * An array.
 *
 * @example
 * check(body.items).satisfies(isArray());
 */
export function isArray(...args: []): ChainableMatcher<unknown> {
  noArguments(args, isArray);
  return kind("an array", (actual) => Array.isArray(actual));
}

/**
 * An object that is neither `null`, an array nor a function.
 *
 * @example
 * check(body.meta).satisfies(isObject());
 */
export function isObject(...args: []): ChainableMatcher<unknown> {
  noArguments(args, isObject);
  return kind("an object", (actual) => typeof actual === "object" && actual !== null && !Array.isArray(actual));
}

/**
 * An instance of the class or of a subclass. A built-in class also takes its instances from another realm.
 *
 * @example
 * check(user.createdAt).satisfies(instanceOf(Date));
 */
export function instanceOf(type: Class, ...more: []): ChainableMatcher<unknown> {
  noMore(more, instanceOf);
  demand(typeof type === "function", instanceOf, "instanceOf needs a class", type);
  return chainable(instanceRule(type));
}
