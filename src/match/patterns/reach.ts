// Follows a selector through a live value. A key is read as JavaScript reads it, so that getters and `length` count;
// wildcards go by the tree, as in a redaction.

import { Refusal } from "../../base/refusal";
import { nearest } from "../../base/suggest";
import { isObjectLike, isThenable } from "../../base/thenable";
import { util } from "../../host/builtins";
import { select } from "../../redact/select";
import type { Segment, Selector } from "../../redact/selector";
import { buildTree } from "../../value/build";
import { isPlainPrototype } from "../../value/kinds/object";
import { formatPath, type PathStep, shortPath } from "../../value/path";
import { isPrimitive, sourceOf } from "../../value/tree";
import { elementsOf } from "../collections/elements";
import { isIterator } from "../equality/hidden-fields";
import { describeKind } from "../messages/show";

export interface Found {
  path: PathStep[];
  value: unknown;
}

/** A step that could not be taken from `parent`. The path includes it. */
export interface MissingStep {
  path: PathStep[];
  parent: unknown;
}

export interface Reached {
  found: Found[];
  missing: MissingStep[];
}

export function isMap(value: unknown): value is ReadonlyMap<unknown, unknown> {
  return util.types.isMap(value) || value instanceof Map;
}

export function isSet(value: unknown): value is ReadonlySet<unknown> {
  return util.types.isSet(value) || value instanceof Set;
}

/** Whether its elements are entries: a Map, or one of the web's classes that are like it. */
export function isKeyed(value: unknown): value is Iterable<[unknown, unknown]> {
  return isMap(value) || /^\[object (Headers|URLSearchParams|FormData)\]$/.test(Object.prototype.toString.call(value));
}

/** Whether a value has a field, own or inherited. Members of `Object.prototype`, such as `toString`, do not count. */
export function hasField(owner: unknown, key: PropertyKey): boolean {
  if (owner === null || owner === undefined) return false;
  if (Object.hasOwn(owner, key)) return true;
  if (!(key in Object(owner))) return false;
  let holder: object | null = Object.getPrototypeOf(owner);
  while (holder !== null && !Object.hasOwn(holder, key)) holder = Object.getPrototypeOf(holder);
  return !isPlainPrototype(holder);
}

function stepInto(value: unknown, segment: Segment): Found[] {
  if (isThenable(value)) throw new Refusal("the way leads through a promise: await it first");
  if (segment.kind === "key") {
    const { key } = segment;
    if (isMap(value) && value.has(key)) return [{ path: [key], value: value.get(key) }];
    const isField = isMap(value) ? key === "size" || Object.hasOwn(value, key) : hasField(value, key);
    if (isField) return [{ path: [key], value: (value as Record<string, unknown>)[key] }];
    // The tree knows the entries of Headers and the like, and the other keys of a Map.
    if (!isObjectLike(value) || Array.isArray(value) || !(Symbol.iterator in value)) return [];
  } else if (segment.kind === "index" && Array.isArray(value)) {
    const index = segment.index < 0 ? value.length + segment.index : segment.index;
    return index in value ? [{ path: [index], value: value[index] }] : [];
  }
  const tree = buildTree(value);
  if (segment.kind !== "key" && isIterator(tree)) return stepInto(elementsOf(value as Iterable<unknown>), segment);
  return select(tree, [[segment]]).map(({ node, path }) => {
    const { tag, fault } = !isPrimitive(node) && node.kind === "atom" ? node : { tag: "", fault: undefined };
    if (fault && tag === "unreadable") throw new Refusal(fault.describe(formatPath(path)), { cause: fault.cause });
    // A part that cannot be searched might hold a match, so it must not be skipped silently.
    if (segment.kind === "deep" && tag.startsWith("too-")) {
      throw new Refusal(`the value at ${shortPath(path)} is too deep or too large to search: check its parts`);
    }
    return { path, value: path.length === 0 ? value : sourceOf(node) };
  });
}

const isExact = ({ kind }: Segment): boolean => kind === "key" || kind === "index";

/** Whether a selector names one place, whatever the value. */
export const isSingle = (selector: Selector): boolean => selector.length === 1 && (selector[0] ?? []).every(isExact);

/**
 * The values that a selector picks, and those that it misses. `[].id` counts each element without an id as missing, but
 * `.**.id` does not.
 */
export function reach(root: unknown, selector: Selector): Reached {
  const found: Found[] = [];
  // Two entries can share a path, as those of a repeated key in URLSearchParams do.
  const seen = new Map<string, Set<unknown>>();
  const missing: MissingStep[] = [];
  for (const segments of selector) {
    let level: Found[] = [{ path: [], value: root }];
    let isSearch = false;
    for (const segment of segments) {
      isSearch ||= segment.kind === "deep";
      level = level.flatMap(({ path, value }) => {
        const next = isSearch && isThenable(value) ? [] : stepInto(value, segment);
        const isGap =
          isExact(segment) || !isObjectLike(value) || (segment.kind === "slice" && !(Symbol.iterator in value));
        if (next.length === 0 && isGap && !isSearch) {
          const step = segment.kind === "key" ? [segment.key] : segment.kind === "index" ? [segment.index] : [];
          missing.push({ path: [...path, ...step], parent: value });
        }
        return next.map((each) => ({ path: [...path, ...each.path], value: each.value }));
      });
    }
    for (const each of level) {
      const place = formatPath(each.path);
      const values = seen.get(place) ?? new Set();
      if (!values.has(each.value)) found.push(each);
      seen.set(place, values.add(each.value));
    }
  }
  return { found, missing };
}

/** Hints on why a step could not be taken, such as a similar key. */
export function hintsOn({ path, parent }: MissingStep): string[] {
  const step = path.at(-1);
  if (!isObjectLike(parent)) return [`the way ends at ${describeKind(parent)}`];
  if (typeof step !== "string") return Array.isArray(parent) ? [`the array has length ${parent.length}`] : [];
  const keys = isMap(parent) ? [...parent.keys()].filter((key) => typeof key === "string") : Object.keys(parent);
  const near = nearest(step, new Set(keys));
  return near === undefined ? [] : [`did you mean ${formatPath([near])}?`];
}
