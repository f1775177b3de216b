// A tree spells out every way to an object. For nine objects that all refer to each other those are a million, so
// after a while an object that is met again is left as a reference, which the comparison follows only where it must.
import { isObjectLike } from "../../base/thenable";
import type { Serializer } from "../../value/serializers";
import { isPrimitive, type Node } from "../../value/tree";

/** Up to here a tree is spelled out in full, which gives the best diffs. */
const MOST_REPEATS = 10_000;

let count = 0;

class Repeated {
  // Where a reference ends up in a text, as in markup, the number keeps it from passing for another.
  readonly number = ++count;
  readonly #target: object;

  constructor(target: object) {
    this.#target = target;
  }

  static targetOf(value: unknown): object | undefined {
    return isObjectLike(value) && #target in value ? value.#target : undefined;
  }
}

/** The object that a node refers to, if it is such a reference. */
export const repeatedIn = (node: Node): object | undefined =>
  isPrimitive(node) || node.tag === "" ? undefined : Repeated.targetOf(node.source);

/** A serializer for one tree of `root`, which makes references once `most` objects were met again. */
export function cutRepeats(
  root: unknown,
  most = MOST_REPEATS,
): Serializer & Record<"hasCut" | "hasRepeats", () => boolean> {
  const seen = new Set<unknown>();
  let repeats = 0;
  return {
    hasRepeats: () => repeats > 0,
    hasCut: () => repeats > most,
    test(value) {
      if (typeof value !== "object" || value === null || value === root) return false;
      const { size } = seen;
      return seen.add(value).size === size && ++repeats > most;
    },
    serialize: (value: unknown) => new Repeated(value as object),
  };
}
