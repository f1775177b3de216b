import { tooLong } from "../limits";
import type { Reader } from "../reader";
import { className } from "../tags";
import { atom, list, type Node } from "../tree";
import { extraProperties } from "./properties";

/** From this length on, listing every index as a key takes too much time and memory. */
export const LONG = 10_000;

/** The fewest characters that an element adds to the text. */
export const ELEMENT_SIZE = 3;

const isIndex = (key: string): boolean => /^(0|[1-9]\d*)$/.test(key) && Number(key) < 2 ** 32 - 1;

export function readArray(value: readonly unknown[], reader: Reader): Node {
  const name = Object.getPrototypeOf(value) === Array.prototype ? "Array" : className(value);
  const tag = name === "Array" ? "" : `${name}:Array`;
  const { length } = value;
  let dense = 0;
  while (dense < length && dense in value) dense++;
  if (dense > LONG && dense * ELEMENT_SIZE > reader.maxSize) return tooLong(value, reader.maxSize);

  const items = new Array<Node>(dense);
  for (let index = 0; index < dense; index++) items[index] = reader.property(value, index, index);
  // In a long array with no holes, counting the values shows that there are no extra properties, without listing keys.
  const onlyElements = dense === length && length > LONG && Object.values(value).length === length;
  let names = onlyElements ? [] : Object.keys(value);
  if (dense < length) readSparse(value, names, items, reader);
  const last = names.at(-1);
  names = last === undefined || (dense === length && names.length === length) ? [] : names.filter((k) => !isIndex(k));
  const extra = extraProperties(value, reader, names);
  if (extra) items.push(extra);
  return list(tag, items, value);
}

/** Reads an array from its first hole on. It goes by the keys, so that `new Array(2e9)` takes one step. */
function readSparse(value: readonly unknown[], keys: readonly string[], items: Node[], reader: Reader): void {
  let next = items.length;
  for (const index of keys.filter(isIndex).map(Number)) {
    if (index < next) continue;
    if (index > next) items.push(atom("holes", index - next));
    items.push(reader.property(value, index, index));
    next = index + 1;
  }
  if (next < value.length) items.push(atom("holes", value.length - next));
}
