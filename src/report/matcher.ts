import type { Step } from "../value/path";

/** One reason that a value does not match. */
export interface Mismatch {
  /** The way from the matched value to the part that is wrong. */
  path?: readonly Step[];
  expected?: string;
  actual?: string;
}

/** `true`, or a way to the explanation. It is a function so that a verdict nobody reads builds no text. */
export type Verdict = true | { explain(): Mismatch[] };

/** A condition on a value that can describe itself and explain a mismatch. */
export interface Matcher<T> {
  describe(negated: boolean): string;
  match(actual: T): Verdict;
}

export function isMatcher(value: unknown): value is Matcher<unknown> {
  const { describe, match } = (value ?? {}) as Partial<Matcher<unknown>>;
  return typeof describe === "function" && typeof match === "function";
}
