import type { SnapshotOptions } from "../snapshot/settings/options";
import type { Expected, ExpectedError } from "./rules/types";

type Key<T, K extends string> =
  T extends ReadonlyMap<string, infer V> ? (K extends "size" ? unknown : V) : K extends keyof T ? T[K] : unknown;

type Steps<T, S extends string> = S extends ""
  ? T
  : S extends `[${number}]${infer Rest}`
    ? Steps<T extends readonly (infer E)[] ? E : unknown, Rest>
    : S extends `.${infer K}[${infer Rest}`
      ? Steps<Steps<T, `.${K}`>, `[${Rest}`>
      : S extends `.${infer K}.${infer Rest}`
        ? Steps<Key<NonNullable<T>, K>, `.${Rest}`>
        : S extends `.${infer K}`
          ? Key<NonNullable<T>, K>
          : Key<NonNullable<T>, S>;

/** The type that a selector of keys and indexes picks; `unknown` for any other selector. */
export type At<T, S extends string> = 0 extends 1 & T
  ? T
  : S extends `${string}${"*" | "," | ":" | "[]" | '"' | "'"}${string}`
    ? unknown
    : S extends "."
      ? T
      : Steps<T, S>;

/**
 * A value under test. Each assertion throws a `TestError`, or returns a subject to go on with.
 *
 * @example
 * const hasOwner = (repo: Subject<Repo>) => repo.at(".owner").some();
 */
export interface Subject<T> extends PromiseSubject<T> {
  /** The value must match. */
  satisfies(matcher: Expected<T>): Subject<T>;
  /** The value must be of the kind that the matcher is for, and not match. */
  violates(matcher: Expected<T>): Subject<T>;
  /** Continues with `project(value)`. */
  map<U>(project: (value: T) => U): Subject<U>;
  /** Goes on with a nested value, which must be there. A selector that can pick several gives an array. */
  at<S extends string>(selector: S): Subject<At<T, S>>;
  /** The value must be neither `null` nor `undefined`. */
  some(): Subject<NonNullable<T>>;
  /** As `assertSnapshot`. */
  matchesSnapshot(name: string, options?: SnapshotOptions): Subject<T>;
  /** The same with no name yet: `tb accept` writes one. */
  matchesSnapshot(options?: SnapshotOptions): Subject<T>;
  /** As `assertInlineSnapshot`. Leave the literal out: `tb accept` writes it. */
  matchesInlineSnapshot(literal?: string): Subject<T>;
  /** The same, with options before the literal. */
  matchesInlineSnapshot(options: SnapshotOptions | undefined, literal?: string): Subject<T>;
}

/** A promise under test. It has no `satisfies`, since a matcher should see the promise's result. */
export interface PromiseSubject<T> {
  /** The value itself. */
  readonly value: T;
  /** The promise must be fulfilled, with a value that matches. Goes on with that value. */
  resolves(matcher?: Expected<Awaited<T>>): Promise<Subject<Awaited<T>>>;
  /** The promise must be rejected, with a reason that matches. Goes on with that reason. */
  rejects(matcher?: ExpectedError): Promise<Subject<unknown>>;
  /** The promise must be fulfilled within `ms` real milliseconds. Goes on with its value. */
  completesWithin(ms: number): Promise<Subject<Awaited<T>>>;
}

/** The signatures of `check`, also for `soft`. */
export interface Check {
  <T>(promise: PromiseLike<T>, label?: string): PromiseSubject<PromiseLike<T>>;
  <T>(value: T, label?: string): Subject<T>;
}
