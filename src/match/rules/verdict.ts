// Matching has three outcomes: a match, a mismatch, and "undecided", which stays a failure under negation.

import { Refusal } from "../../base/refusal";
import { isThenable } from "../../base/thenable";
import type { Matcher, Mismatch } from "../../failure/matcher";
import { dismiss } from "../../failure/test-error";
import { plural } from "../../failure/visible";
import type { PathStep } from "../../value/path";
import { errorHeadline } from "../messages/foreign-errors";
import { abandon, describeKind, showActual } from "../messages/show";

/** A matcher, with the optional hints that only the built-in ones give. */
export interface Rule<T = unknown> extends Matcher<T> {
  /** True if the matcher accepts a missing field. */
  readonly takesAbsent?: boolean;
  /** True if `not(matcher)` accepts a missing field. */
  readonly refusesAbsent?: boolean;
  /** True if the matcher accepts a promise as a value. For any other, a promise means a forgotten `await`. */
  readonly takesPromise?: boolean;
  /** A value that most likely matches, used to look up candidate elements by hash. */
  readonly example?: unknown;
  /** A shorter description for use inside another one: `1` for "equal to 1". */
  brief?(): string;
  /** Explains a value that matched, for the failure of the negated matcher. */
  witness?(actual: unknown): Mismatch;
}

/** A mismatch whose diff covers several places. Their paths are relative to the mismatch's. */
export type WideMismatch = Mismatch & { places?: PathStep[][] };

export interface Miss {
  undecided?: boolean;
  explain(): Mismatch[];
}

export type MatchResult = true | Miss;

export const AWAIT_IT = "it is a promise: await it first";
export const AWAIT_EXPECTED = "the expected value is a promise: await it first";

/** Makes the `describe` function of a matcher whose negation is "not …". */
export function negatable(text: string | (() => string)): (negated: boolean) => string {
  return (negated) => `${negated ? "not " : ""}${typeof text === "string" ? text : text()}`;
}

/** A description as a part of another, in parentheses if it is a combination itself. */
export function grouped(text: string): string {
  return / (and|or) /.test(text.replace(/"(?:[^"\\]|\\.)*"/g, "").replace(/\(.*\)|\[.*\]|\{.*\}/g, ""))
    ? `(${text})`
    : text;
}

/** Makes the `describe` function of a matcher for one property of a value, as in "with length 3". */
export function whose(part: string, rule: Rule): (negated: boolean) => string {
  return (negated) => `with ${part} ${grouped(rule.describe(negated))}`;
}

export const briefly = (rule: Rule): string => rule.brief?.() ?? `<${rule.describe(false)}>`;

export function because(notes: () => string | string[], undecided = false): Miss {
  return { undecided, explain: () => [{ notes: [notes()].flat() }] };
}

export const undecided = (note: string): Miss => because(() => note, true);

export function wrongKind(actual: unknown, wanted: string): Miss {
  return because(() => `this matcher needs ${wanted}, not ${describeKind(actual)}`, true);
}

function threw(cause: unknown): Miss {
  dismiss(cause);
  if (cause instanceof Refusal) return undecided(cause.message);
  return { undecided: true, explain: () => [{ notes: [`matching threw ${errorHeadline(cause)}`], cause }] };
}

/** The outcome when a user's matcher returns something other than a verdict. */
function noAnswer(result: unknown): Miss {
  if (!isThenable(result))
    return undecided(`the matcher's function must return true or false, not ${describeKind(result)}`);
  abandon(result);
  return undecided("the matcher's function returned a promise, and matchers do not wait: await the value first");
}

function ask(rule: Rule, actual: unknown): boolean | Miss {
  try {
    if (rule.takesPromise !== true && isThenable(actual)) return undecided(AWAIT_IT);
    const verdict = rule.match(actual);
    return typeof verdict === "boolean" || typeof verdict?.explain === "function" ? verdict : noAnswer(verdict);
  } catch (cause) {
    return threw(cause);
  }
}

/** Runs any matcher, and fills in the missing `expected` and `actual` of its explanation. It never throws. */
export function runMatcher(rule: Rule, actual: unknown): MatchResult {
  const verdict = ask(rule, actual);
  if (verdict === true) return true;
  const complete = (mismatch: Mismatch): Mismatch =>
    mismatch.path !== undefined || mismatch.diff !== undefined
      ? mismatch
      : {
          ...mismatch,
          expected: mismatch.expected ?? rule.describe(false),
          actual: mismatch.actual ?? showActual(actual),
        };
  return {
    undecided: verdict !== false && Boolean(verdict.undecided),
    explain() {
      const mismatches = verdict === false ? [] : verdict.explain();
      return (mismatches.length === 0 ? [{}] : mismatches).map(complete);
    },
  };
}

/** Turns the outcome for a part of a value into one for the whole, by putting the part's path in front. */
export function under(steps: readonly PathStep[], outcome: MatchResult): MatchResult {
  if (outcome === true) return true;
  return {
    undecided: outcome.undecided,
    explain: () => outcome.explain().map((each) => ({ ...each, path: [...steps, ...(each.path ?? [])] })),
  };
}

/**
 * Turns the outcome for a derived value, such as a length, into one for the original value. `made` describes the
 * derived value.
 */
export function viaDerived(outcome: MatchResult, made: () => string | Mismatch): MatchResult {
  if (outcome === true) return true;
  return {
    undecided: outcome.undecided,
    explain() {
      const inner = outcome.explain();
      const own = inner.filter(({ path = [], diff }) => path.length === 0 && diff === undefined);
      const cause = own.find((each) => each.cause !== undefined)?.cause;
      const notes = own.flatMap((each) => each.notes ?? []);
      const said = made();
      return [
        { notes, cause, ...(typeof said === "string" ? { actual: said } : said) },
        ...inner.filter((each) => !own.includes(each)),
      ];
    },
  };
}

/** The outcome for a field that is not there. A matcher that is undecided on `undefined` is undecided on this too. */
export function absent(rule: Rule, notes?: () => string[], isUndecided = false): MatchResult {
  if (rule.takesAbsent) return true;
  const outcome = runMatcher(rule, undefined);
  return {
    undecided: isUndecided || (outcome !== true && outcome.undecided),
    explain: () => [{ expected: rule.describe(false), actual: "missing", notes: notes?.() }],
  };
}

/** Combines outcomes that must all match. One definite mismatch decides the result, even if others are undecided. */
export function allHold(outcomes: readonly MatchResult[], mostShown = 100): MatchResult {
  const misses = outcomes.filter((outcome) => outcome !== true);
  if (misses.length === 0) return true;
  const rest = misses.length - mostShown;
  return {
    undecided: misses.every((miss) => miss.undecided),
    explain: () => [
      ...misses.slice(0, mostShown).flatMap((miss) => miss.explain()),
      ...(rest > 0 ? [{ path: [], notes: [`… and ${plural(rest, "more mismatch", "more mismatches")}`] }] : []),
    ],
  };
}
