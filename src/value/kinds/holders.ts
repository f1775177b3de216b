// Objects of libraries whose fields are machinery, and which give what they hold through a method or a getter.
import { preview } from "../preview";
import { compareText } from "../quote";
import type { Reader } from "../reader";
import { classTag } from "../tags";
import { dict, type Node } from "../tree";
import { readEntries } from "./collections";
import { type Fields, readStandIn } from "./properties";

/** Immutable's `toJSON` turns keys into strings, and forgets their order. */
export function readKeyed(value: Fields, reader: Reader): Node | undefined {
  const isOrdered = value["@@__IMMUTABLE_ORDERED__@@"] === true && value["@@__IMMUTABLE_MAP__@@"] === true;
  if (value.size === Number.POSITIVE_INFINITY) return undefined;
  const entries: Array<[unknown, unknown]> = [...value.entries()];
  if (!isOrdered && entries.every(([key]) => typeof key === "string")) return undefined;
  const map = readEntries(classTag(value), entries, value, reader);
  if (isOrdered) return map;
  // The order of an unordered map follows hashes, which for objects are counters.
  const texts = map.keys.map((key) => preview(key, 1000));
  const order = [...texts.keys()].sort((a, b) => compareText(texts[a] as string, texts[b] as string));
  const sorted = (nodes: readonly Node[]): Node[] => order.map((index) => nodes[index]);
  return dict(map.tag, sorted(map.keys), sorted(map.values), false, value);
}

/** A wrapper of Vue Test Utils that leads to a component. A component can have several root nodes. */
export function readWrapper(value: Fields, reader: Reader): Node | undefined {
  if (typeof value.html !== "function" || !("vm" in value || value.subTree)) return undefined;
  const roots: unknown[] = value.getRootNodes?.() ?? [value.element];
  return reader.read(roots.length === 1 ? roots[0] : roots);
}

/** The package form-data draws a new boundary for each form. */
export function readForm(value: Fields, reader: Reader): Node | undefined {
  if (!Array.isArray(value._streams)) return undefined;
  const parts = (value._streams as unknown[])
    .filter((part) => typeof part !== "function")
    .map((part) =>
      typeof part === "string" ? part.replace(`--${value._boundary}\r\n`, "").replaceAll("\r\n", "\n") : part,
    );
  return readStandIn(classTag(value), { parts }, value, reader);
}
