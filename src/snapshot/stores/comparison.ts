// The option `compare` of a file snapshot.

import { Refusal, reasonOf } from "../../base/refusal";
import { isThenable } from "../../base/thenable";
import { shown } from "../../value/arguments";
import type { Layer } from "../settings/options";

/** A comparison of ours has this member, which gives `true` or says how the contents differ. */
export const EXPLAIN = Symbol.for("test-better.explain");

/** `stored` is null if there is no file yet. */
export type Explain = (stored: unknown, actual: unknown) => true | string;

/** Lets a comparison of ours refuse a first value that it could not compare later, before that value is stored. */
export function checkFirstValue(compare: Layer["compare"], actual: unknown): void {
  (compare as { [EXPLAIN]?: Explain } | undefined)?.[EXPLAIN]?.(null, actual);
}

/** Only `true` makes different contents pass. Else it gives the notes for the failure. */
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
  if (!isThenable(result)) throw new Refusal(`compare must give true or false, not ${shown(result)}`);
  // Its rejection would otherwise end the process, and hide this message.
  result.then(undefined, () => {});
  throw new Refusal("compare must give true or false, not a promise: it cannot be async");
}
