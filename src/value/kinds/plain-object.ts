import { util } from "../../host/builtins";
import type { Reader } from "../reader";
import { retag } from "../tags";
import { type Dict, isPrimitive, list, type Node } from "../tree";
import { isCollection, readCollection, readItems } from "./collections";
import { readExchange } from "./handles";
import { readProperties } from "./properties";
import { readReact } from "./react";

/** React's elements and its test renderer's start with these keys, which spares other objects a look-up. */
function mayBeMarkup(keys: readonly string[]): boolean {
  return keys[0] === "$$typeof" || keys[0] === "_Scheduler" || (keys[0] === "type" && keys[1] === "props");
}

const NO_SYMBOLS: readonly symbol[] = [];

const isFunction = (node: Node): boolean => !isPrimitive(node) && node.tag === "function";

export function readPlainObject(value: object, reader: Reader): Node {
  const own = Object.keys(value);
  if (mayBeMarkup(own)) {
    const markup = readReact(value, reader);
    if (markup !== undefined) return markup;
  }
  // A store of Pinia's leads to every other store, and to the app.
  if ("$patch" in value && "$state" in value && "_p" in value) return retag(reader.read(value.$state), "Store", value);
  const exchange = "config" in value ? readExchange("", value, own, reader) : undefined;
  if (exchange !== undefined) return exchange;
  const hasSymbols = Object.getOwnPropertySymbols(value).length > 0;
  if (hasSymbols && util.types.isArgumentsObject(value)) {
    return list("Arguments", readItems(value as IArguments, reader), value);
  }
  const node = readProperties("", value, own, reader, hasSymbols ? undefined : NO_SYMBOLS);
  const hasOnlyFunctions = isFunction(node.values[0]) && node.values.slice(0, own.length).every(isFunction);
  return hasOnlyFunctions ? readClosure(value, node, reader) : node;
}

/** An object of functions alone keeps its state in a closure, and would always print alike. */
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
