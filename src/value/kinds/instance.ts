import type { Reader } from "../reader";
import { classTag, retag } from "../tags";
import { atom, faulty, list, type Node } from "../tree";
import { readItems } from "./collections";
import { isPlainPrototype } from "./object";
import { enumerableSymbols, readProperties } from "./properties";

interface Instance {
  toJSON?: unknown;
  toString?: unknown;
  next?: unknown;
  [Symbol.iterator]?: unknown;
}

function prototypesOf(value: object): object[] {
  const prototype: object | null = Object.getPrototypeOf(value);
  return prototype === null || isPlainPrototype(prototype) ? [] : [prototype, ...prototypesOf(prototype)];
}

function gettersOf(prototype: object): string[] {
  return Object.getOwnPropertyNames(prototype).filter((name) => Object.getOwnPropertyDescriptor(prototype, name)?.get);
}

/** A class instance, or an object with a prototype of its own or none. */
export function readInstance(value: Instance, reader: Reader): Node {
  const tag = classTag(value);
  const prototypes = prototypesOf(value);
  if (prototypes.length > 0 && typeof value.toJSON === "function") {
    const json: unknown = value.toJSON();
    if (json !== value) return retag(reader.read(json), tag, value);
  }
  if (typeof value.next === "function" && (Symbol.iterator in value || Symbol.asyncIterator in value)) {
    return faulty("Iterator", value, {
      describe: (path) => `the value at ${path} is an iterator, which reading would use up: spread it into an array`,
    });
  }
  // What `Object.create(defaults)` inherits is data; what an instance inherits from its class is not.
  const inherited = prototypes.filter((each) => !Object.hasOwn(each, "constructor")).flatMap(Object.keys);
  const names = [...new Set([...Object.keys(value), ...inherited])];
  if (names.length > 0 || prototypes.length === 0 || enumerableSymbols(value).length > 0) {
    return readProperties(tag, value, names, reader);
  }
  return readPrivate(value, tag, prototypes, reader);
}

/** An instance with no visible fields would always print alike, so it shows what its class makes public. */
function readPrivate(value: Instance, tag: string, prototypes: object[], reader: Reader): Node {
  if (typeof value[Symbol.iterator] === "function") {
    return list(tag, readItems(value as Iterable<unknown>, reader), value);
  }
  const getters = [...new Set(prototypes.flatMap(gettersOf))];
  if (getters.length === 0 && prototypes.some((each) => Object.hasOwn(each, "toString"))) {
    return atom(tag, String(value), value);
  }
  return readProperties(tag, value, getters, reader);
}
