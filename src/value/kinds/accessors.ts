// `#private` fields cannot be read from outside, so they show through the getters of their class.
import { isThenable } from "../../base/thenable";
import { util } from "../../host/builtins";
import { isStackOverflow } from "../limits";
import type { Reader } from "../reader";
import { lineageOf } from "./lineage";
import { isPlainPrototype } from "./object";

/**
 * Whether a getter makes a new instance of an enclosing class each time, as `negated` does. Reading it would never end.
 */
export function isEndless(value: object, name: string, reader: Reader): boolean {
  try {
    const part: unknown = Reflect.get(value, name);
    if (typeof part !== "object" || part === null || Array.isArray(part)) return false;
    const prototype = Object.getPrototypeOf(part);
    return !isPlainPrototype(prototype) && reader.isInside(prototype) && part !== Reflect.get(value, name);
  } catch {
    return false; // The caller reads the getter again, and then reports the error with its path.
  }
}

/**
 * Whether a getter returns plain data. Some throw by design, as `result.value` does after a failure, or return a
 * promise or an iterator. Those are skipped.
 */
function hasData(value: object, name: string): boolean {
  try {
    const part = Reflect.get(value, name);
    // The getter may have made this promise, and nobody else would handle its failure.
    if (util.types.isPromise(part)) part.catch(() => {});
    return !isThenable(part) && !(typeof part?.next === "function" && Symbol.iterator in part);
  } catch (error) {
    // A stack overflow depends on chance, so it must not decide what is printed.
    if (isStackOverflow(error)) throw error;
    return false;
  }
}

/** The getters that show a value's private fields. */
export function privateGetters(value: object, reader: Reader): readonly string[] {
  const names = lineageOf(value).privateGetters;
  return names.length === 0 ? names : names.filter((name) => hasData(value, name) && !isEndless(value, name, reader));
}

/** The enumerable properties of an instance, and the getters of its private ones. */
export function fieldsOf(value: object, reader: Reader): string[] {
  const getters = privateGetters(value, reader);
  return getters.length === 0 ? Object.keys(value) : [...new Set([...Object.keys(value), ...getters])];
}
