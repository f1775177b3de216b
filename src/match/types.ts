import type { Matcher } from "../report/matcher";
import type { REST } from "./equal";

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

/** `T`, where it must not be inferred from: it comes from the checked value, so that arguments are held to its type. */
export type Given<T> = [T][T extends unknown ? 0 : never];

type Leaf = Date | RegExp | ArrayBufferView | PromiseLike<unknown> | ((...args: never[]) => unknown);

type Fields<T> = { [K in keyof T]?: Pattern<T[K]> } & { [selector: `.${string}`]: unknown };

type Shape<T> = T extends string
  ? T | RegExp
  : T extends Leaf
    ? T
    : T extends ReadonlyArray<infer E>
      ? ReadonlyArray<Pattern<E> | typeof REST>
      : T extends ReadonlyMap<infer K, infer V>
        ? ReadonlyMap<Pattern<K>, Pattern<V>> | { [selector: `.${string}`]: unknown }
        : T extends ReadonlySet<infer E>
          ? ReadonlySet<Pattern<E>>
          : T extends object
            ? Fields<T> | T
            : T;

/**
 * What `like` and `exactly` take for a value of type `T`: its shape, with a matcher in any place.
 *
 * @example
 * const admin: Pattern<User> = { role: "admin", email: endsWith("@example.com") };
 */
export type Pattern<T> = unknown extends T ? unknown : Matcher<T> | Shape<T>;
