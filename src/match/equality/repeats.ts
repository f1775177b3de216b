// A tree repeats an object for every path to it. Nine objects that all refer to each other have a million paths. So
// after enough repeats, an object that is met again becomes a reference, which the comparison follows only if it must.
import { isObjectLike } from "../../base/thenable";
import type { Serializer } from "../../value/serializers";
import { isPrimitive, type Node } from "../../value/tree";

/** Up to this many repeats a tree is built in full, which gives the best diffs. */
const MOST_REPEATS = 10_000;

let count = 0;

class RepeatReference {
  // Makes each reference print differently, so that two cannot look equal inside a text such as markup.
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
  isPrimitive(node) || node.tag === "" ? undefined : RepeatReference.targetOf(node.source);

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
    serialize: (value: unknown) => new RepeatReference(value as object),
  };
}
