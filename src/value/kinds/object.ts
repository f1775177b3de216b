import { util } from "../../host/builtins";
import type { Reader } from "../reader";
import { retag } from "../tags";
import { dict, isPrimitive, list, type Node } from "../tree";
import { inOrder, readProperties } from "./properties";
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
function mayBeMarkup(keys: readonly string[]): boolean {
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
  const keys = inOrder(own, reader);
  const values = reader.properties(value, keys);
  if ("toJSON" in value && keys.includes("toJSON") && values.every(isFunction)) {
    // It keeps its state in a closure, and would always print alike.
    const json = (value as { toJSON(): unknown }).toJSON();
    if (json !== value) return retag(reader.read(json), "Object", value);
  }
  return dict("", keys, values, !reader.sortKeys, value);
}
