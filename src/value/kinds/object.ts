import { util } from "../../host/builtins";
import type { Reader } from "../reader";
import { retag } from "../tags";
import { dict, isPrimitive, list, type Node, sameKeys } from "../tree";
import { readProperties } from "./properties";
import { readReact } from "./react";

/** Whether this is `Object.prototype`, of any realm: Jest runs tests in one of their own. */
export function isPlainPrototype(prototype: object | null): boolean {
  if (prototype === Object.prototype) return true;
  if (prototype === null || Object.getPrototypeOf(prototype) !== null) return false;
  return Object.hasOwn(prototype, "isPrototypeOf") && prototype.constructor?.name === "Object";
}

/** Whether a value is an object of no class. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype: object | null = Object.getPrototypeOf(value);
  return prototype === null || isPlainPrototype(prototype);
}

/** React's elements and its test renderer's start with these keys, which spares other objects a look-up. */
export function mayBeMarkup(keys: readonly string[]): boolean {
  return keys[0] === "$$typeof" || keys[0] === "_Scheduler" || (keys[0] === "type" && keys[1] === "props");
}

const isFunction = (node: Node): boolean => !isPrimitive(node) && node.tag === "function";

export function readPlainObject(value: object, reader: Reader): Node {
  const own = Object.keys(value);
  if (mayBeMarkup(own)) {
    const markup = readReact(value, reader);
    if (markup !== undefined) return markup;
  }
  if (Object.getOwnPropertySymbols(value).length > 0) {
    if (!util.types.isArgumentsObject(value)) return readProperties("", value, own, reader);
    const items = Array.from(value as IArguments, (item, index) => reader.child(item, index));
    return list("Arguments", items, value);
  }
  let shape = reader.shapes[reader.depth];
  if (shape === undefined || !sameKeys(shape.keys, own)) {
    shape = { keys: own, sorted: reader.sortKeys ? [...own].sort() : own };
    reader.shapes[reader.depth] = shape;
  }
  const keys = shape.sorted;
  const values = new Array<Node>(keys.length);
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index] as string;
    values[index] = reader.property(value, key, key);
  }
  if (values.every(isFunction) && keys.includes("toJSON")) {
    // It keeps its state in a closure, and would always print alike.
    const json = (value as { toJSON(): unknown }).toJSON();
    if (json !== value) return retag(reader.read(json), "Object", value);
  }
  return dict("", keys, values, !reader.sortKeys, value);
}
