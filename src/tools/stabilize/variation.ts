// Walks the trees that one assertion had in several runs side by side, and notes where they differ.

import { groupBy } from "../../base/group-by";
import { EVERY_ELEMENT, printSelector } from "../../redact/print-selector";
import { type Child, childrenOf } from "../../redact/select";
import type { Segment } from "../../redact/selector";
import type { PathStep } from "../../value/path";
import { baseTag, isContainer, isPrimitive, type Node } from "../../value/tree";
import { align } from "./align";

/** A node of one of the trees. */
export interface NodeVersion {
  node: Node;
  tree: number;
  path: readonly PathStep[];
}

export interface VariedPart {
  /** What varied: the node as a whole, the order of its parts, its keys, or whether it was there. */
  kind: "value" | "order" | "keys" | "presence";
  /** The most exact selector that picks it in every run. */
  shape: readonly Segment[];
  versions: readonly NodeVersion[];
  /** For `keys`, each key in all of its versions. */
  keys?: string[][];
}

/** The string that scrubbers see in a leaf, if any. */
export function leafText(node: Node): string | undefined {
  const value = isPrimitive(node) ? node : node.kind === "atom" && node.tag !== "function" ? node.value : undefined;
  return typeof value === "string" ? value : undefined;
}

const allSame = <T>(items: readonly T[]): boolean => items.every((item) => Object.is(item, items[0]));

/** Whether to compare a node part by part. Binary data counts as one value. */
const hasParts = (node: Node): boolean => isContainer(node) && !/^(Buffer|Uint8Array|ArrayBuffer)$/.test(baseTag(node));

/** A key that a scrubber or a rule wrote. No selector can name it, as selectors see the keys as they were. */
const PLACEHOLDER = /\[[\w -]+\]/;

/** A child with its place among its parent's children. */
type PositionedChild = Child & { position: number };

export class Variation {
  readonly findings: VariedPart[] = [];
  /** Messages about differences that no rule can remove. */
  readonly obstacles: string[] = [];
  /** Every string and key that was the same in all runs. */
  readonly steadyTexts = new Set<string>();

  /**
   * `plain` removes the numbers from placeholders, since those follow from the order and are not a difference
   * themselves.
   */
  constructor(private readonly plain: (text: string) => string) {}

  compare(versions: readonly NodeVersion[], shape: readonly Segment[] = []): void {
    const nodes = versions.map(({ node }) => node);
    const [first] = nodes;
    if (nodes.every((node) => this.same(first, node))) this.noteSteady(first);
    else if (!nodes.some(hasParts)) this.findings.push({ kind: "value", shape, versions });
    else if (!isContainer(first) || !allSame(nodes.map((node) => isContainer(node) && node.kind + node.tag)))
      this.obstacles.push(`the type of ${printSelector(shape)} varies, and redacting it would hide all that it holds`);
    else {
      const parts = nodes.map((node) =>
        childrenOf(node as typeof first).map((child, position) => ({ ...child, position })),
      );
      const only = (isElement: boolean): PositionedChild[][] =>
        parts.map((each) => each.filter(({ length }) => (length !== undefined) === isElement));
      const rows = [...this.elements(only(true), versions, shape), ...this.entries(only(false), versions, shape)];
      const orders = versions.map((_, run) =>
        [...rows.keys()].sort((a, b) => (rows[a]?.[run]?.position ?? 0) - (rows[b]?.[run]?.position ?? 0)).join(),
      );
      if ((first.kind === "list" || first.ordered) && !allSame(orders))
        this.findings.push({ kind: "order", shape, versions });
    }
  }

  private elements(
    parts: PositionedChild[][],
    parents: readonly NodeVersion[],
    shape: readonly Segment[],
  ): PositionedChild[][] {
    if (!allSame(parts.map(({ length }) => length))) {
      this.obstacles.push(`the length of ${printSelector(shape)} varies`);
      return [];
    }
    const rows = this.aligned(parts);
    const moved = rows.some((row) => !allSame(row.map(({ position }) => position)));
    // Where the order varies, an element that kept its place did so by chance.
    for (const row of rows)
      this.descend(row, parents, [...shape, moved ? EVERY_ELEMENT : { kind: "index", index: row[0]?.step as number }]);
    return rows;
  }

