import type { PathStep } from "../value/path";

/**
 * One reason that a value does not match. Without a path, `expected` defaults to the matcher's description and
 * `actual` to the value.
 *
 * @example
 * const mismatch: Mismatch = { path: ["lines", 0], expected: "a positive amount", actual: "-5" };
 */
export interface Mismatch {
  /** The path from the matched value to the part that is wrong. */
  path?: readonly PathStep[];
  expected?: string;
  actual?: string;
  /** Two texts, shown as a diff. */
  diff?: { old: string; new: string };
  /** Extra remarks for the reader. */
  notes?: readonly string[];
  /** An error that was thrown while matching. */
  cause?: unknown;
}

/**
 * Whether a value matches. A mismatch can explain itself through a function, so the text is built only when it is
 * shown. `undecided` means that the matcher does not apply, as for a value of the wrong type. Then its negation fails
 * too.
 *
 * @example
 * const verdict: Verdict = { undecided: true, explain: () => [{ notes: ["it is not an invoice"] }] };
 */
export type Verdict = boolean | { undecided?: boolean; explain(): Mismatch[] };

/**
 * A condition on a value that can describe itself and explain a mismatch.
 *
 * @example
 * const isEven: Matcher<number> = {
 *   describe: (negated) => (negated ? "odd" : "even"),
 *   match: (actual) => actual % 2 === 0,
 * };
 */
export interface Matcher<T> {
  /** The text that follows "expected:". A matcher that is used as a redaction is also stored as this text. */
  describe(negated: boolean): string;
  match(actual: T): Verdict;
}

export function isMatcher(value: unknown): value is Matcher<unknown> {
  if (Object(value) !== value || !("match" in (value as object))) return false;
  const { describe, match } = value as Partial<Matcher<unknown>>;
  return typeof describe === "function" && typeof match === "function";
}
