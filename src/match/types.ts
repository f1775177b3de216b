import type { Matcher } from "../report/matcher";

/**
 * What can stand where a matcher is expected: a matcher, a plain value for `eq`, or a RegExp for `matchesRegex`.
 *
 * @example
 * const hasName = (name: Expected<string>) => field(".name", name);
 */
export type Expected<T> = Matcher<T> | T | (T extends string ? RegExp : never);

/**
 * A matcher of this library: it can be combined, and works inside Jest's and Vitest's `toEqual`.
 *
 * @example
 * const isPort: ChainableMatcher<number> = isInteger().and(between(1, 65535));
 */
export interface ChainableMatcher<T> extends Matcher<T> {
  /** Both must hold. */
  and<U = T>(other: Expected<U>): ChainableMatcher<T & U>;
  /** One must hold. */
  or<U = T>(other: Expected<U>): ChainableMatcher<T | U>;
  /** How Jest and Vitest ask. */
  asymmetricMatch(actual: unknown): boolean;
}

/** What can stand for an error: also its class, or its message as a string or RegExp. */
export type ExpectedError = Matcher<never> | (abstract new (...args: never[]) => unknown) | string | RegExp | object;
