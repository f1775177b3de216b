// Deep equality, on the trees that snapshots are printed from. Where a tree leaves something out, such as a function's
// identity, the values themselves are compared too.

import { isObjectLike, isThenable } from "../../base/thenable";
import { util } from "../../host/builtins";
import { childrenOf } from "../../redact/select";
import { type PathStep, shortPath, stepOf } from "../../value/path";
import {
  type Atom,
  type Dict,
  isContainer,
  isPrimitive,
  isProps,
  type List,
  type Node,
  sourceOf,
} from "../../value/tree";
import { AWAIT_EXPECTED, AWAIT_IT, type Miss, type Rule, runMatcher, undecided } from "../rules/verdict";
import { hiddenFields, isOpaque, ownClassOf } from "./hidden-fields";
import { repeatedIn } from "./repeats";
import { graphOf, treesToCompare } from "./trees";

export const ABSENT: Atom = { kind: "atom", tag: "\0absent", value: undefined, source: undefined };

export interface TreeDifference {
  path: PathStep[];
  expected: Node;
  actual: Node;
  /** Why the two differ, where they may look alike. */
  note?: string;
  /** The verdict of a matcher in the expected value, or why the two cannot be compared. */
  miss?: Miss;
}

/** The matcher that a part of the expected value stands for, if any. */
export type RuleFinder = (expected: object) => Rule | undefined;

const OPAQUE =
  "they are two objects whose content cannot be read: compare what they hold, or their identity with same(…)";

type Complex = Atom | List | Dict;

type Pairs = Map<unknown, Set<unknown>>;

/** Adds a pair, and returns whether it was new. */
function addPair(pairs: Pairs, a: unknown, b: unknown): boolean {
  const partners = pairs.get(a) ?? new Set();
  if (partners.has(b)) return false;
  pairs.set(a, partners.add(b));
  return true;
}

export class TreeComparison {
  readonly differences: TreeDifference[] = [];
  sawMatcher = false;
  private readonly steps: PathStep[] = [];
  /** The pairs whose hidden fields were compared. */
  private readonly opened: Pairs;
  /**
   * The pairs of objects compared so far. A reference to one is not followed, since its differences are already
   * reported.
   */
  private readonly met: Pairs;

  /** The comparison stops at `most` differences. */
  constructor(
    private readonly ruleOf: RuleFinder,
    private readonly most: number,
    private readonly areGraphs = false,
    outer?: TreeComparison,
  ) {
    this.met = outer?.met ?? new Map();
    this.opened = outer?.opened ?? new Map();
  }

  /** Whether the values might still be equal, because every difference is at a place that cannot be compared. */
  get isUndecided(): boolean {
    return this.differences.length > 0 && this.differences.every(({ miss }) => miss?.undecided);
  }

  compare(expected: Node, actual: Node): void {
    if (isPrimitive(expected)) {
      if (!Object.is(expected, actual)) this.differ(expected, actual);
      return;
    }
    if (repeatedIn(expected) || repeatedIn(actual)) {
      this.follow(expected, actual);
      return;
    }
    const rule = isObjectLike(expected.source) && expected.tag !== "props" ? this.ruleOf(expected.source) : undefined;
    if (rule !== undefined && expected.source !== sourceOf(actual)) this.match(rule, expected, actual);
    else if (isPrimitive(actual) || actual.kind !== expected.kind || actual.tag !== expected.tag) {
      this.differ(expected, actual);
    } else if (expected.tag === "") this.content(expected, actual);
    else this.tagged(expected, actual);
  }

  private follow(expected: Node, actual: Node): void {
    const [a, b] = [expected, actual].map((node) => repeatedIn(node) ?? sourceOf(node));
    if (isObjectLike(b) && !isUnreadable(expected) && !isUnreadable(actual) && (a === b || !addPair(this.met, a, b)))
      return;
    // Both trees are rebuilt from here, so that their cycles are counted from the same root.
    const anew = (value: unknown, node: Node): Node =>
      isObjectLike(value) && !isUnreadable(node) ? graphOf(value) : node;
    this.compare(anew(a, expected), anew(b, actual));
  }

  private match(rule: Rule, expected: Node, actual: Node): void {
    this.sawMatcher = true;
    if (isUnreadable(actual) || (actual === ABSENT && !rule.takesAbsent)) {
      this.differ(expected, actual);
      return;
    }
    const miss = runMatcher(rule, sourceOf(actual));
    if (miss !== true) this.differences.push({ path: [...this.steps], expected, actual, miss });
  }

  private tagged(expected: Complex, actual: Complex): void {
    const [a, b] = [expected.source, actual.source];
    if (a === undefined || expected.tag === "cycle" || expected.tag === "props") this.content(expected, actual);
    else if (a !== b) this.distinct(expected, actual);
  }

