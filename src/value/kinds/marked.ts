// Recognises the objects of platforms and libraries by a mark: a property that ordinary instances lack. So no library
// has to be imported. A mark can be an own property, so it is checked on each object. A reader may still return
// undefined.
import { util } from "../../host/builtins";
import type { Reader } from "../reader";
import { className, retag } from "../tags";
import { atom, type Node } from "../tree";
import { readDomCollection, readDomNode, readStyle } from "./dom";
import { readHandle, readWrappedResponse } from "./handles";
import { readForm, readKeyed, readWrapper } from "./holders";
import { readMockCall } from "./mock";
import { type Fields, readProperties } from "./properties";
import { readBranded, readEvent, readPolyfill } from "./web";

const { isProxy } = util.types;

export function readMarked(value: Fields, reader: Reader): Node | undefined {
  let node: Node;
  if ("nodeType" in value) node = readDomNode(value, reader);
  if ("window" in value && value.window === value) node ??= atom("Window", undefined, value);
  if ("cssText" in value) node ??= readStyle(value);
  if ("item" in value) node ??= readDomCollection(value, reader);
  if ("composedPath" in value) node ??= readEvent(value, reader);
  const brand = (value as Record<symbol, unknown>)[Symbol.toStringTag];
  if (typeof brand === "string") node ??= readBranded(value, brand, reader);
  else if ("append" in value || "arrayBuffer" in value) node ??= readPolyfill(value, reader);
  if (isProxy(value)) node ??= readProxied(value, reader);
  if ("_events" in value || "_idleTimeout" in value) node ??= readHandle(value, reader);
  if ("statusType" in value) node ??= readWrappedResponse(value, reader);
  if ("__v_isRef" in value && value.__v_isRef === true) node ??= retag(reader.read(value.value), "Ref", value);
  if ("isMobXComputedValue" in value) node ??= retag(reader.read(value.get()), "Computed", value);
  if ("@@__IMMUTABLE_KEYED__@@" in value) node ??= readKeyed(value, reader);
  if ("wrapperElement" in value) node ??= readWrapper(value, reader);
  if ("_boundary" in value) node ??= readForm(value, reader);
  if ("calledWithNew" in value) node ??= readMockCall(value, reader);
  return node;
}

/** A proxy, such as a reactive collection, hides its target's kind from `util.types` but passes its methods on. */
function readProxied(value: object, reader: Reader): Node | undefined {
  if (className(value) === "DOMStringMap") return readProperties("DOMStringMap", value, Object.keys(value), reader, []);
  if (value instanceof Map) return reader.read(new Map(value));
  if (value instanceof Set) return reader.read(new Set(value));
  if (value instanceof Date) return reader.read(new Date(value.getTime()));
  return undefined;
}
