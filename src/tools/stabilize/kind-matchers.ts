// The type that a proposed rule demands of the value that it hides, so that a missing id does not pass for a random
// one.

import type { Matcher } from "../../failure/matcher";
import type { Use } from "../../inline/imports";
import { predicate } from "../../match/matchers/custom";
import {
  instanceOf,
  isArray,
  isBoolean,
  isNull,
  isNumber,
  isObject,
  isString,
  isUndefined,
} from "../../match/matchers/kinds";
import { anyOf } from "../../match/matchers/logic";
import { isNaN as isNotANumber } from "../../match/matchers/numbers";
import { matchesRegex } from "../../match/matchers/strings";
import { baseTag, isPrimitive, type Node } from "../../value/tree";

/** A matcher, and the source that makes it. */
export interface KindMatcher {
  matcher: Matcher<never>;
  print(use: Use): string;
}

const kind = (matcher: Matcher<never>, name: string, argument = ""): KindMatcher => ({
  matcher,
  print: (use) => `${use(name)}(${argument})`,
});

const ofType = (type: string): KindMatcher =>
  kind(
    predicate(`a ${type}`, (value: unknown) => typeof value === type),
    "predicate",
    `"a ${type}", (value) => typeof value === "${type}"`,
  );

const KINDS = {
  string: kind(isString(), "isString"),
  number: kind(isNumber(), "isNumber"),
  NaN: kind(isNotANumber(), "isNaN"),
  boolean: kind(isBoolean(), "isBoolean"),
  bigint: ofType("bigint"),
  symbol: ofType("symbol"),
  function: ofType("function"),
  Date: kind(instanceOf(Date), "instanceOf", "Date"),
  array: kind(isArray(), "isArray"),
  object: kind(isObject(), "isObject"),
  null: kind(isNull(), "isNull"),
  undefined: kind(isUndefined(), "isUndefined"),
};

export function kindName(node: Node): keyof typeof KINDS {
  if (isPrimitive(node)) return node === null ? "null" : Number.isNaN(node) ? "NaN" : (typeof node as "string");
  if (node.tag === "symbol" || node.tag === "function") return node.tag;
  if (node.kind === "list" && /^(|Array)$/.test(baseTag(node))) return "array";
  return baseTag(node) === "Date" ? "Date" : "object";
}

/** A matcher that accepts the types of these values. */
export function kindMatcher(nodes: readonly Node[]): KindMatcher {
  const names = new Set<string>(nodes.map(kindName));
  const kinds = Object.entries(KINDS).flatMap(([name, each]) => (names.has(name) ? each : []));
  if (kinds.length === 1) return kinds[0] as KindMatcher;
  return {
    matcher: anyOf(...kinds.map(({ matcher }) => matcher)),
    print: (use) => `${use("anyOf")}(${kinds.map(({ print }) => print(use)).join(", ")})`,
  };
}

/** Samples shorter than this in total could look like hex by chance. */
const ENOUGH_CHARACTERS = 16;

const UUID_FORM = /^[\da-f-]{36}$/i;
const HEX_FORM = /^[\da-f]+$/i;
/** A missing id that is used as a key becomes the string "undefined", so such keys are rejected. */
const KEY_FORM = /^(?!$|undefined|null|NaN)/;

/** Like `kindMatcher`, but strings must also keep the form that they share, such as a UUID. */
export function idMatcher(nodes: readonly Node[], { areKeys = false } = {}): KindMatcher {
  const forms = [
    UUID_FORM,
    ...(nodes.join("").length < ENOUGH_CHARACTERS ? [] : [HEX_FORM]),
    ...(areKeys ? [KEY_FORM] : []),
  ];
  const form = forms.find((each) => nodes.every((node) => typeof node === "string" && each.test(node)));
  return form ? kind(matchesRegex(form), "matchesRegex", String(form)) : kindMatcher(nodes);
}
