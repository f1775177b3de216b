import { isPrimitive, type Node } from "../value/tree";

const allUnchanged = (before: readonly Node[], after: readonly Node[]): boolean =>
  before.length === after.length && before.every((node, index) => isUnchanged(node, after[index]));

/**
 * Whether reading a node's value again gave the same tree. Cycles are compared by their target, since the value was
 * read without its ancestors the second time.
 */
export function isUnchanged(before: Node, after: Node): boolean {
  if (isPrimitive(before) || isPrimitive(after)) return Object.is(before, after);
  if (before.tag === "cycle") return before.source === after.source;
  if (before.tag !== after.tag) return false;
  if (before.kind === "atom") return after.kind === "atom" && Object.is(before.value, after.value);
  if (before.kind === "list") return after.kind === "list" && allUnchanged(before.items, after.items);
  return after.kind === "dict" && allUnchanged(before.keys, after.keys) && allUnchanged(before.values, after.values);
}
