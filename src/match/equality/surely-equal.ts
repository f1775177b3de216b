// A fast path for the usual case, equal plain data, which builds no trees. `false` means only "not sure", and leaves
// the answer to the comparison of trees.
import { util } from "../../host/builtins";

/** Beyond these limits the values may be cyclic or share many parts, so the comparison of trees takes over. */
const DEEPEST = 64;
const MOST_OBJECTS = 1_000_000;

type Fields = Record<string, unknown>;

let objects = 0;

const hasNoSymbols = (value: object): boolean => Object.getOwnPropertySymbols(value).length === 0;

function sameFields(a: Fields, b: Fields, depth: number): boolean {
  const keys = Object.keys(a);
  const otherKeys = Object.keys(b);
  if (keys.length !== otherKeys.length) return false;
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index] as string;
    if (key !== otherKeys[index] && !Object.prototype.propertyIsEnumerable.call(b, key)) return false;
    if (!surelySame(a[key], b[key], depth)) return false;
  }
  return true;
}

function sameElements(a: unknown[], b: unknown[], depth: number): boolean {
  const { length } = a;
  if (b.length !== length) return false;
  for (let index = 0; index < length; index++) {
    const element = a[index];
    if (element === undefined && !(index in a && index in b)) return false;
    if (!surelySame(element, b[index], depth)) return false;
  }
  // The arrays have no holes, so any further value would be an extra property.
  return Object.values(a).length === length && Object.values(b).length === length;
}

function surelySame(a: unknown, b: unknown, depth: number): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return false;
  if (depth > DEEPEST || ++objects > MOST_OBJECTS) return false;
  const prototype: unknown = Object.getPrototypeOf(a);
  if (prototype !== Object.getPrototypeOf(b) || !hasNoSymbols(a) || !hasNoSymbols(b)) return false;
  if (Array.isArray(a) || Array.isArray(b)) {
    return prototype === Array.prototype && Array.isArray(a) && Array.isArray(b) && sameElements(a, b, depth + 1);
  }
  if (prototype === Object.prototype) return sameFields(a as Fields, b as Fields, depth + 1);
  if (prototype === Date.prototype && util.types.isDate(a) && util.types.isDate(b)) {
    return (
      Date.prototype.getTime.call(a) === Date.prototype.getTime.call(b) &&
      sameFields(a as unknown as Fields, b as unknown as Fields, depth + 1)
    );
  }
  return false;
}

export function areSurelyEqual(a: unknown, b: unknown): boolean {
  objects = 0;
  try {
    return surelySame(a, b, 0);
  } catch {
    return false; // The comparison of trees reports a getter that throws, with its path.
  }
}
