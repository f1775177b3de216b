// Objects of libraries whose fields are machinery, and which give what they hold through a method or a getter. Each is
// known by its marks, so no library is imported.
import { preview } from "../preview";
import { compareText } from "../quote";
import type { Reader } from "../reader";
import { classTag, retag } from "../tags";
import { dict, type Node } from "../tree";
import { readEntries } from "./collections";
import { readStandIn } from "./properties";

// biome-ignore lint/suspicious/noExplicitAny: the marks say what a value is, and its library's types are not at hand.
type Holder = Record<string, any>;

/** Immutable's `toJSON` turns keys into strings, and forgets their order. */
function readKeyed(value: Holder, reader: Reader): Node | undefined {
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
function readWrapper(value: Holder, reader: Reader): Node | undefined {
  if (typeof value.html !== "function" || !("vm" in value || value.subTree)) return undefined;
  const roots: unknown[] = value.getRootNodes?.() ?? [value.element];
  return reader.read(roots.length === 1 ? roots[0] : roots);
}

/** The package form-data draws a new boundary for each form. */
function readForm(value: Holder, reader: Reader): Node {
  const parts = (value._streams as unknown[])
    .filter((part) => typeof part !== "function")
    .map((part) =>
      typeof part === "string" ? part.replace(`--${value._boundary}\r\n`, "").replaceAll("\r\n", "\n") : part,
    );
  return readStandIn(classTag(value), { parts }, value, reader);
}

export function readHolder(value: Holder, reader: Reader): Node | undefined {
  if ("__v_isRef" in value && value.__v_isRef === true) return retag(reader.read(value.value), "Ref", value);
  if ("isMobXComputedValue" in value) return retag(reader.read(value.get()), "Computed", value);
  if ("@@__IMMUTABLE_KEYED__@@" in value) return readKeyed(value, reader);
  if ("wrapperElement" in value) return readWrapper(value, reader);
  return "_boundary" in value && Array.isArray(value._streams) ? readForm(value, reader) : undefined;
}
