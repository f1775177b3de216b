import type { Matcher } from "../../failure/matcher";
import type { Expected, ExpectedError } from "../../match/rules/types";
import type { SnapshotOptions } from "../../snapshot/settings/options";
import type { Snapshot } from "../../snapshot/snapshot-values";
import type { Readable } from "./variable-types";

/** A value, a matcher, or a variable that holds one. */
export type Wanted<T> = Expected<T> | Readable<Expected<T> | Promise<Expected<T>>>;

/**
 * What a test can expect of a subject whose result is a `T`. Every function may be async.
 *
 * @example
 * const isReceipt = (to: Expectations<Receipt>) => to.have("id", isString()).and.have("total", gt(0));
 */
export interface Expectations<T> {
  /** The result equals a value or matches a matcher. */
  be(expected: Wanted<T>): Outcome<T>;
  /** The result matches a matcher, or a function neither throws nor returns `false` for it. */
  satisfy(condition: Matcher<T> | (T extends string ? RegExp : never) | ((result: T) => unknown)): Outcome<T>;
  /** A field of the result is as expected. */
  have<Key extends keyof T>(key: Key, expected: Wanted<NoInfer<Awaited<T[Key]>>>): Outcome<T>;
  /** A projection of the result is as expected. */
  have<Part>(project: (result: T) => Part, expected: Wanted<NoInfer<Awaited<Part>>>): Outcome<T>;
  /** An expression is as expected once the subject has run. */
  make<Value>(probe: () => Value, expected: Wanted<NoInfer<Awaited<Value>>>): Outcome<T>;
  /** An expression has another value after the subject than before it. */
  change<Value>(probe: () => Value): Change<T, Awaited<Value>>;
  /** An expression has the same value after the subject as before it. */
  notChange(probe: () => unknown): Outcome<T>;
  /** The subject throws or rejects: with anything, or with an error of this class, message or description. */
  throw(expected?: ExpectedError): Outcome<T>;
  /** The subject neither throws nor rejects. Every test without `throw` expects that too. */
  notThrow(): Outcome<T>;
  /** The result matches `inlineSnapshot()`, `namedSnapshot(name)` or `fileSnapshot(path)`. */
  matchSnapshot(snapshot: Snapshot, options?: SnapshotOptions): Outcome<T>;
}

/**
 * A test so far. `and` adds to the same test, whose subject still runs once.
 *
 * @example
 * to.have("status", 201).and.make(() => store().size, 1);
 */
export interface Outcome<T> {
  readonly and: Expectations<T>;
}

/**
 * How a value is to change.
 *
 * @example
 * to.change(() => account().balance).from(100).to(70);
 */
export interface Change<T, Value> extends Outcome<T> {
  from(expected: Wanted<Value>): this;
  to(expected: Wanted<Value>): this;
  /** The value afterwards less the value before. */
  by(expected: [Value] extends [number] ? Wanted<number> : [Value] extends [bigint] ? Wanted<bigint> : never): this;
  /** A comparison of your own, which must neither throw nor return `false`. */
  soThat(compare: (before: Value, after: Value) => unknown): this;
}

interface Nameable<T> extends Expectations<T> {
  /** Names the test, in place of the generated name. */
  (name: string): Expectations<T>;
}

/**
 * Each use of it declares one test of a subject.
 *
 * @example
 * to.be(70);
 * to("refuse an overdraft").throw(/insufficient/);
 */
export interface To<T> extends Nameable<T> {
  /** Declares the test with the runner's `it.only`. */
  readonly only: Nameable<T>;
  /** Declares the test with the runner's `it.skip`. */
  readonly skip: Nameable<T>;
}