  /** Compares two values that have the same tag and are not identical. */
  private distinct(expected: Complex, actual: Complex): void {
    const [a, b] = [expected.source as object, actual.source as object];
    if (isUnreadable(expected)) this.differ(expected, actual);
    else if (isOpaque(expected))
      this.differences.push({ path: [...this.steps], expected, actual, miss: undecided(OPAQUE) });
    else if (typeof a === "function" || typeof a === "symbol")
      this.differ(expected, actual, `${typeof a}s are compared by identity`);
    else if (expected.kind === "atom" && expected.fault) {
      if (!util.isDeepStrictEqual(a, b)) this.differ(expected, actual, "they differ in a part that cannot be shown");
    } else if (ownClassOf(a) !== ownClassOf(b) && expected.tag !== "markup") {
      this.differ(expected, actual, "their classes have the same name, but are not the same class");
    } else {
      const before = this.differences.length;
      this.content(expected, actual);
      if (this.differences.length === before) this.hidden(expected, actual);
    }
  }

  private hidden(expected: Complex, actual: Complex): void {
    const [wanted, found] = [hiddenFields(expected), hiddenFields(actual)];
    if (wanted === undefined && found === undefined) return;
    // Each pair is compared once, since the fields that `toJSON` leaves out often refer back to their owner.
    if (!addPair(this.opened, expected.source, actual.source)) return;
    const trees = treesToCompare(wanted ?? {}, found ?? {});
    this.compare(trees.wanted, trees.found);
  }

  private content(expected: Complex, actual: Complex): void {
    if (expected.kind === "dict") this.entries(expected, actual as Dict);
    else if (expected.kind === "list") this.items(expected, actual as List);
    else if (!Object.is(expected.value, (actual as Atom).value)) this.differ(expected, actual);
  }

  private items(expected: List, actual: List): void {
    const { length } = expected.items;
    if (length !== actual.items.length) {
      this.differ(expected, actual);
      return;
    }
    for (let index = 0; index < length && this.differences.length < this.most; index++) {
      const item = expected.items[index];
      if (isProps(item)) this.compare(item, actual.items[index]);
      else this.child(index, item, actual.items[index]);
    }
  }

  private entries(expected: Dict, actual: Dict): void {
    const { keys } = expected;
    if (keys.length === actual.keys.length && keys.every((key, index) => this.isSameKey(key, actual.keys[index]))) {
      for (let index = 0; index < keys.length && this.differences.length < this.most; index++) {
        this.child(stepOf(keys[index]), expected.values[index], actual.values[index]);
      }
    } else if (expected.ordered) this.differ(expected, actual);
    else this.fields(expected, actual);
  }

  private fields(expected: Dict, actual: Dict): void {
    const [wanted, found] = [expected, actual].map(
      (node) => new Map(childrenOf(node).map((child, index) => [sourceOf(node.keys[index]), child])),
    ) as [ChildrenByKey, ChildrenByKey];
    for (const [key, { step }] of new Map([...wanted, ...found])) {
      if (this.differences.length >= this.most) return;
      this.child(step, (wanted.get(key) ?? MISSING).node, (found.get(key) ?? MISSING).node);
    }
  }

  private isSameKey(expected: Node, actual: Node): boolean {
    if (isPrimitive(expected)) return Object.is(expected, actual);
    const inner = new TreeComparison(this.ruleOf, 1, this.areGraphs, this);
    inner.compare(expected, actual);
    return inner.differences.length === 0;
  }

  private child(step: PathStep, expected: Node, actual: Node): void {
    if (isPrimitive(expected) && Object.is(expected, actual)) return;
    if (this.areGraphs && isContainer(expected) && isContainer(actual))
      addPair(this.met, expected.source, actual.source);
    this.steps.push(step);
    this.compare(expected, actual);
    this.steps.pop();
  }

  private differ(expected: Node, actual: Node, note?: string): void {
    const path = [...this.steps];
    this.differences.push({ path, expected, actual, note, miss: whyNotComparable(expected, actual, path) });
  }
}

type ChildrenByKey = Map<unknown, { node: Node; step: PathStep }>;

const MISSING = { node: ABSENT };

/** Whether the node stands for a getter that threw. Its source is then the getter's owner. */
function isUnreadable(node: Node): node is Atom & { tag: "unreadable" } {
  return !isPrimitive(node) && node.kind === "atom" && node.tag === "unreadable";
}

function whyNotComparable(expected: Node, actual: Node, path: readonly PathStep[]): Miss | undefined {
  const unreadable = [actual, expected].find(isUnreadable);
  if (unreadable) return undecided(unreadable.fault?.describe(shortPath(path)) ?? "it cannot be read");
  const [wanted, found] = [sourceOf(expected), sourceOf(actual)];
  if (isThenable(wanted) !== isThenable(found)) return undecided(isThenable(found) ? AWAIT_IT : AWAIT_EXPECTED);
  const mayBeMatcher = path.length > 0 && typeof wanted === "function" && typeof (found ?? wanted) !== "function";
  return mayBeMatcher ? undecided("if this function makes a matcher, call it") : undefined;
}
