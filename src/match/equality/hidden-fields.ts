// Finds what a value holds but its tree does not show. A snapshot can ignore that, but `eq` must not.

import { isObjectLike } from "../../base/thenable";
import { util } from "../../host/builtins";
import { handleClass } from "../../value/kinds/handles";
import { isPlainObject } from "../../value/kinds/object";
import { type Atom, type Dict, isPrimitive, type List, type Node } from "../../value/tree";

const OPAQUE =
  /^(Promise|Weak(Map|Set|Ref)|Blob|File|Request|Response|CryptoKey|KeyObject|(Readable|Writable|Transform)Stream)$/;

const sourceText = (type: unknown): string =>
  typeof type === "function" ? Function.prototype.toString.call(type) : "";

export const isNative = (type: unknown): boolean => /\{\s*\[native code\]\s*\}\s*$/.test(sourceText(type));

export const isClassSyntax = (type: unknown): boolean => /^class\b/.test(sourceText(type));

/** Looks for private fields in the source of the value's classes, as written or as esbuild, tsc, Babel or SWC left it. */
function declaresPrivateFields(value: object): boolean {
  for (let each = Object.getPrototypeOf(value); each !== null; each = Object.getPrototypeOf(each)) {
    if (/this\.#|\b_+(private(Add|Set)|classPrivateField|class_private_field)/.test(sourceText(each.constructor)))
      return true;
  }
  return false;
}

export const isIterator = (node: Node): boolean =>
  !isPrimitive(node) && node.kind === "atom" && node.fault !== undefined && node.tag === "Iterator";

/** Whether a value's content cannot be read, so that it cannot be compared with another value. */
export function isOpaque(node: Atom | List | Dict): boolean {
  const { source } = node;
  if (typeof source !== "object" || source === null) return false;
  const brand = (source as { [Symbol.toStringTag]?: unknown })[Symbol.toStringTag];
  const isMute = node.kind === "dict" && node.keys.length === 0 && !node.ordered && !("toJSON" in source);
  if (handleClass(source) !== undefined) return true;
  return (
    isIterator(node) || (typeof brand === "string" && OPAQUE.test(brand)) || (isMute && declaresPrivateFields(source))
  );
}

/** The user-defined class of a value. Undefined for built-in classes, since under Jest each exists in two realms. */
export function ownClassOf(source: unknown): unknown {
  if (!isObjectLike(source) || Symbol.toStringTag in source || util.types.isDate(source)) return undefined;
  const type: unknown = Object.getPrototypeOf(source)?.constructor;
  return isNative(type) ? undefined : type;
}

/** The fields of a value whose tree shows the result of `toJSON`, or markup, in their place. */
export function hiddenFields({ tag, source }: Atom | List | Dict): object | undefined {
  if (tag === "markup" && isPlainObject(source)) {
    return { type: source.type, props: source.props, children: source.children };
  }
  if (!isObjectLike(source) || !("toJSON" in source) || ArrayBuffer.isView(source)) return undefined;
  if (util.types.isDate(source) || util.types.isNativeError(source)) return undefined;
  return Object.keys(source).length === 0 ? undefined : { ...source };
}
