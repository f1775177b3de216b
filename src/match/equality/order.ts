import { util } from "../../host/builtins";

type Kind = "number" | "string" | "date";

/** Nothing for a value that has no place in any order, such as `NaN` or an invalid date. */
export function orderedKind(value: unknown): Kind | undefined {
  if (typeof value === "string") return "string";
  if (typeof value === "bigint" || (typeof value === "number" && !Number.isNaN(value))) return "number";
  return util.types.isDate(value) && !Number.isNaN(Date.prototype.getTime.call(value)) ? "date" : undefined;
}

export const ORDERED: Record<Kind, string> = { number: "a number", string: "a string", date: "a valid date" };

/** -1, 0 or 1; nothing for two values that cannot be compared. Strings go by code unit, which no locale changes. */
export function order(a: unknown, b: unknown): number | undefined {
  const kind = orderedKind(a);
  if (kind === undefined || kind !== orderedKind(b)) return undefined;
  return (a as number) < (b as number) ? -1 : (a as number) > (b as number) ? 1 : 0;
}
