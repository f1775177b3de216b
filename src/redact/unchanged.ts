import { isPrimitive, type Node } from "../value/tree";

const allUnchanged = (before: readonly Node[], after: readonly Node[]): boolean =>
  before.length === after.length && before.every((node, index) => isUnchanged(node, after[index]));

/** Whether a part of a tree is what its value gives when it is read again, alone: a cycle may then lead elsewhere. */
export function isUnchanged(before: Node, after: Node): boolean {
  if (isPrimitive(before) || isPrimitive(after)) return Object.is(before, after);
  if (before.tag === "cycle") return before.source === after.source;
  if (before.tag !== after.tag) return false;
  if (before.kind === "atom") return after.kind === "atom" && Object.is(before.value, after.value);
  if (before.kind === "list") return after.kind === "list" && allUnchanged(before.items, after.items);
  return after.kind === "dict" && allUnchanged(before.keys, after.keys) && allUnchanged(before.values, after.values);
}
