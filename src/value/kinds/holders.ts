// Readers for library objects whose fields are internals, and which expose their content through a method or getter.
import { preview } from "../preview";
import { compareText } from "../quote";
import type { Reader } from "../reader";
import { classTag } from "../tags";
import { dict, type Node } from "../tree";
import { readMapEntries } from "./collections";
import { type Fields, readStandIn } from "./properties";

/** Reads an Immutable map where its `toJSON` would not do, since that turns keys into strings and loses their order. */
export function readKeyed(value: Fields, reader: Reader): Node | undefined {
  const isOrdered = value["@@__IMMUTABLE_ORDERED__@@"] === true && value["@@__IMMUTABLE_MAP__@@"] === true;
  if (value.size === Number.POSITIVE_INFINITY) return undefined;
  const entries: Array<[unknown, unknown]> = [...value.entries()];
  if (!isOrdered && entries.every(([key]) => typeof key === "string")) return undefined;
  const map = readMapEntries(classTag(value), entries, value, reader);
  if (isOrdered) return map;
  // An unordered map is sorted here, because its own order follows hashes, which for objects vary between runs.
  const texts = map.keys.map((key) => preview(key, 1000));
  const order = [...texts.keys()].sort((a, b) => compareText(texts[a] as string, texts[b] as string));
  const sorted = (nodes: readonly Node[]): Node[] => order.map((index) => nodes[index]);
  return dict(map.tag, sorted(map.keys), sorted(map.values), false, value);
}

/** Reads a wrapper of Vue Test Utils as its component's root nodes, of which there can be several. */
export function readWrapper(value: Fields, reader: Reader): Node | undefined {
  if (typeof value.html !== "function" || !("vm" in value || value.subTree)) return undefined;
  const roots: unknown[] = value.getRootNodes?.() ?? [value.element];
  return reader.read(roots.length === 1 ? roots[0] : roots);
}

/** Reads a form of the form-data package, without its random boundary. */
export function readForm(value: Fields, reader: Reader): Node | undefined {
  if (!Array.isArray(value._streams)) return undefined;
  const parts = (value._streams as unknown[])
    .filter((part) => typeof part !== "function")
    .map((part) =>
      typeof part === "string" ? part.replace(`--${value._boundary}\r\n`, "").replaceAll("\r\n", "\n") : part,
    );
  return readStandIn(classTag(value), { parts }, value, reader);
}
