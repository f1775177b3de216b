import { Refusal } from "../base/refusal";
import { guarded } from "../failure/raise";
import { actionOf, type Redaction, type Replacement, redaction } from "./rules";
import { parseSelector } from "./selector";

interface Redact {
  /** `[id-1]`, `[id-2]`: equal values share a number, so references between records stay checked. */
  numbered(label?: string): Redaction;
  /** Rounds the selected numbers to so many decimal places. Other values stay as they are. */
  rounded(digits: number): Redaction;
  /** Orders an array, Set or Map: by what is left after redaction, by a selector into each element, or by a function. */
  // biome-ignore lint/suspicious/noExplicitAny: the element's type is the user's to give.
  sorted(by?: string | ((element: any) => unknown)): Redaction;
  /** Drops the selected property, entry or element. */
  omitted(): Redaction;
  /** Replaces the keys of the selected object or Map, and leaves its values. */
  keys(replacement: Replacement): Redaction;
}

/**
 * Replacements for the `redact` option that do more than stand in.
 *
 * @example
 * assertSnapshot(orders, "orders", { redact: { ".": redact.sorted(".sku"), "[].id": redact.numbered("id") } });
 */
export const redact: Redact = {
  numbered: guarded((label: string = "id") => {
    if (typeof label !== "string") throw new Refusal('redact.numbered takes a label, as in redact.numbered("id")');
    return redaction({ kind: "numbered", label });
  }),
  rounded: guarded((digits: number) => {
    if (!Number.isInteger(digits) || Math.abs(digits) > 100) {
      throw new Refusal(
        "redact.rounded takes a whole number of decimal places from -100 to 100, as in redact.rounded(2)",
      );
    }
    return redaction({ kind: "rounded", digits });
  }),
  sorted: guarded((by?: string | ((element: unknown) => unknown)) => {
    if (by === undefined || typeof by === "function") return redaction({ kind: "sorted", by });
    if (typeof by !== "string") throw new Refusal('redact.sorted takes a selector such as ".name", or a function');
    return redaction({ kind: "sorted", by: /^\s*[.[]/.test(by) ? parseSelector(by) : [[{ kind: "key", key: by }]] });
  }),
  omitted: () => redaction({ kind: "omitted" }),
  keys: guarded((replacement: Replacement) => {
    const action = actionOf(replacement);
    if (action.kind === "sorted" || action.kind === "omitted" || action.kind === "keys") {
      throw new Refusal(`redact.keys needs something to put in a key's place, which redact.${action.kind} is not`);
    }
    return redaction({ kind: "keys", action });
  }),
};
