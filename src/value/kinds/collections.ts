import { stepOf } from "../path";
import type { Reader } from "../reader";
import { kindTag } from "../tags";
import { atom, type Dict, dict, list, type Node } from "../tree";
import { fieldsOf } from "./accessors";
import { lineageOf } from "./lineage";
import { extraProperties } from "./properties";

export function readItems(items: Iterable<unknown>, reader: Reader): Node[] {
  const nodes: Node[] = [];
  for (const item of items) nodes.push(reader.child(item, nodes.length));
  return nodes;
}

/** Whether a value looks like a Map or Set. Having a `size` suggests that it is finite, and can be iterated again. */
export function isCollection(value: object): value is Iterable<unknown> {
  const { has, size, [Symbol.iterator]: iterate } = value as Partial<Set<unknown>>;
  return typeof has === "function" && typeof iterate === "function" && Number.isSafeInteger(size);
}

/** Reads the items from a collection's own iterator, and then the named properties. */
export function readCollection(tag: string, value: Iterable<unknown>, names: string[], reader: Reader): Node {
  const items = [...value];
  const extra = extraProperties(value, reader, names, []);
  if ("get" in value && items.every((item) => Array.isArray(item) && item.length === 2)) {
    return withEntryProperties(readMapEntries(tag, items as Array<[unknown, unknown]>, value, reader), extra);
  }
  const nodes = readItems(items, reader);
  return list(tag, extra ? [...nodes, extra] : nodes, value);
}

/** A subclass, such as a draft of Immer's, may leave the built-in storage empty and keep its entries out of sight. */
function keepsEntriesElsewhere(value: object, stored: Iterator<unknown>): boolean {
  const { prototypes } = lineageOf(value);
  const ownsSize = prototypes.slice(0, -1).some((prototype) => Object.hasOwn(prototype, "size"));
  return ownsSize && stored.next().done === true && Object.keys(value).length === 0 && isCollection(value);
}

/** The extra properties of a Map, except those such as `$__parent` by which Mongoose links it to its document. */
const extraMapKeys = (value: object, reader: Reader): string[] =>
  fieldsOf(value, reader).filter((name) => !name.startsWith("$__"));

export function readSet(value: ReadonlySet<unknown>, reader: Reader): Node {
  if (keepsEntriesElsewhere(value, Set.prototype.values.call(value))) {
    return readCollection(kindTag(value, "Set"), value, fieldsOf(value, reader), reader);
  }
  const items = readItems(Set.prototype.values.call(value), reader);
  const extra = extraProperties(value, reader, fieldsOf(value, reader));
  return list(kindTag(value, "Set"), extra ? [...items, extra] : items, value);
}

export function readMapEntries(
  tag: string,
  entries: Iterable<readonly [unknown, unknown]>,
  source: object,
  reader: Reader,
): Dict {
  const keys: Node[] = [];
  const values: Node[] = [];
  for (const [key, value] of entries) {
    const node = typeof key === "string" ? key : reader.child(key, "<key>");
    keys.push(node);
    values.push(reader.child(value, stepOf(node)));
  }
  return dict(tag, keys, values, true, source);
}

export function readMap(value: ReadonlyMap<unknown, unknown>, reader: Reader): Node {
  if (keepsEntriesElsewhere(value, Map.prototype.keys.call(value))) {
    return readCollection(kindTag(value, "Map"), value, fieldsOf(value, reader), reader);
  }
  const map = readMapEntries(kindTag(value, "Map"), Map.prototype.entries.call(value), value, reader);
  return withEntryProperties(map, extraProperties(value, reader, extraMapKeys(value, reader)));
}

/** Appends extra properties to a Map's entries. Their keys are tagged, since an entry may have the same key. */
export function withEntryProperties(map: Dict, extra: Dict | undefined): Dict {
  if (extra === undefined) return map;
  const names = extra.keys.map((key) => atom("prop", stepOf(key)));
  return { ...map, keys: [...map.keys, ...names], values: [...map.values, ...extra.values] };
}
