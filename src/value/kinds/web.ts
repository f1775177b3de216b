// Web classes keep their state in private slots, which differ by runtime, so each is read through its public face.
import type { Reader } from "../reader";
import { atom, type Node } from "../tree";
import { readEntries } from "./collections";
import { readProperties } from "./properties";

const FIELDS = new Map([
  ["Blob", ["size", "type"]],
  ["File", ["name", "size", "type"]],
  ["Request", ["headers", "method", "url"]],
  ["Response", ["headers", "status", "statusText", "url"]],
  ["AbortSignal", ["aborted", "reason"]],
]);

export function readWebValue(value: object, reader: Reader): Node | undefined {
  const brand = (value as { [Symbol.toStringTag]?: unknown })[Symbol.toStringTag];
  if (typeof brand !== "string") return undefined;
  if (brand === "URL" && "href" in value) return atom("URL", String(value.href), value);
  if (/^(Headers|URLSearchParams|FormData)$/.test(brand) && Symbol.iterator in value) {
    return readEntries(brand, value as Iterable<[string, unknown]>, value, reader);
  }
  // In Node 20 and Bun a File is branded as a Blob.
  const kind = brand === "Blob" && typeof (value as { name?: unknown }).name === "string" ? "File" : brand;
  const fields = FIELDS.get(kind);
  return fields && readProperties(kind, value, fields, reader, []);
}
