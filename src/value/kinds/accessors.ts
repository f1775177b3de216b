// `#private` fields cannot be read from outside, so they show through the getters of their class.
import { isThenable } from "../../base/thenable";
import { util } from "../../host/builtins";
import { isStackOverflow } from "../limits";
import type { Reader } from "../reader";
import { isPlainPrototype } from "./object";

/** `this.#x`, or the helper that TypeScript, Babel, esbuild or swc writes for it. */
const READS_PRIVATE = /\.#|private_?(?:field_?)?get/i;

export function readsPrivate(method: unknown): boolean {
  return typeof method === "function" && READS_PRIVATE.test(Function.prototype.toString.call(method));
}

/** The prototypes of a value, the nearest first, without `Object.prototype`. */
export function prototypesOf(value: object): object[] {
  const prototype: object | null = Object.getPrototypeOf(value);
  return prototype === null || isPlainPrototype(prototype) ? [] : [prototype, ...prototypesOf(prototype)];
}

export function gettersOf(prototype: object, test: (getter: unknown) => unknown = Boolean): string[] {
  return Object.getOwnPropertyNames(prototype).filter((name) =>
    test(Object.getOwnPropertyDescriptor(prototype, name)?.get),
  );
}

/** A getter such as `negated` makes a new instance each time, which has that getter again, without end. */
export function isEndless(value: object, name: string, reader: Reader): boolean {
  try {
    const part: unknown = Reflect.get(value, name);
    if (typeof part !== "object" || part === null || Array.isArray(part)) return false;
    const prototype = Object.getPrototypeOf(part);
    return !isPlainPrototype(prototype) && reader.isInside(prototype) && part !== Reflect.get(value, name);
  } catch {
    return false; // Reading it again reports that, with its path.
  }
}

/** `result.value` may throw after a failure, and `connection.ready` be a promise. Neither is the test's mistake. */
function hasData(value: object, name: string): boolean {
  try {
    const part = Reflect.get(value, name);
    // The getter may have made this promise, and nobody else would handle its failure.
    if (util.types.isPromise(part)) part.catch(() => {});
    return !isThenable(part) && !(typeof part?.next === "function" && Symbol.iterator in part);
  } catch (error) {
    // Where the stack ends is a matter of chance, which must not decide what is printed.
    if (isStackOverflow(error)) throw error;
    return false;
  }
}

let byPrototype: WeakMap<object, string[]> | undefined;

/** The getters that show a value's private fields. One that computes from public fields would add only noise. */
export function privateGetters(value: object, reader: Reader): string[] {
  const prototype: object | null = Object.getPrototypeOf(value);
  if (prototype === null) return [];
  byPrototype ??= new WeakMap();
  let names = byPrototype.get(prototype);
  if (names === undefined) {
    names = [...new Set(prototypesOf(value).flatMap((each) => gettersOf(each, readsPrivate)))];
    byPrototype.set(prototype, names);
  }
  return names.filter((name) => hasData(value, name) && !isEndless(value, name, reader));
}

/** The enumerable properties of an instance, and the getters of its private ones. */
export function fieldsOf(value: object, reader: Reader): string[] {
  const getters = privateGetters(value, reader);
  return getters.length === 0 ? Object.keys(value) : [...new Set([...Object.keys(value), ...getters])];
}
