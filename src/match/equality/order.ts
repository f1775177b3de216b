import { util } from "../../host/builtins";

type OrderedKind = "number" | "string" | "date";

/** Undefined for a value that cannot be ordered, such as `NaN` or an invalid date. */
export function orderedKind(value: unknown): OrderedKind | undefined {
  if (typeof value === "string") return "string";
  if (typeof value === "bigint" || (typeof value === "number" && !Number.isNaN(value))) return "number";
  return util.types.isDate(value) && !Number.isNaN(Date.prototype.getTime.call(value)) ? "date" : undefined;
}

export const ORDERED: Record<OrderedKind, string> = { number: "a number", string: "a string", date: "a valid date" };

/**
 * Returns -1, 0 or 1, or undefined if the values cannot be compared. Strings are ordered by code unit, in any locale.
 */
export function order(a: unknown, b: unknown): number | undefined {
  const kind = orderedKind(a);
  if (kind === undefined || kind !== orderedKind(b)) return undefined;
  return (a as number) < (b as number) ? -1 : (a as number) > (b as number) ? 1 : 0;
}
