// Keeps the texts that sorting and numbering work on within bounds.
import { hash } from "../base/hash";
import { DEFAULT_MAX_SIZE, tooLarge } from "../value/limits";
import { type PathStep, stepOf } from "../value/path";
import { printTree } from "../value/print";
import { isPrimitive, type Node } from "../value/tree";

/** Never below the default: a lower `maxSize` applies only to the final text, and the printer enforces that. */
const limitFor = (maxSize = 0): number => Math.max(maxSize, DEFAULT_MAX_SIZE);

/** The text by which nodes are compared. It is never stored or shown. */
export function comparedText(node: Node, maxSize: number | undefined): string {
  return printTree(node, "debug", { maxSize: limitFor(maxSize), lenient: true });
}

const LONGEST_IDENTITY = 200;

/**
 * Returns a function that gives equal nodes the same short id. For a short string the id is the one that numbered
 * scrubbers use, so both give it the same number.
 */
export function nodeIdentifier(maxSize: number | undefined): (node: Node) => string {
  const hashes = new Map<Node, string>();
  return (node) => {
    const text = typeof node === "string" ? `"${node}` : `=${comparedText(node, maxSize)}`;
    if (text.length <= LONGEST_IDENTITY) return text;
    if (!hashes.has(node)) hashes.set(node, `#${hash(text, 32)}`);
    return hashes.get(node) as string;
  };
}

/**
 * Throws if the tree's strings are too long in total. Sorting builds a text for each element, which could exhaust
 * memory if they all share one long string.
 */
export function refuseOversize(tree: Node, maxSize: number): void {
  const steps: PathStep[] = [];
  let room = limitFor(maxSize);
  const visit = (node: Node): void => {
    const text = isPrimitive(node) ? node : node.kind === "atom" ? node.value : undefined;
    if (typeof text === "string") room -= text.length;
    if (room < 0) throw tooLarge(steps, maxSize);
    if (isPrimitive(node) || node.kind === "atom") return;
    (node.kind === "list" ? node.items : node.values).forEach((part, index) => {
      steps.push(node.kind === "list" ? index : stepOf(node.keys[index]));
      visit(part);
      steps.pop();
    });
  };
  visit(tree);
}
