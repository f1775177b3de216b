import { util } from "../../host/builtins";
import type { Reader } from "../reader";
import { kindTag } from "../tags";
import { atom, faulty, type Node } from "../tree";
import { readArrayBuffer, readDataView, readTypedArray } from "./binary";
import { readMap, readSet } from "./collections";
import { readDom } from "./dom";
import { isDomException, readError } from "./error";
import { readHandle } from "./handles";
import { readHolder } from "./holders";
import { readInstance } from "./instance";
import { readBoxed, readDate, readRegExp } from "./leaves";
import { readMockCall } from "./mock";
import { readWebValue } from "./web";

// `instanceof` fails across realms; these do not.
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
  if (types.isTypedArray(value)) return readTypedArray(value, reader);
  if (types.isAnyArrayBuffer(value)) return readArrayBuffer(value, reader);
  if (types.isDataView(value)) return readDataView(value, reader);
  if (types.isBoxedPrimitive(value)) return readBoxed(value, reader);
  if (types.isWeakMap(value)) return atom(kindTag(value, "WeakMap"), undefined, value);
  if (types.isWeakSet(value)) return atom(kindTag(value, "WeakSet"), undefined, value);
  if (types.isPromise(value)) {
    return faulty("Promise", value, {
      describe: (path) => `the value ${path === "." ? "" : `at ${path} `}is a promise: await it first`,
    });
  }
  return (
    readDom(value, reader) ??
    readWebValue(value, reader) ??
    readProxied(value, reader) ??
    readHandle(value, reader) ??
    readHolder(value, reader) ??
    readMockCall(value, reader) ??
    readInstance(value, reader)
  );
}

/** A proxy, such as a reactive collection, hides its target's kind from `util.types` but passes its methods on. */
function readProxied(value: object, reader: Reader): Node | undefined {
  if (!types.isProxy(value)) return undefined;
  if (value instanceof Map) return reader.read(new Map(value));
  if (value instanceof Set) return reader.read(new Set(value));
  if (value instanceof Date) return reader.read(new Date(value.getTime()));
  return undefined;
}
