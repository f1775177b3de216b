// The second half of redaction: scrub, sort and number. Sorting sees placeholders without their numbers, and numbers
// follow the sorted order, so neither depends on the data that is hidden.
import { Refusal, reasonOf } from "../base/refusal";
import { buildTree } from "../value/build";
import { tooLarge } from "../value/limits";
import { compareText } from "../value/quote";
import {
  type Atom,
  type Dict,
  type Fault,
  isHoles,
  isPrimitive,
  isProps,
  type List,
  type Node,
  sameKeys,
  sourceOf,
} from "../value/tree";
import { colorIdentities, type Renderer } from "./identities";
import { NumberingView } from "./numbering-view";
import { NUMBERED } from "./replace";
import type { SortBy } from "./rules";
import { type Namer, Numbering, runScrubbers, type Scrubber } from "./scrubber";
import { select } from "./select";
import { comparedText, refuseOversize } from "./size-limits";

export interface SortAndNumberOptions {
  scrubbers: readonly Scrubber[];
  root: string;
  maxSize: number;
}

type SortKey = number | bigint | string;

function compareKeys(a: readonly SortKey[], b: readonly SortKey[]): number {
  for (let index = 0; index < Math.min(a.length, b.length); index++) {
    const [x, y] = [a[index] as SortKey, b[index] as SortKey];
    if (typeof x === "string" && typeof y === "string") {
      if (x !== y) return compareText(x, y);
    } else if (typeof x === "string" || typeof y === "string") return typeof x === "string" ? 1 : -1;
    else if (x < y || x > y) return x < y ? -1 : 1;
  }
  return a.length - b.length;
}

function sortKey(node: Node, maxSize: number): SortKey {
  const isOrdered =
    typeof node === "string" || typeof node === "bigint" || (typeof node === "number" && !Number.isNaN(node));
  return isOrdered ? node : comparedText(node, maxSize);
}

/** Scrubs a fault's message. If that changes it, the cause is dropped, since it would show the hidden text. */
function scrubbedFault(fault: Fault, scrub: (text: string) => string): Fault {
  const reason = fault.describe("");
  return scrub(reason) === reason ? fault : { describe: (path) => scrub(fault.describe(path)) };
}

export class SorterAndNumberer implements Renderer {
  private readonly masked = new NumberingView(
    (label) => `[${label}]`,
    () => [],
  );
  private readonly final: NumberingView;
  private rewritten = 0;

  constructor(
    private readonly tree: Node,
    private readonly toSort: ReadonlyMap<Node, SortBy>,
    private readonly options: SortAndNumberOptions,
  ) {
    const numbering = new Numbering();
    const numberSoFar: Namer = (label, identity) => String(numbering.numberOf(label, identity) ?? "~").padStart(9, "0");
    let colored: NumberingView | undefined;
    this.final = new NumberingView(numbering.name, () => {
      colored ??= colorIdentities(this.tree, this);
      return [colored, new NumberingView(numberSoFar)];
    });
  }

  settle(): Node {
    if (this.toSort.size > 0) refuseOversize(this.tree, this.options.maxSize);
    return this.render(this.tree, this.final);
  }

  /** Whether we sort this container: a rule asks for it, or a scrubber changes one of its unordered keys. */
  isSorted(node: List | Dict): boolean {
    if (this.toSort.has(node)) return true;
    if (node.kind === "list" || node.ordered || this.options.scrubbers.length === 0) return false;
    return node.keys.some((key) => typeof key === "string" && this.render(key, this.masked) !== key);
  }

  textOf(node: Node, view: NumberingView): string {
    let text = view.texts.get(node);
    if (text === undefined) {
      text = comparedText(this.render(node, view), this.options.maxSize);
      view.texts.set(node, text);
    }
    return text;
  }

  render(node: Node, view: NumberingView): Node {
    if (typeof node === "string") return this.scrub(node, view);
    if (isPrimitive(node)) return node;
    if (node.kind === "atom") return this.renderAtom(node, view);
    const order = this.isSorted(node) ? this.order(node, view) : undefined;
    if (node.kind === "list") {
      const items = order?.map((index) => node.items[index]) ?? node.items;
      return { ...node, items: items.map((item) => this.render(item, view)) };
    }
    const keys: Node[] = [];
    const values: Node[] = [];
    for (const index of order ?? node.keys.keys()) {
      keys.push(this.render(node.keys[index], view));
      values.push(this.render(node.values[index], view));
    }
    return { ...node, keys: sameKeys(keys, node.keys) ? node.keys : keys, values };
  }

  private scrub(text: string, view: NumberingView): string {
    const { scrubbers, root, maxSize } = this.options;
    const result = scrubbers.length === 0 ? text : runScrubbers(scrubbers, text, { name: view.name, root });
    // Each rewritten string takes new memory, even if the value shared one string a million times, so they are counted.
    if (view === this.final && result !== text) this.rewritten += result.length;
    if (this.rewritten > maxSize) throw tooLarge([], maxSize);
    return result;
  }

  private renderAtom(node: Atom, view: NumberingView): Node {
    const { fault } = node;
    if (fault) return { ...node, fault: scrubbedFault(fault, (text) => this.scrub(text, this.masked)) };
    if (typeof node.value !== "string") return node;
    if (node.tag === NUMBERED) {
      const cut = node.value.indexOf("\0");
      return view.name(node.value.slice(0, cut), node.value.slice(cut + 1));
    }
    const value = this.scrub(node.value, view);
    return value === node.value ? node : { ...node, value, source: undefined };
  }

  /** The indexes of a container's parts in sorted order. */
  private order(node: List | Dict, view: NumberingView): number[] {
    const by = this.toSort.get(node);
    const values = node.kind === "list" ? node.items : node.values;
    const partsOf = (index: number): Node[] =>
      node.kind === "list" ? [values[index]] : [node.keys[index], values[index]];
    const rows = values.map((value, index) => ({
      index,
      last: isProps(value) ? 2 : isHoles(value) ? 1 : 0,
      by: by === undefined || isProps(value) || isHoles(value) ? [] : this.keysBy(by, value),
      own: partsOf(index).flatMap((part) =>
        isPrimitive(part) ? [this.keyOf(part), typeof part] : this.textOf(part, this.masked),
      ),
    }));
    let tieBreakers: NumberingView[] | undefined;
    const breakTie = (a: number, b: number): number => {
      tieBreakers ??= view.tieBreakers();
      const texts = (index: number): string[] =>
        (tieBreakers as NumberingView[]).flatMap((each) => partsOf(index).map((part) => this.textOf(part, each)));
      return compareKeys(texts(a), texts(b));
    };
    rows.sort(
      (a, b) => a.last - b.last || compareKeys(a.by, b.by) || compareKeys(a.own, b.own) || breakTie(a.index, b.index),
    );
    return rows.map((row) => row.index);
  }

  private keyOf(node: Node): SortKey {
    return sortKey(this.render(node, this.masked), this.options.maxSize);
  }

  private keysBy(by: NonNullable<SortBy>, element: Node): SortKey[] {
    if (typeof by !== "function") return select(element, by).map(({ node }) => this.keyOf(node));
    let key: unknown;
    try {
      key = by(sourceOf(element));
    } catch (cause) {
      throw new Refusal(`the function of redact.sorted threw: ${reasonOf(cause)}`, { cause });
    }
    return (Array.isArray(key) ? key : [key]).map((part) => this.keyOf(buildTree(part)));
  }
}
