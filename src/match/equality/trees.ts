// The trees that `eq` compares: spelled out in full, or with references where a value repeats its parts too often.
import { Refusal } from "../../base/refusal";
import { buildTree } from "../../value/build";
import type { Serializer } from "../../value/serializers";
import type { Node } from "../../value/tree";
import { cutRepeats } from "./repeats";

/** Builds a tree, and replaces the "too large" message, since its advice to raise `maxSize` does not apply to `eq`. */
function treeToCompare(value: unknown, serializer: Serializer): Node {
  try {
    return buildTree(value, { serializers: [serializer], rereads: true });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new Refusal("the value is too large to compare, over 64 MB as text: compare its parts");
  }
}

/** A tree in which each object appears once, and as a reference after that. */
export const graphOf = (value: unknown): Node => treeToCompare(value, cutRepeats(value, 0));

/** A value's tree without references. Undefined if that would repeat too many objects. */
export function wholeTree(value: unknown): { tree: Node } | undefined {
  const cut = cutRepeats(value);
  try {
    const tree = treeToCompare(value, cut);
    return cut.hasCut() ? undefined : { tree };
  } catch (error) {
    if (error instanceof Refusal && cut.hasRepeats()) return undefined;
    throw error;
  }
}

export interface Trees {
  wanted: Node;
  found: Node;
  /** Whether the trees hold references, in which case their texts do not show the whole values. */
  areGraphs: boolean;
}

export function treesToCompare(expected: unknown, actual: unknown): Trees {
  const [wanted, found] = [wholeTree(expected), wholeTree(actual)];
  if (wanted && found) return { wanted: wanted.tree, found: found.tree, areGraphs: false };
  return { wanted: graphOf(expected), found: graphOf(actual), areGraphs: true };
}
