// Matches an object against the fields of an object literal in a pattern.
import { isObjectLike } from "../../base/thenable";
import type { Selector } from "../../redact/selector";
import { buildTree } from "../../value/build";
import { enumerableSymbols } from "../../value/kinds/properties";
import { type PathStep, stepOf } from "../../value/path";
import { show } from "../messages/show";
import { absent, allHold, type MatchResult, type Rule, runMatcher, under, wrongKind } from "../rules/verdict";
import { hasField, hintsOn, isKeyed, isSet } from "./reach";
import { matchSelected, unexpected, unselected } from "./selected";

export interface PatternField {
  key: string | symbol;
  /** For a key that starts with a dot. */
  selector: Selector | undefined;
  rule: Rule;
}

export const ownKeys = (value: object): Array<string | symbol> => [...Object.keys(value), ...enumerableSymbols(value)];

export const stepForKey = (key: unknown): PathStep => (typeof key === "string" ? key : stepOf(buildTree(key)));

/** Whether a value consists only of its fields. A date does not: it has no fields, but is not empty. */
const isRecord = (value: object): boolean =>
  /^\[object (Object|Error)\]$/.test(Object.prototype.toString.call(value)) ||
  (Object.keys(value).length > 0 && !ArrayBuffer.isView(value));

function matchField(actual: object, { key, selector, rule }: PatternField): MatchResult {
  if (selector) return matchSelected(actual, key as string, selector, rule);
  const path = [stepForKey(key)];
  if (!hasField(actual, key))
    return under(
      path,
      absent(rule, () => hintsOn({ path, parent: actual })),
    );
  return under(path, runMatcher(rule, (actual as Record<PropertyKey, unknown>)[key]));
}

function extraFields(actual: object, fields: readonly PatternField[]): MatchResult[] {
  const named = new Set(fields.filter((field) => !field.selector).map((field) => field.key));
  const selectors = fields.flatMap(({ selector }) => (selector ? [selector] : []));
  if (selectors.length > 0) {
    const keys = [...named].map((key): Selector => [[{ kind: "key", key: String(key) }]]);
    return unselected(actual, [...selectors, ...keys]);
  }
  const extra = ownKeys(actual).filter((key) => !named.has(key));
  return extra.map((key) => unexpected([stepForKey(key)], () => show((actual as Record<PropertyKey, unknown>)[key])));
}

/** `hasClass`: the value's class is part of the pattern, so that its kind is known and the pattern is not empty. */
export function matchRecord(
  actual: unknown,
  fields: readonly PatternField[],
  isExact: boolean,
  hasClass: boolean,
): MatchResult {
  if (!isObjectLike(actual)) return wrongKind(actual, "an object");
  const isEmpty = fields.length === 0 && !hasClass;
  const bySelectors = fields.length > 0 && fields.every((field) => field.selector);
  const isCollection = Array.isArray(actual) || isSet(actual) || isKeyed(actual);
  if (!hasClass && !bySelectors && (isCollection || ((isExact || isEmpty) && !isRecord(actual)))) {
    return wrongKind(actual, "an object with fields");
  }
  return allHold([
    ...fields.map((field) => matchField(actual, field)),
    ...(isExact ? extraFields(actual, fields) : []),
  ]);
}
