import { Refusal } from "../base/refusal";
import { isMatcher, type Matcher } from "../failure/matcher";
import { guarded } from "../failure/raise";
import { type AsymmetricMatcher, asMatcher, isAsymmetricMatcher } from "./asymmetric-matcher";
import { type Redaction, type Replacement, redaction, replacementAction } from "./rules";
import { parseSelector } from "./selector";

// biome-ignore lint/suspicious/noExplicitAny: the type of what a selector picks is the user's to give.
type Condition = Matcher<any> | AsymmetricMatcher;

function checkMatcher(given: unknown, example: string): Matcher<unknown> | undefined {
  if (given === undefined || isMatcher(given)) return given;
  if (isAsymmetricMatcher(given)) return asMatcher(given);
  throw new Refusal(`what must hold for the hidden value is given as a matcher, as in ${example}`);
}

interface Redact {
  /** `[id-1]`, `[id-2]`: equal values share a number, so references between records stay checked. The matcher must hold for each. */
  numbered(label?: string, matcher?: Condition): Redaction;
  /** Rounds the selected numbers to so many decimal places. Other values stay as they are. */
  rounded(digits: number): Redaction;
  /** Orders an array, Set or Map: by what is left after redaction, by a selector into each element, or by a function. */
  // biome-ignore lint/suspicious/noExplicitAny: the element's type is the user's to give.
  sorted(by?: string | ((element: any) => unknown)): Redaction;
  /** Drops the selected property, entry or element. Where it is there, the matcher must hold. */
  omitted(matcher?: Condition): Redaction;
  /** Replaces the keys of the selected object or Map, and leaves its values. */
  keys(replacement: Replacement): Redaction;
}

/**
 * Special replacements for the `redact` option, which number, round, sort or omit values, or replace keys.
 *
 * @example
 * assertSnapshot(orders, "orders", { redact: { ".": redact.sorted(".sku"), "[].id": redact.numbered("id") } });
 */
export const redact: Redact = {
  numbered: guarded((label: string = "id", matcher?: Condition) => {
    if (typeof label !== "string") throw new Refusal('redact.numbered takes a label, as in redact.numbered("id")');
    return redaction({ kind: "numbered", label, matcher: checkMatcher(matcher, 'redact.numbered("id", isString())') });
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
  omitted: guarded((matcher?: Condition, ...more: unknown[]) => {
    // If the user forgot to call `redact.omitted`, it is called as a replacement function, with a value and a path. We
    // ignore those, so that the user gets the "was not called" message.
    const given = more.length > 0 ? undefined : matcher;
    return redaction({ kind: "omitted", matcher: checkMatcher(given, "redact.omitted(isString())") });
  }),
  keys: guarded((replacement: Replacement) => {
    const action = replacementAction(replacement);
    if (action.kind === "sorted" || action.kind === "omitted" || action.kind === "keys") {
      throw new Refusal(`redact.keys needs something to put in a key's place, which redact.${action.kind} is not`);
    }
    return redaction({ kind: "keys", action });
  }),
};
