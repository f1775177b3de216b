import { util } from "../../host/builtins";
import type { Reader } from "../reader";
import { retag } from "../tags";
import { type Dict, isPrimitive, list, type Node } from "../tree";
import { isCollection, readCollection, readItems } from "./collections";
import { readExchange } from "./handles";
import { readProperties } from "./properties";
import { readReact } from "./react";

/**
 * A quick test by the first keys of React's elements and test renderers, so that other objects need no further check.
 */
function mayBeMarkup(keys: readonly string[]): boolean {
  return keys[0] === "$$typeof" || keys[0] === "_Scheduler" || (keys[0] === "type" && keys[1] === "props");
}

const isFunctionNode = (node: Node): boolean => !isPrimitive(node) && node.tag === "function";

const hasOnlyFunctions = ({ values }: Dict, count: number): boolean =>
  isFunctionNode(values[0]) && values.slice(0, count).every(isFunctionNode);

export function readPlainObject(value: object, reader: Reader): Node {
  const own = Object.keys(value);
  const symbols = Object.getOwnPropertySymbols(value);
  const special = readSpecial(value, own, symbols, reader);
  if (special !== undefined) return special;
  const node = readProperties("", value, own, reader, symbols.length > 0 ? undefined : symbols);
  return hasOnlyFunctions(node, own.length) ? readClosure(value, node, reader) : node;
}

/** Reads the plain objects that need special handling: markup, stores, HTTP responses and `arguments`. */
function readSpecial(value: object, own: readonly string[], symbols: symbol[], reader: Reader): Node | undefined {
  const markup = mayBeMarkup(own) ? readReact(value, reader) : undefined;
  if (markup !== undefined) return markup;
  // A Pinia store refers to every other store and to the app, so only its state is read.
  if ("$patch" in value && "$state" in value && "_p" in value) return retag(reader.read(value.$state), "Store", value);
  const exchange = "config" in value ? readExchange("", value, own, reader) : undefined;
  if (exchange !== undefined || symbols.length === 0 || !util.types.isArgumentsObject(value)) return exchange;
  return list("Arguments", readItems(value as IArguments, reader), value);
}

/** Reads an object that has only functions. Its state is in a closure, so we look for a method that reveals it. */
function readClosure(value: object, functions: Dict, reader: Reader): Node {
  const { keys } = functions;
  if (keys.includes("toJSON") && keys.every((key) => typeof key === "string")) {
    const json = (value as { toJSON(): unknown }).toJSON();
    if (json !== value) return retag(reader.read(json), "Object", value);
  }
  if (keys.includes("getState") && keys.includes("subscribe")) {
    return retag(reader.read((value as { getState(): unknown }).getState()), "Store", value);
  }
  return isCollection(value) ? readCollection("Collection", value, [], reader) : functions;
}
