// The web classes keep their state in private slots that differ by runtime, so they are read through public fields.
import { compareText } from "../quote";
import type { Reader } from "../reader";
import { className, classTag, retag } from "../tags";
import { atom, dict, type Node } from "../tree";
import { fieldsOf } from "./accessors";
import { readMapEntries, withEntryProperties } from "./collections";
import { gettersOf, lineageOf } from "./lineage";
import { extraProperties, type Fields, readProperties, withExtraProperties } from "./properties";

const FIELDS = new Map([
  ["Blob", ["size", "type"]],
  ["File", ["name", "size", "type"]],
  ["Request", ["headers", "method", "url"]],
  ["Response", ["headers", "status", "statusText", "url"]],
  ["XMLHttpRequest", ["readyState", "response", "responseURL", "status"]],
  ["AbortController", ["signal"]],
  ["AbortSignal", ["aborted", "reason"]],
  ["EventTarget", []],
  ["ReadableStream", ["locked"]],
  ["WritableStream", ["locked"]],
  ["TransformStream", ["readable", "writable"]],
  ["TextDecoder", ["encoding", "fatal", "ignoreBOM"]],
  ["TextEncoder", ["encoding"]],
]);

/** Default values. These fields are printed only if they differ from the default. */
const DEFAULTS: Record<string, Fields> = { Request: { redirect: "follow" }, Response: { redirected: false } };

/** Node's own classes have names such as `_Response` and `InternalReadableStream`. */
function tagOf(value: object, kind: string): string {
  const name = className(value).replace(/^(_|Internal)/, "");
  return name === kind || name === "Object" || (name === "Blob" && kind === "File") ? kind : `${name}:${kind}`;
}

function readFields(value: Fields, kind: string, fields: string[], reader: Reader): Node {
  const tag = tagOf(value, kind);
  const unusual = Object.entries(DEFAULTS[kind] ?? {}).filter(([name, usual]) => (value[name] ?? usual) !== usual);
  // Extra properties are skipped for a polyfill such as happy-dom's, which keeps its internals in own properties.
  const added = fields.some((name) => Object.hasOwn(value, name)) ? [] : addedFields(value, tag !== kind, reader);
  const names = new Set([...fields, ...unusual.map(([name]) => name), ...added]);
  return readProperties(tag, value, [...names], reader, []);
}

/**
 * The fields that were added to a web object, including the getters of a subclass. The built-in class is the one that
 * defines `Symbol.toStringTag`.
 */
function addedFields(value: object, isSubclass: boolean, reader: Reader): string[] {
  if (!isSubclass) return Object.keys(value).filter((name) => name !== "constructor");
  const builtIn = lineageOf(value).prototypes.filter((each) => Object.hasOwn(each, Symbol.toStringTag));
  return fieldsOf(value, reader).filter((name) => !builtIn.some((each) => name in each));
}

/** The fields of an event that are not printed: the state of its dispatch, constants, and legacy aliases. */
const SKIPPED_EVENT_FIELDS =
  /^(target|currentTarget|srcElement|view|path|timeStamp|eventPhase|isTrusted|returnValue|cancelBubble|initialized|[A-Z_]+)$/;

/** Reads a DOM event. Fields that were given no value are left out, since each implementation has different ones. */
export function readEvent(event: Fields, reader: Reader): Node | undefined {
  if (typeof event.stopImmediatePropagation !== "function" || "toJSON" in event) return undefined;
  const own = Object.keys(event);
  const names = [...new Set([...own, ...gettersOf(lineageOf(event).prototypes)])].filter((name) => {
    if (SKIPPED_EVENT_FIELDS.test(name)) return false;
    const part = event[name];
    if (name === "detail" || name === "data") return part !== null && part !== undefined;
    if (own.includes(name) && !/^(origin|lastEventId|ports|source)$/.test(name)) return true;
    return Array.isArray(part) ? part.length > 0 : Boolean(part);
  });
  return readProperties(classTag(event), event, names, reader, []);
}

function readIntl(value: Fields, brand: string, reader: Reader): Node | undefined {
  if (brand === "Intl.Locale") return atom(brand, String(value), value);
  return typeof value.resolvedOptions === "function"
    ? retag(reader.read(value.resolvedOptions()), brand, value)
    : undefined;
}

/**
 * Reads happy-dom's versions of the web classes. They have no `Symbol.toStringTag`, so each is recognised by a method.
 */
export function readPolyfill(value: Fields, reader: Reader): Node | undefined {
  const name = className(value);
  const method = { Headers: "getSetCookie", FormData: "getAll", Blob: "slice", File: "slice" }[name];
  return typeof method === "string" && method in value ? readBranded(value, name, reader) : undefined;
}

/** `brand` is the value's `Symbol.toStringTag`. */
export function readBranded(value: Fields, brand: string, reader: Reader): Node | undefined {
  if (brand === "URL" && "href" in value) {
    const url = atom(tagOf(value, brand), String(value.href), value);
    return withExtraProperties(url, value, reader, Object.keys(value), []);
  }
  if (/^(Headers|URLSearchParams|FormData)$/.test(brand) && Symbol.iterator in value) {
    const entries = [...(value as Iterable<[string, unknown]>)];
    if (brand === "Headers") {
      // happy-dom keeps the case of names, and Bun lists Set-Cookie last.
      for (const entry of entries) entry[0] = entry[0].toLowerCase();
      entries.sort(([a], [b]) => compareText(a, b));
    }
    const tag = tagOf(value, brand);
    const extra = tag === brand ? undefined : extraProperties(value, reader, Object.keys(value), []);
    return withEntryProperties(readMapEntries(tag, entries, value, reader), extra);
  }
  if (brand.startsWith("Intl.")) return readIntl(value, brand, reader);
  if (brand === "WeakRef" && typeof value.deref === "function") {
    return dict(tagOf(value, brand), ["target"], [reader.child(value.deref(), "target")], false, value);
  }
  // In Node 20 and Bun a File is branded as a Blob.
  const kind = brand === "Blob" && typeof value.name === "string" ? "File" : brand;
  const fields = FIELDS.get(kind);
  if (fields === undefined || (kind === "EventTarget" && "toJSON" in value)) return undefined;
  return readFields(value, kind, fields, reader);
}
