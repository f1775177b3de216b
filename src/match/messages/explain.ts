// Turns a mismatch into a failure.

import { atPaths } from "../../failure/changed-paths";
import type { Failure, Finding } from "../../failure/failure";
import type { Mismatch } from "../../failure/matcher";
import { type CallOrigin, failureFrom } from "../../failure/raise";
import { dismiss, TestError } from "../../failure/test-error";
import { plural } from "../../failure/visible";
import { isPlainObject } from "../../value/kinds/object";
import { type PathStep, shortPath } from "../../value/path";
import { type Miss, type Rule, runMatcher, type WideMismatch } from "../rules/verdict";
import { expressionAt } from "./expression";
import { toTestError } from "./foreign-errors";

/** What a failure says about where its value came from. */
export interface About {
  /** The public function whose call is shown as the expression. */
  name?: string;
  label?: string;
  /** The steps from the checked value, for the message. */
  via?: readonly string[];
  /** The path to the value from the checked value, or from the result of the last step in `via`. */
  path?: readonly PathStep[];
}

const MOST_FINDINGS = 200;

function findingOf({ path = [], expected, actual, diff, notes }: Mismatch, base: readonly PathStep[]): Finding {
  return {
    path: shortPath([...base, ...path]),
    ...(expected === undefined ? {} : { expected }),
    ...(actual === undefined ? {} : { actual }),
    ...(diff === undefined ? {} : { diff }),
    ...(notes?.length ? { notes: [...notes] } : {}),
  };
}

function pathsOf(mismatches: readonly WideMismatch[], base: readonly PathStep[]): string[] {
  const paths = mismatches.flatMap(({ path = [], expected, actual, diff, places = [[]] }) => {
    const isRemark = path.length === 0 && (expected ?? actual ?? diff) === undefined;
    return isRemark ? [] : places.map((place) => shortPath([...base, ...path, ...place]));
  });
  return [...new Set(paths)];
}

export function failureOf(miss: Miss, origin: CallOrigin, { name, label, via, path = [] }: About = {}): TestError {
  const mismatches = miss.explain();
  const paths = pathsOf(mismatches, path);
  const rest = mismatches.length - MOST_FINDINGS;
  return failureFrom(origin, {
    kind: "assertion",
    summary: `assertion failed${label === undefined ? "" : ` for ${label}`}${atPaths(paths.filter((each) => each !== "."))}`,
    cause: mismatches.find(({ cause }) => cause !== undefined)?.cause,
    details: {
      expression: name === undefined ? undefined : expressionAt(origin.site, name),
      via: via && [...via],
      paths,
      mismatches: mismatches.slice(0, MOST_FINDINGS).map((mismatch) => findingOf(mismatch, path)),
      notes: rest > 0 ? [`… and ${plural(rest, "more mismatch", "more mismatches")}`] : undefined,
    },
  });
}

/** The failure for a value that does not match, at a call made earlier. */
export function mismatchAt(origin: CallOrigin, value: unknown, rule: Rule, about?: About): TestError | undefined {
  const outcome = runMatcher(rule, value);
  return outcome === true ? undefined : failureOf(outcome, origin, about);
}

/**
 * Converts anything that was thrown into an entry for another error's `failures`, and tells `tb` that it was caught.
 */
export function absorb(error: unknown): Failure {
  const failure = toTestError(error);
  dismiss(failure);
  const { name: _name, message: _message, ...data } = failure.toJSON();
  return data;
}

/**
 * The original error behind a `TestError`, or the error itself. It is set as `cause`, so that runners print its stack.
 */
export const causeOf = (error: unknown): unknown => (error instanceof TestError ? error.cause : error);

/** One error that lists several, each with its own place. It has their kind if they share one. */
export function mergeFailures(origin: CallOrigin, errors: readonly unknown[], summary?: string): TestError {
  const failures = errors.map(absorb);
  const [kind, ...otherKinds] = new Set(failures.map((failure) => failure.kind));
  return failureFrom(origin, {
    kind: kind !== undefined && otherKinds.length === 0 ? kind : "assertion",
    summary: summary ?? `${plural(failures.length, "assertion")} failed`,
    cause: errors.map(causeOf).find((cause) => cause !== undefined),
    details: { failures },
  });
}

/** Whether a value is a failed `verify` result. That is truthy, so a function that returns one would seem to pass. */
export function isFailedVerification(result: unknown): result is { error: TestError } {
  return isPlainObject(result) && result.ok === false && result.error instanceof TestError;
}
