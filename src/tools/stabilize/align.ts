// Pairs up the elements of one collection across runs, when both their order and some of their parts may have changed.
import { childrenOf } from "../../redact/select";
import { treeToJson } from "../../snapshot/format/tree-json";
import { compareText } from "../../value/quote";
import { isContainer, type Node } from "../../value/tree";

/** An element's leaves as text, by their path without indexes. */
type LeafTexts = Map<string, string>;

/** For each run, the indexes of its elements in a common order. */
export type Alignment = number[][];

const MOST_KEYS_TRIED = 12;

function leafTexts(element: Node, plain: (text: string) => string): LeafTexts {
  const leaves = new Map<string, string[]>();
  const visit = (node: Node, path: string): void => {
    if (!isContainer(node)) {
      const text = plain(JSON.stringify(treeToJson(node)));
      if (!leaves.get(path)?.push(text)) leaves.set(path, [text]);
    } else
      for (const { node: child, step, length } of childrenOf(node))
        visit(child, `${path}\0${length ? "" : plain(String(step))}`);
  };
  visit(element, "");
  return new Map([...leaves].map(([path, texts]) => [path, texts.sort().join()]));
}

/** How much the elements that an alignment pairs differ. A differing string counts twice as much as a number. */
function costOf(runs: readonly LeafTexts[][], alignment: Alignment): number {
  const [first = [], ...others] = alignment.map((order, run) => order.map((index) => runs[run]?.[index] as LeafTexts));
  let cost = 0;
  for (const [row, fields] of first.entries()) {
    for (const [path, text] of fields) {
      if (others.some((other) => other[row]?.get(path) !== text)) cost += text.startsWith('"') ? 2 : 1;
    }
  }
  return cost;
}

function sortedBy(runs: readonly LeafTexts[][], keyOf: (fields: LeafTexts) => string): Alignment {
  return runs.map((elements) => {
    const keys = elements.map(keyOf);
    return [...keys.keys()].sort((a, b) => compareText(keys[a] as string, keys[b] as string));
  });
}

/**
 * The pairing with the fewest differences. On a tie it pairs by position. Every run must have the same number of
 * elements.
 */
export function align(elements: ReadonlyArray<readonly Node[]>, plain: (text: string) => string): Alignment {
  const byPosition = elements.map((each) => [...each.keys()]);
  if ((elements[0]?.length ?? 0) < 2) return byPosition;
  const runs = elements.map((each) => each.map((element) => leafTexts(element, plain)));
  // Only a value that occurs in every run can identify an element. One that is generated anew each time cannot.
  const values = runs.map((run) => new Set(run.flatMap((fields) => [...fields].map((field) => field.join()))));
  const lasting = (fields: LeafTexts): Array<[string, string]> =>
    [...fields].filter((field) => values.every((each) => each.has(field.join())));
  const paths = [...new Set(runs[0]?.flatMap((fields) => lasting(fields).map(([path]) => path)))];
  const distinct = (path: string): number => new Set(runs[0]?.map((fields) => fields.get(path))).size;
  const tried = paths.length > 200 ? [] : paths.sort((a, b) => distinct(b) - distinct(a)).slice(0, MOST_KEYS_TRIED);
  const keys = [
    (fields: LeafTexts) => lasting(fields).sort().join(),
    ...tried.map((path) => (fields: LeafTexts) => `${fields.get(path)}\0${lasting(fields).sort().join()}`),
  ];
  let best = { alignment: byPosition, cost: costOf(runs, byPosition) };
  for (const keyOf of keys) {
    const alignment = sortedBy(runs, keyOf);
    const cost = costOf(runs, alignment);
    if (cost < best.cost) best = { alignment, cost };
    if (cost === 0) break;
  }
  return best.alignment;
}
