import { stepOf } from "../path";
import { compareText } from "../quote";
import type { Reader } from "../reader";
import { type Atom, atom, type Dict, dict, type Node } from "../tree";

export function readSymbol(symbol: symbol): Atom {
  return atom(Symbol.keyFor(symbol) === undefined ? "symbol" : "symbol:for", symbol.description, symbol);
}

export function enumerableSymbols(value: object): symbol[] {
  return Object.getOwnPropertySymbols(value).filter((key) => Object.prototype.propertyIsEnumerable.call(value, key));
}

/** The named properties of `owner` and its enumerable symbol keys, as a dict. */
export function readProperties(
  tag: string,
  owner: object,
  names: readonly string[],
  reader: Reader,
  symbols: readonly symbol[] = enumerableSymbols(owner),
): Dict {
  const keys: Node[] = reader.sortKeys ? [...names].sort() : [...names];
  const values: Node[] = [];
  // `map` would take two more frames of the stack at each level.
  for (let index = 0; index < keys.length; index++) {
    values.push(reader.property(owner, keys[index] as string, keys[index] as string));
  }
  const symbolKeys = symbols.map(readSymbol);
  if (reader.sortKeys) symbolKeys.sort((a, b) => compareText(String(a.value), String(b.value)));
  for (const key of symbolKeys) {
    keys.push(key);
    values.push(reader.property(owner, key.source as symbol, stepOf(key)));
  }
  return dict(tag, keys, values, !reader.sortKeys, owner);
}

/** The properties that were added to a value of a built-in kind, if there are any. */
export function extraProperties(
  value: object,
  reader: Reader,
  names = Object.keys(value),
  symbols = enumerableSymbols(value),
): Dict | undefined {
  return names.length + symbols.length === 0 ? undefined : readProperties("props", value, names, reader, symbols);
}

/** A leaf such as a date. With added properties it is a dict, whose key `!value` holds the leaf's content. */
export function withExtraProperties(
  leaf: Atom,
  value: object,
  reader: Reader,
  names?: string[],
  symbols?: symbol[],
): Node {
  const extra = extraProperties(value, reader, names, symbols);
  if (extra === undefined) return leaf;
  const content = leaf.tag.endsWith("Date") ? atom("Date", leaf.value, value) : leaf.value;
  return dict(leaf.tag, [atom("value"), ...extra.keys], [content, ...extra.values], true, value);
}
