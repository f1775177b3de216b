// Validates the arguments of public functions. Messages name a value's type and never its content, which may be secret.

import { isThenable } from "../base/thenable";
import { asTestError, misuse } from "../failure/raise";
import type { Boundary } from "../host/stack/frames";
import { parseSelector, type Selector } from "../redact/selector";
import { abandon, describeKind } from "./messages/show";

/** `usage` reads like "startsWith needs a string". */
export function demand(holds: boolean, boundary: Boundary, usage: string, given: unknown): asserts holds {
  if (holds) return;
  if (isThenable(given)) abandon(given);
  throw misuse(boundary, `${usage}, not ${describeKind(given)}`);
}

/** Parses a selector. A single name may leave out its leading dot. */
export function selectorOf(text: unknown, boundary: Boundary): Selector {
  demand(typeof text === "string", boundary, 'a selector is a string such as ".user.name"', text);
  try {
    return parseSelector(/^[A-Za-z_$][\w$]*$/.test(text) ? `.${text}` : text);
  } catch (error) {
    throw asTestError(error, boundary);
  }
}

/**
 * Refuses arguments to a matcher that takes none: `isTrue(ready)` looks like an assertion, but would assert nothing. A
 * value and a path are let through, since they come from a redaction that has a better message for an uncalled matcher.
 */
export function noArguments(args: readonly unknown[], boundary: Boundary): void {
  if (args.length === 0 || (typeof args[1] === "string" && /^[.[]/.test(args[1]))) return;
  throw misuse(boundary, `${boundary.name} takes no arguments: write check(value).satisfies(${boundary.name}())`);
}

/** Whether the further arguments are the index and the array that `values.map(eq)` passes. */
export const isFromMap = (more: readonly unknown[]): boolean => typeof more[0] === "number" && Array.isArray(more[1]);

/** Refuses extra arguments to a matcher: `gt(a, b)` looks like an assertion, but would assert nothing. */
export function noMore(more: readonly unknown[], boundary: Boundary): void {
  if (more.length === 0 || isFromMap(more)) return;
  const name = boundary.name;
  throw misuse(
    boundary,
    `${name} got too many arguments: write check(actual).satisfies(${name}(…)), or combine matchers with allOf`,
  );
}

/** Generator functions are refused as callbacks, since calling one runs none of its code. */
export const isGenerator = (work: object): boolean => /Generator/.test(work.constructor?.name);

/** Refuses anything but a function that can run assertions. */
export function demandWork(work: unknown, boundary: Boundary, usage: string): void {
  demand(typeof work === "function", boundary, usage, work);
  if (isGenerator(work)) throw misuse(boundary, `${usage}, not a generator function, which would never run`);
}
