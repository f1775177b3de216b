import { Refusal } from "../base/refusal";
import { isMatcher, type Matcher } from "../failure/matcher";
import { compareText, quote } from "../value/quote";
import type { Cursor } from "./select";
import { parseSelector, type Selector } from "./selector";

// biome-ignore lint/suspicious/noExplicitAny: a selector is a string, so the type of what it picks is the user's to give.
type Picked = any;

export type SortBy = Selector | ((element: Picked) => unknown) | undefined;

/** What a rule does to the nodes that its selector picks. */
export type Action =
  | { kind: "constant"; value: string | number | boolean | null }
  | { kind: "function"; replace(value: unknown, path: string): unknown }
  | { kind: "matcher"; matcher: Matcher<unknown> }
  | { kind: "numbered"; label: string }
  | { kind: "rounded"; digits: number }
  | { kind: "sorted"; by: SortBy }
  | { kind: "omitted" }
  | { kind: "keys"; action: Action };

const ACTION: unique symbol = Symbol.for("test-better.redaction");

/** A replacement made by one of the `redact` functions. */
export interface Redaction {
  readonly [ACTION]: unknown;
}

/** What stands in for a selected value: a constant, a function's result, a matcher's description, or a `redact` rule. */
export type Replacement =
  string | number | boolean | null | ((value: Picked, path: string) => unknown) | Matcher<Picked> | Redaction;

export interface Rule {
  /** The selector as it was written. */
  text: string;
  selector: Selector;
  action: Action;
  /** The call's own rules are layer 0; settings further out count up. */
  layer: number;
}

export const redaction = (action: Action): Redaction => ({ [ACTION]: action });

export function isRuleOrMatcher(value: unknown): boolean {
  return isMatcher(value) || (typeof value === "object" && value !== null && ACTION in value);
}

export function actionOf(replacement: unknown, where: string): Action {
  if (replacement === null || ["string", "number", "boolean"].includes(typeof replacement)) {
    return { kind: "constant", value: replacement as string | number | boolean | null };
  }
  if (isMatcher(replacement)) return { kind: "matcher", matcher: replacement };
  if (typeof replacement === "function") return { kind: "function", replace: replacement as () => unknown };
  if (typeof replacement === "object" && ACTION in replacement) return replacement[ACTION] as Action;
  throw new Refusal(
    `the replacement for ${where} must be a string, number, boolean, null, function, matcher or a rule such as ` +
      `redact.omitted(), not ${replacement === undefined ? "undefined" : `a value of type ${typeof replacement}`}`,
  );
}

export function compileRules(replacements: Readonly<Record<string, unknown>>): Rule[] {
  return Object.entries(replacements).map(([text, replacement]) => ({
    text,
    selector: parseSelector(text),
    action: actionOf(replacement, quote(text)),
    layer: 0,
  }));
}

const VAGUENESS = { key: 0, index: 0, slice: 1, any: 2, deep: 1000 };

function vagueness({ segments }: Cursor<Rule>): number {
  return segments.reduce((sum, { kind }) => sum + VAGUENESS[kind], 0);
}

/**
 * Which of two rules for one node wins: the inner layer, then the more exact selector, of which only the alternative
 * that reached the node counts. Never the order of writing.
 */
export function byPrecedence(a: Cursor<Rule>, b: Cursor<Rule>): number {
  return a.owner.layer - b.owner.layer || vagueness(a) - vagueness(b) || compareText(a.owner.text, b.owner.text);
}
