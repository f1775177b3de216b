// Breaks ties in sorting. Two elements can look alike once their ids are hidden, and still differ in what refers to
// them. This is colour refinement: each numbered value gets a hash of the places where it occurs, and that is repeated
// until no more values are told apart.
import { hash } from "../base/hash";
import { type Dict, isContainer, type List, type Node } from "../value/tree";
import { NumberingView } from "./numbering-view";

export interface Renderer {
  isSorted(node: List | Dict): boolean;
  render(node: Node, view: NumberingView): Node;
  textOf(node: Node, view: NumberingView): string;
}

/** Rounds stop after this many nodes. A long chain of records that differ in nothing but their links may need more. */
const BUDGET = 300_000;

export function colorIdentities(tree: Node, renderer: Renderer): NumberingView {
  let colors = new Map<string, string>();
  let visited = 0;
  for (;;) {
    const known = colors;
    const view = new NumberingView((label, identity) => `[${label} ${known.get(`${label}\0${identity}`) ?? ""}]`);
    const places = new Map<string, string[]>();
    const visit = (node: Node, place: string): void => {
      visited++;
      if (!isContainer(node)) {
        let nth = 0;
        const note = (label: string, identity: string): string => {
          const key = `${label}\0${identity}`;
          if (!places.has(key)) places.set(key, []);
          places.get(key)?.push(`${place}#${nth++}`);
          return "";
        };
        renderer.render(node, new NumberingView(note));
        return;
      }
      const sorted = renderer.isSorted(node);
      (node.kind === "list" ? node.items : node.values).forEach((value, index) => {
        const parts = node.kind === "list" ? [value] : [node.keys[index], value];
        const step = sorted ? hash(parts.map((part) => renderer.textOf(part, view)).join()) : index;
        for (const [n, part] of parts.entries()) visit(part, `${place}/${step}.${n}`);
      });
    };
    visit(tree, "");
    colors = new Map([...places].map(([key, found]) => [key, hash(`${known.get(key)}${found.sort().join()}`)]));
    if (new Set(colors.values()).size === new Set(known.values()).size || (known.size > 0 && visited > BUDGET))
      return view;
  }
}
