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
  /** The result must match a matcher. With a function, that must neither throw nor return `false`. */
  satisfy(condition: Matcher<T> | (T extends string ? RegExp : never) | ((result: T) => unknown)): Outcome<T>;
  /** Checks a field of the result against `expected`. */
  have<Key extends keyof T>(key: Key, expected: Wanted<NoInfer<Awaited<T[Key]>>>): Outcome<T>;
  /** Checks `project(result)` against `expected`. */
  have<Part>(project: (result: T) => Part, expected: Wanted<NoInfer<Awaited<Part>>>): Outcome<T>;
  /** Runs the subject, then checks `probe()` against `expected`. */
  make<Value>(probe: () => Value, expected: Wanted<NoInfer<Awaited<Value>>>): Outcome<T>;
  /** `probe()` must return a different value after the subject has run. */
  change<Value>(probe: () => Value): Change<T, Awaited<Value>>;
  /** `probe()` must return the same value before and after the subject. */
  notChange(probe: () => unknown): Outcome<T>;
  /** The subject throws or rejects: with anything, or with an error of this class, message or description. */
  throw(expected?: ExpectedError): Outcome<T>;
  /** The subject neither throws nor rejects. Every test without `throw` expects that too. */
  notThrow(): Outcome<T>;
  /** The result matches `inlineSnapshot()`, `namedSnapshot(name)` or `fileSnapshot(path)`. */
  matchSnapshot(snapshot: Snapshot, options?: SnapshotOptions): Outcome<T>;
}

/**
 * The test declared so far. `and` adds another expectation to it, and the subject still runs only once.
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
  /** Checks the difference: the value after the subject, minus the value before it. */
  by(expected: [Value] extends [number] ? Wanted<number> : [Value] extends [bigint] ? Wanted<bigint> : never): this;
  /** A comparison of your own, which must neither throw nor return `false`. */
  soThat(compare: (before: Value, after: Value) => unknown): this;
}

interface Nameable<T> extends Expectations<T> {
  /** Names the test, in place of the generated name. */
  (name: string): Expectations<T>;
}

/**
 * Each use of `to` declares one test of a subject.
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
