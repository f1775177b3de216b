// Deep equality, on the trees that snapshots are printed from. Where a tree shows less than the value holds, the
// values themselves decide.

import { Refusal } from "../../base/refusal";
import { isObjectLike, isThenable } from "../../base/thenable";
import { util } from "../../host/builtins";
import { childrenOf } from "../../redact/select";
import { buildTree } from "../../value/build";
import { type Step, shortPath, stepOf } from "../../value/path";
import { type Atom, type Dict, isPrimitive, isProps, type List, type Node, sourceOf } from "../../value/tree";
import { AWAIT_EXPECTED, AWAIT_IT, type Miss, type Rule, runMatcher, undecided } from "../rules/verdict";
import { hiddenFields, isOpaque, ownClassOf } from "./hidden-fields";

export const ABSENT: Atom = { kind: "atom", tag: "\0absent", value: undefined, source: undefined };

export interface Difference {
  path: Step[];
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

/** A snapshot's advice for a value that is too large, to raise `maxSize`, would be of no use here. */
export function treeToCompare(value: unknown): Node {
  try {
    return buildTree(value);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new Refusal("the value is too large to compare, over 64 MB as text: compare its parts");
  }
}

export class Comparison {
  readonly differences: Difference[] = [];
  sawMatcher = false;
  private readonly steps: Step[] = [];
  private opened: Map<unknown, Set<unknown>> | undefined;

  /** It stops at `most` differences. */
  constructor(
    private readonly ruleOf: RuleFinder,
    private readonly most: number,
  ) {}

  /** Whether the values could yet be equal: each difference is at a place that cannot be compared. */
  get isUndecided(): boolean {
    return this.differences.length > 0 && this.differences.every(({ miss }) => miss?.undecided);
  }

  compare(expected: Node, actual: Node): void {
    if (isPrimitive(expected)) {
      if (!Object.is(expected, actual)) this.differ(expected, actual);
      return;
    }
    const rule = isObjectLike(expected.source) && expected.tag !== "props" ? this.ruleOf(expected.source) : undefined;
    if (rule !== undefined && expected.source !== sourceOf(actual)) this.match(rule, expected, actual);
    else if (isPrimitive(actual) || actual.kind !== expected.kind || actual.tag !== expected.tag) {
      this.differ(expected, actual);
    } else if (expected.tag === "") this.content(expected, actual);
    else this.tagged(expected, actual);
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

  /** Two values of one tag that are not the same value. */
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
      if (this.differences.length === before) this.unseen(expected, actual);
    }
  }

  private unseen(expected: Complex, actual: Complex): void {
    const [wanted, found] = [hiddenFields(expected), hiddenFields(actual)];
    if (wanted === undefined && found === undefined) return;
    // Fields that `toJSON` leaves out often lead back to their owner.
    this.opened ??= new Map();
    const partners = this.opened.get(expected.source) ?? new Set();
    if (partners.has(actual.source)) return;
    this.opened.set(expected.source, partners.add(actual.source));
    this.compare(buildTree(wanted ?? {}), buildTree(found ?? {}));
    partners.delete(actual.source);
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
    ) as [Fields, Fields];
    for (const [key, { step }] of new Map([...wanted, ...found])) {
      if (this.differences.length >= this.most) return;
      this.child(step, (wanted.get(key) ?? MISSING).node, (found.get(key) ?? MISSING).node);
    }
  }

  private isSameKey(expected: Node, actual: Node): boolean {
    if (isPrimitive(expected)) return Object.is(expected, actual);
    this.opened ??= new Map();
    const inner = new Comparison(this.ruleOf, 1);
    inner.opened = this.opened;
    inner.compare(expected, actual);
    return inner.differences.length === 0;
  }

  private child(step: Step, expected: Node, actual: Node): void {
    if (isPrimitive(expected) && Object.is(expected, actual)) return;
    this.steps.push(step);
    this.compare(expected, actual);
    this.steps.pop();
  }

  private differ(expected: Node, actual: Node, note?: string): void {
    const path = [...this.steps];
    this.differences.push({ path, expected, actual, note, miss: whyNotComparable(expected, actual, path) });
  }
}

type Fields = Map<unknown, { node: Node; step: Step }>;

const MISSING = { node: ABSENT };

/** Its getter threw. Its source is the getter's owner. */
function isUnreadable(node: Node): node is Atom & { tag: "unreadable" } {
  return !isPrimitive(node) && node.kind === "atom" && node.tag === "unreadable";
}

function whyNotComparable(expected: Node, actual: Node, path: readonly Step[]): Miss | undefined {
  const unreadable = [actual, expected].find(isUnreadable);
  if (unreadable) return undecided(unreadable.fault?.describe(shortPath(path)) ?? "it cannot be read");
  const [wanted, found] = [sourceOf(expected), sourceOf(actual)];
  if (isThenable(wanted) !== isThenable(found)) return undecided(isThenable(found) ? AWAIT_IT : AWAIT_EXPECTED);
  const mayBeMatcher = path.length > 0 && typeof wanted === "function" && typeof (found ?? wanted) !== "function";
  return mayBeMatcher ? undecided("if this function makes a matcher, call it") : undefined;
}
