import { isObjectLike } from "../../base/thenable";
import type { Reader } from "../reader";
import { retag } from "../tags";
import { atom, faulty, list, type Node } from "../tree";
import { fieldsOf, isEndless } from "./accessors";
import { isCollection, readCollection, readItems } from "./collections";
import { gettersOf, lineageOf, readsPrivate } from "./lineage";
import { enumerableSymbols, extraProperties, readProperties } from "./properties";

interface Instance {
  toJSON?: unknown;
  next?: unknown;
  emit?: unknown;
  _eventsCount?: unknown;
  _maxListeners?: unknown;
  [Symbol.iterator]?: unknown;
}

/** A page of results has a `next` too, but is not its own iterator. */
function isOwnIterator(value: Instance): boolean {
  const iterate = value[Symbol.iterator];
  return typeof iterate === "function" ? iterate.call(value) === value : Symbol.asyncIterator in value;
}

/** Whether a key is internal to EventEmitter. Those differ by runtime and are left out, except for actual listeners. */
function isEmitterKey(value: Instance, key: string | symbol): boolean {
  if (typeof key === "symbol") return key.description === "kCapture" || key.description === "shapeMode";
  if (key === "_events") return value._eventsCount === 0;
  return key === "_eventsCount" || (key === "_maxListeners" && value._maxListeners === undefined);
}

/** A class instance, or an object with a prototype of its own or none. */
export function readInstance(value: Instance, reader: Reader): Node {
  const { tag, prototypes, defaults, privateGetters } = lineageOf(value);
  if (prototypes.length > 0 && typeof value.toJSON === "function") {
    const json: unknown = value.toJSON();
    if (json !== value) return retag(reader.read(json), tag, value);
  }
  if (typeof value.next === "function" && isOwnIterator(value)) {
    return faulty("Iterator", value, {
      describe: (path) => `the value at ${path} is an iterator, which reading would use up: spread it into an array`,
    });
  }
  let names = defaults.length === 0 ? Object.keys(value) : [...new Set([value, ...defaults].flatMap(Object.keys))];
  let symbols = enumerableSymbols(value);
  if (prototypes.length > 0 && names.length + symbols.length === 0) return readPrivate(value, tag, prototypes, reader);
  if (privateGetters.length > 0) names = [...new Set([...fieldsOf(value, reader), ...names])];
  if ("_eventsCount" in value && typeof value.emit === "function") {
    names = names.filter((name) => !isEmitterKey(value, name));
    symbols = symbols.filter((symbol) => !isEmitterKey(value, symbol));
  }
  if (value[Symbol.iterator] === undefined) return readProperties(tag, value, names, reader, symbols);
  if (readsPrivate(value[Symbol.iterator])) {
    return readIterable(tag, value, extraProperties(value, reader, names, symbols), reader);
  }
  // If `size` comes from a private field, as in a cache, the entries are private too and must be read by iterating.
  if (privateGetters.includes("size") && isCollection(value)) {
    const isFact = (name: string): boolean => Object.hasOwn(value, name) || !isObjectLike(Reflect.get(value, name));
    return readCollection(tag, value, names.filter(isFact), reader);
  }
  return readProperties(tag, value, names, reader, symbols);
}

function readIterable(tag: string, value: object, extra: Node, reader: Reader): Node {
  const items = readItems(value as Iterable<unknown>, reader);
  return list(tag, extra ? [...items, extra] : items, value);
}

/**
 * Reads an instance with no visible fields, which would always print the same, through its iterator, getters,
 * `toString` or `valueOf`.
 */
function readPrivate(value: Instance, tag: string, prototypes: readonly object[], reader: Reader): Node {
  if (typeof value[Symbol.iterator] === "function") {
    return readIterable(tag, value, extraProperties(value, reader, fieldsOf(value, reader)), reader);
  }
  const getters = gettersOf(prototypes);
  if (getters.length > 0) {
    const names = getters.filter((name) => !isEndless(value, name, reader));
    return readProperties(tag, value, names, reader);
  }
  const defines = (method: PropertyKey): boolean => prototypes.some((each) => Object.hasOwn(each, method));
  if (defines("toString")) return atom(tag, String(value), value);
  const content: unknown = defines("valueOf") ? value.valueOf() : value;
  if (content !== value) return retag(reader.read(content), tag, value);
  return readProperties(tag, value, Object.getOwnPropertyNames(value), reader);
}
