import { util } from "../../host/builtins";
import type { Reader } from "../reader";
import { kindTag } from "../tags";
import { atom, faulty, type Node } from "../tree";
import { readArrayBuffer, readDataView, readTypedArray } from "./binary";
import { readMap, readSet } from "./collections";
import { isDomException, readError } from "./error";
import { readInstance } from "./instance";
import { readBoxed, readDate, readRegExp } from "./leaves";
import { readMarked } from "./marked";

// `util.types` works across realms, unlike `instanceof`. It is asked for each value and not cached by prototype, since
// any value can be given any prototype.
const { types } = util;

export function isError(value: unknown): value is Error {
  return types.isNativeError(value) || value instanceof Error || isDomException(value);
}

/** Any object that is neither a plain object, an array nor a function. */
export function readExotic(value: object, reader: Reader): Node {
  if (types.isDate(value)) return readDate(value, reader);
  if (types.isMap(value)) return readMap(value as Map<unknown, unknown>, reader);
  if (types.isSet(value)) return readSet(value as Set<unknown>, reader);
  if (isError(value)) return readError(value, reader);
  if (types.isRegExp(value)) return readRegExp(value, reader);
  if (ArrayBuffer.isView(value)) {
    return types.isTypedArray(value) ? readTypedArray(value, reader) : readDataView(value as DataView, reader);
  }
  if (types.isAnyArrayBuffer(value)) return readArrayBuffer(value, reader);
  if (types.isBoxedPrimitive(value)) return readBoxed(value, reader);
  if (types.isWeakMap(value)) return atom(kindTag(value, "WeakMap"), undefined, value);
  if (types.isWeakSet(value)) return atom(kindTag(value, "WeakSet"), undefined, value);
  if (types.isPromise(value)) {
    return faulty("Promise", value, {
      describe: (path) => `the value ${path === "." ? "" : `at ${path} `}is a promise: await it first`,
    });
  }
  return readMarked(value, reader) ?? readInstance(value, reader);
}
