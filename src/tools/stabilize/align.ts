// Pairs up the elements of one collection across runs, when both their order and some of their parts may have changed.
import { childrenOf } from "../../redact/select";
import { treeToJson } from "../../snapshot/format/tree-json";
import { compareText } from "../../value/quote";
import { isContainer, type Node } from "../../value/tree";

/** An element's leaves as text, by their path without indexes. */
type Fields = Map<string, string>;

/** For each run, the indexes of its elements in a common order. */
export type Alignment = number[][];

const MOST_KEYS_TRIED = 12;

function fieldsOf(element: Node, plain: (text: string) => string): Fields {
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

/** How much differs between the elements that an alignment pairs. A name counts for more than a number. */
function costOf(runs: readonly Fields[][], alignment: Alignment): number {
  const [first = [], ...others] = alignment.map((order, run) => order.map((index) => runs[run]?.[index] as Fields));
  let cost = 0;
  for (const [row, fields] of first.entries()) {
    for (const [path, text] of fields) {
      if (others.some((other) => other[row]?.get(path) !== text)) cost += text.startsWith('"') ? 2 : 1;
    }
  }
  return cost;
}

function sortedBy(runs: readonly Fields[][], keyOf: (fields: Fields) => string): Alignment {
  return runs.map((elements) => {
    const keys = elements.map(keyOf);
    return [...keys.keys()].sort((a, b) => compareText(keys[a] as string, keys[b] as string));
  });
}

/** The pairing under which the least differs; by position unless another is better. Every run has as many elements. */
export function align(elements: ReadonlyArray<readonly Node[]>, plain: (text: string) => string): Alignment {
  const byPosition = elements.map((each) => [...each.keys()]);
  if ((elements[0]?.length ?? 0) < 2) return byPosition;
  const runs = elements.map((each) => each.map((element) => fieldsOf(element, plain)));
  // A value that every run has somewhere can tell the elements apart; one that is made anew each time cannot.
  const values = runs.map((run) => new Set(run.flatMap((fields) => [...fields].map((field) => field.join()))));
  const lasting = (fields: Fields): Array<[string, string]> =>
    [...fields].filter((field) => values.every((each) => each.has(field.join())));
  const paths = [...new Set(runs[0]?.flatMap((fields) => lasting(fields).map(([path]) => path)))];
  const distinct = (path: string): number => new Set(runs[0]?.map((fields) => fields.get(path))).size;
  const tried = paths.length > 200 ? [] : paths.sort((a, b) => distinct(b) - distinct(a)).slice(0, MOST_KEYS_TRIED);
  const keys = [
    (fields: Fields) => lasting(fields).sort().join(),
    ...tried.map((path) => (fields: Fields) => `${fields.get(path)}\0${lasting(fields).sort().join()}`),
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