  private entries(
    parts: PositionedChild[][],
    parents: readonly NodeVersion[],
    shape: readonly Segment[],
  ): PositionedChild[][] {
    const all = parts.flatMap((each, run) => {
      // Headers and similar collections can have a key twice.
      const byKey = groupBy(each, ({ step }) => JSON.stringify(step));
      return [...byKey].flatMap(([key, same]) => same.map((part, nth) => ({ ...part, run, key: key + nth })));
    });
    const groups = [...groupBy(all, ({ key }) => key).values()];
    const isHidden = ([{ step }]: (typeof groups)[0]): boolean => PLACEHOLDER.test(String(step));
    const rows: PositionedChild[][] = groups.filter((group) => group.length === parts.length && !isHidden(group));
    const segmentOf = (step: PathStep): Segment =>
      typeof step === "number" ? { kind: "index", index: step } : { kind: "key", key: step };
    for (const row of rows) {
      this.steadyTexts.add(String(row[0]?.step));
      this.descend(row, parents, [...shape, segmentOf(row[0]?.step as PathStep)]);
    }

    const rest = groups.filter((group) => group.length < parts.length || isHidden(group));
    const partial = rest.filter((group) => !isHidden(group));
    // Keys that are made anew in each run, as opposed to fields that come and go.
    const areIds =
      partial.every((group) => group.length === 1) &&
      partial.filter(([{ step }]) => /\d/.test(String(step))).length * 2 > partial.length;
    if (!areIds) {
      for (const group of partial) {
        const versions = group.map((part) => this.child(parents[part.run] as NodeVersion, part));
        this.findings.push({ kind: "presence", shape: [...shape, segmentOf(group[0].step)], versions });
      }
    }
    const loose = groupBy((areIds ? rest : rest.filter(isHidden)).flat(), ({ run }) => run);
    const byRun = parts.map((_, run) => loose.get(run)?.sort((a, b) => a.position - b.position) ?? []);
    if (!allSame(byRun.map(({ length }) => length))) {
      this.obstacles.push(`the number of keys in ${printSelector(shape)} varies`);
      return rows;
    }
    const paired = this.aligned(byRun);
    for (const row of paired) this.descend(row, parents, [...shape, { kind: "any" }]);
    if (areIds)
      this.findings.push({
        kind: "keys",
        shape,
        versions: parents,
        keys: paired.map((row) => row.map(({ step }) => String(step))),
      });
    return [...rows, ...paired];
  }

  /** One row for each part, with its version in every run. */
  private aligned(parts: PositionedChild[][]): PositionedChild[][] {
    const alignment = align(
      parts.map((each) => each.map(({ node }) => node)),
      this.plain,
    );
    return (alignment[0] ?? []).map((_, row) =>
      alignment.map((order, run) => parts[run]?.[order[row] as number] as PositionedChild),
    );
  }

  private descend(row: readonly PositionedChild[], parents: readonly NodeVersion[], shape: readonly Segment[]): void {
    this.compare(
      row.map((part, run) => this.child(parents[run] as NodeVersion, part)),
      shape,
    );
  }

  private child({ tree, path }: NodeVersion, { node, step }: Child): NodeVersion {
    return { node, tree, path: [...path, step] };
  }

  private same(a: Node, b: Node): boolean {
    if (a === b) return !Object.is(a, -0) === !Object.is(b, -0);
    if (typeof a === "string" && typeof b === "string") return this.plain(a) === this.plain(b);
    if (isPrimitive(a) || isPrimitive(b)) return Object.is(a, b);
    if (a.kind !== b.kind || a.tag !== b.tag) return false;
    const [left, right] = [a, b].map((node) =>
      node.kind === "atom" ? [node.value] : node.kind === "list" ? node.items : [...node.keys, ...node.values],
    ) as [readonly Node[], readonly Node[]];
    return left.length === right.length && left.every((node, index) => this.same(node, right[index]));
  }

  private noteSteady(node: Node): void {
    const text = leafText(node);
    if (text !== undefined) this.steadyTexts.add(text);
    if (!isContainer(node)) return;
    for (const part of node.kind === "list" ? node.items : [...node.keys, ...node.values]) this.noteSteady(part);
  }
}
