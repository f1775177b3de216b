import { stepOf } from "../path";
import type { Reader } from "../reader";
import { kindTag } from "../tags";
import { atom, type Dict, dict, list, type Node } from "../tree";
import { fieldsOf } from "./accessors";
import { extraProperties } from "./properties";

export function readItems(items: Iterable<unknown>, reader: Reader): Node[] {
  const nodes: Node[] = [];
  for (const item of items) nodes.push(reader.child(item, nodes.length));
  return nodes;
}

export function readSet(value: ReadonlySet<unknown>, reader: Reader): Node {
  const items = readItems(Set.prototype.values.call(value), reader);
  const extra = extraProperties(value, reader, fieldsOf(value, reader));
  return list(kindTag(value, "Set"), extra ? [...items, extra] : items, value);
}

export function readEntries(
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
  const map = readEntries(kindTag(value, "Map"), Map.prototype.entries.call(value), value, reader);
  return withEntryProperties(map, extraProperties(value, reader, fieldsOf(value, reader)));
}

/** Properties after entries. Their keys are tagged, since an entry may have the same. */
export function withEntryProperties(map: Dict, extra: Dict | undefined): Dict {
  if (extra === undefined) return map;
  const names = extra.keys.map((key) => atom("prop", stepOf(key)));
  return { ...map, keys: [...map.keys, ...names], values: [...map.values, ...extra.values] };
}
