import { Refusal } from "../base/refusal";
import { isMatcher, type Matcher } from "../failure/matcher";
import { isPlainObject } from "../value/kinds/object";
import { formatPath } from "../value/path";
import { quote } from "../value/quote";
import { type AsymmetricMatcher, asMatcher, isAsymmetricMatcher } from "./asymmetric-matcher";
import { parseSelector, type Selector, withLeadingDots } from "./selector";

// biome-ignore lint/suspicious/noExplicitAny: a selector is a string, so the type of what it picks is the user's to give.
type Picked = any;

export type SortBy = Selector | ((element: Picked) => unknown) | undefined;

/** What a rule does to the nodes that its selector picks. */
export type RedactionAction =
  | { kind: "constant"; value: string | number | boolean | null }
  | { kind: "function"; replace(value: unknown, path: string): unknown }
  | { kind: "matcher"; matcher: Matcher<unknown> }
  | { kind: "numbered"; label: string; matcher?: Matcher<unknown> }
  | { kind: "rounded"; digits: number }
  | { kind: "sorted"; by: SortBy }
  | { kind: "omitted"; matcher?: Matcher<unknown> }
  | { kind: "keys"; action: RedactionAction };

const ACTION: unique symbol = Symbol.for("test-better.redaction");

/** A replacement made by one of the `redact` functions. */
export interface Redaction {
  readonly [ACTION]: unknown;
}

/** What replaces a selected value: a constant, a function's result, a matcher's description, or a `redact` rule. */
export type Replacement =
  | string
  | number
  | boolean
  | null
  | ((value: Picked, path: string) => unknown)
  | Matcher<Picked>
  | AsymmetricMatcher
  | Redaction;

/** Selectors with their replacements. Under a bare key they can nest, as Jest's property matchers do. */
export interface Redactions {
  readonly [selector: string]: Replacement | Redactions | ReadonlyArray<Replacement | Redactions>;
}

export interface RedactionRule {
  /** The selector as it was written, with the dot before a bare key. */
  text: string;
  selector: Selector;
  action: RedactionAction;
  /** The call's own rules are layer 0; settings further out count up. */
  layer: number;
}

export const redaction = (action: RedactionAction): Redaction => ({ [ACTION]: action });

export function isRuleOrMatcher(value: unknown): boolean {
  return (
    isMatcher(value) || isAsymmetricMatcher(value) || (typeof value === "object" && value !== null && ACTION in value)
  );
}

/** `selector` is for the error message. It is undefined for the argument of `redact.keys`. */
export function replacementAction(replacement: unknown, selector?: string): RedactionAction {
  const type = typeof replacement;
  if (type === "string" || type === "number" || type === "boolean" || replacement === null) {
    return { kind: "constant", value: replacement as string | number | boolean | null };
  }
  if (isMatcher(replacement)) return { kind: "matcher", matcher: replacement };
  if (isAsymmetricMatcher(replacement)) return { kind: "matcher", matcher: asMatcher(replacement) };
  if (typeof replacement === "function") return { kind: "function", replace: replacement as () => unknown };
  if (typeof replacement === "object" && ACTION in replacement) return replacement[ACTION] as RedactionAction;
  const where = selector === undefined ? "redact.keys" : quote(selector);
  throw new Refusal(
    `the replacement for ${where} must be a string, number, boolean, null, function, matcher or a rule such as ` +
      `redact.omitted(), not ${replacement === undefined ? "undefined" : `a value of type ${typeof replacement}`}`,
  );
}

const LONGEST_NESTED = 2000;

const isNested = (value: unknown): value is Redactions =>
  (isPlainObject(value) || Array.isArray(value)) && !isRuleOrMatcher(value) && Object.keys(value).length > 0;

function addRules(rules: RedactionRule[], text: string, replacement: unknown, mayNest: boolean): void {
  if (mayNest && isNested(replacement)) {
    if (text.length > LONGEST_NESTED) throw new Refusal("the object of redactions is nested in itself");
    for (const [key, inner] of Object.entries(replacement)) {
      const step = Array.isArray(replacement) ? `[${key}]` : /^[.[]/.test(key) ? key : formatPath([key]);
      addRules(rules, text + step, inner, true);
    }
  } else rules.push({ text, selector: parseSelector(text), action: replacementAction(replacement, text), layer: 0 });
}

export function compileRules(replacements: Readonly<Record<string, unknown>>): RedactionRule[] {
  const rules: RedactionRule[] = [];
  for (const key of Object.keys(replacements)) {
    const text = withLeadingDots(key);
    // Only a bare key may have nested rules. After a selector, an object could also be meant as the replacement, and
    // treating it as rules would leave the value's other fields visible.
    addRules(rules, text, replacements[key], text !== key && parseSelector(text).length === 1);
  }
  return rules;
}
