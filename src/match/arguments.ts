// Checks on what a public function is given. They name kinds and never values, which a redaction may hide.
import type { Boundary } from "../host/stack";
import { parseSelector, type Selector } from "../redact/selector";
import { asTestError, misuse, nameOf } from "../report/raise";
import { abandon, isThenable, kindOf } from "./show";

/** `usage` reads like "startsWith needs a string". */
export function demand(holds: boolean, boundary: Boundary, usage: string, given: unknown): asserts holds {
  if (holds) return;
  if (isThenable(given)) abandon(given);
  throw misuse(boundary, `${usage}, not ${kindOf(given)}`);
}

export function selectorOf(text: unknown, boundary: Boundary): Selector {
  demand(typeof text === "string", boundary, 'a selector is a string such as ".user.name"', text);
  try {
    return parseSelector(text);
  } catch (error) {
    throw asTestError(error, boundary);
  }
}

/**
 * `isTrue(ready)` looks like an assertion, and would assert nothing. A redaction calls a matcher that was not called,
 * with a value and its path, and has a better message for that.
 */
export function noArguments(args: readonly unknown[], boundary: Boundary): void {
  if (args.length === 0 || (typeof args[1] === "string" && /^[.[]/.test(args[1]))) return;
  throw misuse(boundary, `${nameOf(boundary)} takes no arguments: write check(value).satisfies(${nameOf(boundary)}())`);
}
