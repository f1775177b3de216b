import { stepOf } from "../path";
import { compareText } from "../quote";
import type { Reader } from "../reader";
import { ShapeCache } from "../shapes";
import { type Atom, atom, type Dict, dict, type Node } from "../tree";

// biome-ignore lint/suspicious/noExplicitAny: marks say what such a value is, and its library's types are not at hand.
export type Fields = Record<string, any>;

export function readSymbol(symbol: symbol): Atom {
  return atom(Symbol.keyFor(symbol) === undefined ? "symbol" : "symbol:for", symbol.description, symbol);
}

export function enumerableSymbols(value: object): symbol[] {
  const symbols = Object.getOwnPropertySymbols(value);
  return symbols.length === 0
    ? symbols
    : symbols.filter((key) => Object.prototype.propertyIsEnumerable.call(value, key));
}

const sortedNames = new ShapeCache<readonly string[]>();

/** Names in the order in which they print. Objects of one shape share the array, so later steps can cache by it. */
function inPrintOrder(names: readonly string[], { sortKeys, depth }: Reader): readonly string[] {
  return sortKeys ? (sortedNames.get(names, depth) ?? sortedNames.set(names, depth, names.toSorted())) : names;
}

/** The named properties of `owner` and its enumerable symbol keys, as a dict. */
export function readProperties(
  tag: string,
  owner: object,
  names: readonly string[],
  reader: Reader,
  symbols?: readonly symbol[],
): Dict {
  const ordered = inPrintOrder(names, reader);
  const values = reader.properties(owner, ordered);
  const node = dict(tag, ordered, values, !reader.sortKeys, owner);
  return withSymbols(node, symbols ?? enumerableSymbols(owner), reader);
}

function withSymbols(node: Dict, symbols: readonly symbol[], reader: Reader): Dict {
  if (symbols.length === 0) return node;
  const owner = node.source as object;
  const keys = symbols.map(readSymbol);
  if (reader.sortKeys) keys.sort((a, b) => compareText(String(a.value), String(b.value)));
  const values = keys.map((key) => reader.property(owner, key.source as symbol, stepOf(key)));
  return { ...node, keys: [...node.keys, ...keys], values: [...node.values, ...values] };
}

/** Reads the fields of `shown`, which stands in for `source`. */
export function readStandIn(tag: string, shown: object, source: object, reader: Reader): Dict {
  return { ...readProperties(tag, shown, Object.keys(shown), reader), source };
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
