// In a matcher's signature `NoInfer` lets `T` come from the checked value, so that the arguments are held to its type.
import type { Matcher } from "../../failure/matcher";
import type { REST } from "../collections/rest";

export type Class<T = unknown> = abstract new (...args: never[]) => T;

/** A matcher for one member of a union is accepted. On another member it fails, and says why. */
type MatcherFor<T> = Matcher<T> | (T extends unknown ? Matcher<T> : never);

/**
 * What can stand where a matcher is expected: a matcher, a plain value for `eq`, or a RegExp for `matchesRegex`.
 *
 * @example
 * const hasName = (name: Expected<string>) => field(".name", name);
 */
export type Expected<T> = MatcherFor<T> | T | (T extends string ? RegExp : never);

/** The arguments of a matcher that takes a list: the list, or its items. */
export type Listed<T> = [list: Iterable<Expected<T>>] | Array<Expected<T>>;

/** What can stand for an error: a matcher or a value, but also its class, or its message as a string or RegExp. */
export type ExpectedError = object | string | number | boolean | bigint | symbol | null;

/**
 * A matcher of this library: it can be combined, and works inside Jest's and Vitest's `toEqual`.
 *
 * @example
 * const isPort: ChainableMatcher<number> = isInteger().and(between(1, 65535));
 */
export interface ChainableMatcher<T> extends Matcher<T> {
  /** Both must hold. */
  and(other: Expected<T>): ChainableMatcher<T>;
  /** One must hold. */
  or<U = T>(other: Matcher<U> | U): ChainableMatcher<T | U>;
  /** The method that Jest and Vitest call on an asymmetric matcher. */
  asymmetricMatch(actual: unknown): boolean;
}

type Leaf = Date | RegExp | ArrayBufferView | PromiseLike<unknown> | ((...args: never[]) => unknown);

type Selectors = { [selector: `.${string}`]: unknown };

type Shape<T> = T extends string
  ? T | RegExp
  : T extends Leaf
    ? T
    : T extends ReadonlyArray<infer E>
      ? ReadonlyArray<Pattern<E> | typeof REST> | Selectors
      : T extends ReadonlyMap<infer K, infer V>
        ? ReadonlyMap<Pattern<K>, Pattern<V>> | Selectors
        : T extends ReadonlySet<infer E>
          ? ReadonlySet<Pattern<E>>
          : T extends object
            ? ({ [K in keyof T]?: Pattern<T[K]> } & Selectors) | T
            : T;

/**
 * What `like` and `exactly` take for a value of type `T`: its shape, with a matcher in any place.
 *
 * @example
 * const admin: Pattern<User> = { role: "admin", email: endsWith("@example.com") };
 */
export type Pattern<T> = unknown extends T ? unknown : MatcherFor<T> | Shape<T>;
