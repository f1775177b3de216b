// The fewest selectors that pick everything that varied, and nothing else.

import { groupBy } from "../../base/group-by";
import { Refusal } from "../../base/refusal";
import { EVERY_ELEMENT, printSelector } from "../../redact/print-selector";
import { childrenOf, select } from "../../redact/select";
import type { Segment } from "../../redact/selector";
import type { PathStep } from "../../value/path";
import { isContainer, type Node } from "../../value/tree";
import { type Proposal, type ProposedReplacement, printReplacement, ROUNDED_DIGITS } from "./proposal";
import type { VariedPart } from "./variation";

export interface Need {
  finding: VariedPart;
  replacement: ProposedReplacement;
}

/** Nobody would read a proposal with more rules than this. */
const MOST_RULES = 30;

export const withoutIndexes = (shape: readonly Segment[]): Segment[] =>
  shape.map((segment) => (segment.kind === "index" ? EVERY_ELEMENT : segment));

/** The selectors that could pick a node, the most natural first. A later one is taken only if it picks more. */
function candidatesFor(shape: readonly Segment[]): Array<readonly Segment[]> {
  const indexes = shape.flatMap((segment, at) => (segment.kind === "index" ? [{ at, index: segment.index }] : []));
  const general = withoutIndexes(shape);
  const last = shape.at(-1);
  return [
    general,
    ...indexes.map(({ at }) => general.with(at, shape[at] as Segment)),
    ...indexes.map(({ at }) => shape.with(at, EVERY_ELEMENT)),
    shape,
    ...indexes.map(({ at, index }) => general.with(at, { kind: "slice", start: index, end: undefined })),
    ...(last?.kind === "key" ? [[{ kind: "deep" } as const, last]] : []),
  ];
}

/** Whether a replacement would leave this node unchanged, so that picking it does no harm. */
function hasNoEffect({ kind }: ProposedReplacement, node: Node): boolean {
  if (kind === "rounded") return typeof node !== "number" || Number(node.toFixed(ROUNDED_DIGITS)) === node;
  if (kind !== "sorted" && kind !== "keys") return false;
  return !isContainer(node) || childrenOf(node).length < (kind === "sorted" ? 2 : 1);
}

const nodeKey = (tree: number, path: readonly PathStep[]): string => tree + JSON.stringify(path);

/**
 * `byIndex` is false if an existing rule sorts or omits elements, since the trees' indexes then differ from those that
 * selectors see.
 */
export function chooseSelectors(needs: readonly Need[], trees: readonly Node[], byIndex: boolean): Proposal["rules"] {
  const rules: Proposal["rules"] = [];
  for (const alike of groupBy(needs, ({ replacement }) => printReplacement(replacement)).values()) {
    const [{ replacement }] = alike;
    const places = alike.flatMap((need) =>
      need.finding.versions.map(({ tree, path }) => ({ need, at: nodeKey(tree, path) })),
    );
    const wanted = groupBy(places, ({ at }) => at);
    const picked = new Map<string, Set<Need> | undefined>();
    /** The needs that a selector meets. Undefined if it also picks something that did not vary. */
    const pickedBy = (segments: readonly Segment[]): Set<Need> | undefined => {
      const found = trees.flatMap((root, tree) =>
        select(root, [segments]).map(({ node, path }) => ({ node, at: nodeKey(tree, path) })),
      );
      const byPlace = [...groupBy(found, ({ at }) => at)];
      if (
        !byPlace.every(
          ([at, nodes]) =>
            wanted.get(at)?.length === nodes.length || nodes.every(({ node }) => hasNoEffect(replacement, node)),
        )
      )
        return undefined;
      return new Set(byPlace.flatMap(([at]) => wanted.get(at)?.map(({ need }) => need) ?? []));
    };

    const left = new Set(alike);
    const chosen = new Map<string, Set<Need>>();
    for (const need of left) {
      const { shape } = need.finding;
      let best: { selector: string; met: Set<Need>; gain: number } | undefined;
      for (const segments of candidatesFor(shape)) {
        const selector = printSelector(segments);
        if (
          !byIndex &&
          segments.some((each) => each.kind === "index" || (each.kind === "slice" && each.start !== undefined))
        )
          continue;
        if (!picked.has(selector)) picked.set(selector, pickedBy(segments));
        const met = picked.get(selector);
        const gain = met?.has(need) ? [...met].filter((each) => left.has(each)).length : 0;
        if (met && gain > (best?.gain ?? 0)) best = { selector, met, gain };
      }
      if (best === undefined || chosen.size + rules.length >= MOST_RULES) {
        const general = printSelector(withoutIndexes(shape));
        throw new Refusal(
          pickedBy(withoutIndexes(shape))
            ? `it varies in more places than ${MOST_RULES} selectors cover, ${general} among them`
            : `${general} varies in some places and not in others; if that is chance, redact it by hand or try more --runs`,
        );
      }
      chosen.set(best.selector, best.met);
      for (const each of best.met) left.delete(each);
    }
    // Drops a selector whose needs are all met by the others.
    for (const [selector, met] of chosen) {
      const others = [...chosen].filter(([each]) => each !== selector);
      if ([...met].every((need) => others.some(([, theirs]) => theirs.has(need)))) chosen.delete(selector);
      else rules.push({ selector, replacement });
    }
  }
  return rules;
}
