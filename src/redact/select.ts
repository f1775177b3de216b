// Follows selectors through a tree, one step at a time. A cursor is a selector with the part that is still to match.
import { type PathStep, stepOf } from "../value/path";
import { type Dict, indexCount, isContainer, isHoles, isProps, type List, type Node } from "../value/tree";
import type { Segment, Selector } from "./selector";

export interface SelectorCursor<T> {
  readonly owner: T;
  readonly segments: readonly Segment[];
  readonly at: number;
}

/** Adds a cursor, and those that follow from `.**` matching no step. */
function add<T>(cursors: Array<SelectorCursor<T>>, owner: T, segments: readonly Segment[], from: number): void {
  for (let at = from; ; at++) {
    if (cursors.some((each) => each.at === at && each.segments === segments && each.owner === owner)) return;
    cursors.push({ owner, segments, at });
    if (segments[at]?.kind !== "deep") return;
  }
}

export function startCursors<T>(selector: Selector, owner: T): Array<SelectorCursor<T>> {
  const cursors: Array<SelectorCursor<T>> = [];
  for (const segments of selector) add(cursors, owner, segments, 0);
  return cursors;
}

export const hasArrived = (cursor: SelectorCursor<unknown>): boolean => cursor.at === cursor.segments.length;

/** Whether a segment matches a step. `length` is the length of the list, if the step is an index into one. */
export function matchesStep(segment: Segment, step: PathStep, length: number | undefined): boolean {
  if (segment.kind === "any" || segment.kind === "deep") return true;
  if (segment.kind === "key") return length === undefined && segment.key === String(step);
  if (typeof step !== "number") return false;
  // Without a length the step is a number that is a key of a Map.
  if (length === undefined) return segment.kind === "index" && segment.index === step;
  const absolute = (index: number): number => (index < 0 ? length + index : index);
  if (segment.kind === "index") return absolute(segment.index) === step;
  return step >= absolute(segment.start ?? 0) && step < absolute(segment.end ?? length);
}

export function advance<T>(
  cursors: ReadonlyArray<SelectorCursor<T>>,
  step: PathStep,
  length?: number,
): Array<SelectorCursor<T>> {
  const next: Array<SelectorCursor<T>> = [];
  for (const { owner, segments, at } of cursors) {
    const segment = segments[at];
    if (segment && matchesStep(segment, step, length))
      add(next, owner, segments, segment.kind === "deep" ? at : at + 1);
  }
  return next;
}

/** The same cursors with their next key in lower case, to match the names in Headers. */
export function inLowerCase<T>(cursors: ReadonlyArray<SelectorCursor<T>>): Array<SelectorCursor<T>> {
  return cursors.map((cursor) => {
    const segment = cursor.segments[cursor.at];
    if (segment?.kind !== "key" || segment.key === segment.key.toLowerCase()) return cursor;
    return { ...cursor, segments: cursor.segments.with(cursor.at, { kind: "key", key: segment.key.toLowerCase() }) };
  });
}

export function lengthOf(node: List): number {
  return node.items.reduce((sum: number, item) => sum + indexCount(item), 0);
}

export interface Child {
  node: Node;
  step: PathStep;
  /** The length of the list, for an element. */
  length?: number;
}

/** The elements or entries of a container. An array's extra properties are included, and holes are skipped. */
export function childrenOf(node: List | Dict): Child[] {
  if (node.kind === "dict") return node.keys.map((key, index) => ({ node: node.values[index], step: stepOf(key) }));
  const length = lengthOf(node);
  let next = 0;
  return node.items.flatMap((item) => {
    const step = next;
    next += indexCount(item);
    return isProps(item) ? childrenOf(item) : isHoles(item) ? [] : [{ node: item, step, length }];
  });
}

export interface Selected {
  node: Node;
  path: PathStep[];
}

/** Every node that a selector picks, in the order of the text. */
export function select(root: Node, selector: Selector): Selected[] {
  const found: Selected[] = [];
  const path: PathStep[] = [];
  const visit = (node: Node, cursors: Array<SelectorCursor<null>>): void => {
    if (cursors.some(hasArrived)) found.push({ node, path: [...path] });
    if (!isContainer(node) || cursors.every(hasArrived)) return;
    for (const child of childrenOf(node)) {
      path.push(child.step);
      visit(child.node, advance(cursors, child.step, child.length));
      path.pop();
    }
  };
  visit(root, startCursors(selector, null));
  return found;
}
