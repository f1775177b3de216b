// Playwright's update of an ARIA snapshot drops the regular expressions that a person wrote. This file puts back those
// that still match.
import type { Scalar } from "yaml";
import { diff, yaml } from "../../host/libraries";

/** The ARIA tree of a page, as Playwright renders it. */
export interface RenderedTree {
  /** The tree with every name and text unchanged. */
  raw: string;
  /** What Playwright's update stores: numbers become regular expressions, and text that repeats a name is left out. */
  regex: string;
}

/** A place in an ARIA snapshot that can hold a regular expression: an element's name, a text, or a property. */
interface AriaField {
  /** The element's role, `text`, or a property such as `/url`. */
  kind: string;
  /** For a text or a property, the role of its element. */
  owner?: string;
  /** The name or text without quotes. It is empty for an element with no name. */
  value: string;
  pattern?: RegExp;
  /** For a name, the attributes that follow it in the YAML key. Undefined for other fields. */
  attributes?: string;
  scalar: Scalar<string>;
}

const KEY = /^\s*([a-z]+)(?:\s*(?:("(?:\\.|[^"\\])*")|(\/(?:\\.|\[(?:\\.|[^\]\\])*\]|[^/\\[])*\/)))?(.*)$/is;

function patternIn(value: string): RegExp | undefined {
  try {
    return /^\/.*\/$/s.test(value) ? new RegExp(value.slice(1, -1)) : undefined;
  } catch {
    return undefined; // Playwright takes an invalid expression for plain text.
  }
}

function nameField(scalar: Scalar<string>): AriaField {
  const [, kind = "", quoted, slashed = "", attributes = ""] = KEY.exec(scalar.value) ?? [];
  const value = quoted?.slice(1, -1).replace(/\\(.)/gs, "$1") ?? slashed;
  return { kind, value, pattern: patternIn(slashed), attributes, scalar };
}

const textField = (kind: string, owner: string | undefined, scalar: Scalar<string>): AriaField => ({
  kind,
  owner,
  value: scalar.value,
  pattern: patternIn(scalar.value),
  scalar,
});

/** Lists the fields in the order of the text. */
function ariaFields(snapshot: string): AriaField[] {
  const { parseDocument, isMap, isScalar, isSeq } = yaml();
  const fields: AriaField[] = [];
  const visit = (node: unknown, owner?: string): void => {
    if (isScalar<string>(node)) fields.push(nameField(node));
    if (isSeq(node)) for (const item of node.items) visit(item, owner);
    for (const { key, value } of isMap(node) ? node.items : []) {
      if (!isScalar<string>(key)) continue;
      const element = key.value === "text" || key.value.startsWith("/") ? undefined : nameField(key);
      if (element) fields.push(element);
      if (!isScalar<string>(value)) visit(value, element?.kind);
      else fields.push(element ? textField("text", element.kind, value) : textField(key.value, owner, value));
    }
  };
  visit(parseDocument(snapshot, { schema: "failsafe" }).contents);
  return fields;
}

/** Whether Playwright would match a field of a snapshot with a field of the raw tree. */
function matches(wanted: AriaField, actual: AriaField): boolean {
  if (wanted.kind !== actual.kind || (wanted.owner !== undefined && wanted.owner !== actual.owner)) return false;
  if (wanted.value === "" || wanted.value === actual.value) return true;
  return actual.value !== "" && wanted.pattern?.test(actual.value) === true;
}

/** Maps each field of the raw tree to the field of `wanted` that stands for it, keeping the order of both. */
function aligned(wanted: AriaField[], actual: AriaField[]): Map<AriaField, AriaField> {
  const pairs = new Map<AriaField, AriaField>();
  let [inWanted, inActual] = [0, 0];
  for (const { added, removed, count } of diff().diffArrays(wanted, actual, { comparator: matches })) {
    for (let n = 0; n < count && !added && !removed; n++) {
      pairs.set(actual[inActual + n] as AriaField, wanted[inWanted + n] as AriaField);
    }
    if (!added) inWanted += count;
    if (!removed) inActual += count;
  }
  return pairs;
}

/** Maps fields of the raw tree to the stored regular expressions that still match them. */
function patternsToKeep(stored: AriaField[], actual: AriaField[]): Map<AriaField, AriaField> {
  const pairs = aligned(stored, actual);
  const placed = new Set(pairs.values());
  // An element that moved cannot be aligned. It keeps its expression only if that matches exactly one other field.
  for (const field of stored.filter((each) => each.pattern && !placed.has(each))) {
    const [only, second] = actual.filter((each) => !pairs.has(each) && matches(field, each));
    if (only && !second) pairs.set(only, field);
  }
  return new Map([...pairs].filter(([, field]) => field.pattern));
}

/** The YAML for `field` with the expression of `kept`, which is quoted if it needed quotes in the stored text. */
function printed(field: AriaField, kept: AriaField): string {
  const text = field.attributes === undefined ? kept.value : `${field.kind} ${kept.value}${field.attributes}`;
  if (kept.scalar.type === "PLAIN") return text;
  return kept.scalar.type === "QUOTE_SINGLE" ? `'${text.replaceAll("'", "''")}'` : JSON.stringify(text);
}

/** Returns the text that Playwright's update would store, with the regular expressions of `stored` that still match. */
export function keepPatterns(stored: string, { raw, regex }: RenderedTree): string {
  const storedFields = ariaFields(stored);
  if (!storedFields.some(({ pattern }) => pattern)) return regex;
  const actual = ariaFields(raw);
  const kept = [...patternsToKeep(storedFields, actual)];
  const suggested = aligned(ariaFields(regex), actual);
  // If a kept expression is for a text that the update leaves out, the raw tree must be used instead.
  const needsRaw = kept.some(([field]) => !suggested.has(field));
  const edits = kept.map(([field, pattern]) => {
    const place = needsRaw ? field : (suggested.get(field) as AriaField);
    const [start = 0, end = 0] = place.scalar.range ?? [];
    return { start, end, text: printed(place, pattern) };
  });
  edits.sort((a, b) => b.start - a.start);
  return edits.reduce(
    (all, { start, end, text }) => all.slice(0, start) + text + all.slice(end),
    needsRaw ? raw : regex,
  );
}
