// The option `compare` of a file snapshot.

import { Refusal, reasonOf } from "../../base/refusal";
import { isThenable } from "../../base/thenable";
import { previewArgument } from "../../value/arguments";
import type { Layer } from "../settings/options";

/** Our own comparisons have a function under this key, which returns `true` or says how the contents differ. */
export const EXPLAIN = Symbol.for("test-better.explain");

/** `stored` is null if there is no file yet. */
export type Explain = (stored: unknown, actual: unknown) => true | string;

/** Lets our own comparisons reject a first value before it is stored, if they could not compare it later. */
export function checkFirstValue(compare: Layer["compare"], actual: unknown): void {
  (compare as { [EXPLAIN]?: Explain } | undefined)?.[EXPLAIN]?.(null, actual);
}

/** Returns `true` if the comparison accepts the contents, and otherwise the notes for the failure. */
export function runComparison(
  compare: NonNullable<Layer["compare"]>,
  stored: unknown,
  actual: unknown,
): true | string[] {
  const explained = (compare as { [EXPLAIN]?: Explain })[EXPLAIN]?.(stored, actual);
  if (explained !== undefined) return explained === true || [explained];
  let result: unknown;
  try {
    result = compare(stored, actual);
  } catch (cause) {
    throw new Refusal(`compare threw: ${reasonOf(cause)}. If the stored file is at fault, delete it`, { cause });
  }
  if (typeof result === "boolean") return result || [];
  if (!isThenable(result)) throw new Refusal(`compare must give true or false, not ${previewArgument(result)}`);
  // An unhandled rejection would end the process and hide the message below.
  result.then(undefined, () => {});
  throw new Refusal("compare must give true or false, not a promise: it cannot be async");
}
