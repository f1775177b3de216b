// The rule behind `eq`, and its explanation.

import { isObjectLike, isThenable } from "../../base/thenable";
import { isMatcher, type Mismatch } from "../../failure/matcher";
import { preview } from "../../value/preview";
import { printTree } from "../../value/print";
import { baseTag, isContainer, isPrimitive, type Node, sourceOf } from "../../value/tree";
import { MISPLACED_REST, REST } from "../collections/rest";
import { ROOM, show, shownTree } from "../messages/show";
import {
  AWAIT_IT,
  type MatchResult,
  type Miss,
  negatable,
  type Rule,
  undecided,
  under,
  type WideMismatch,
} from "../rules/verdict";
import { ABSENT, TreeComparison, type TreeDifference } from "./compare";
import { areSurelyEqual } from "./surely-equal";
import { type Trees, treesToCompare } from "./trees";

const MOST_LISTED = 20;

interface Asymmetric {
  asymmetricMatch(actual: unknown): unknown;
  toAsymmetricMatcher?(): string;
}

/** The matcher that a value is: one of ours, or one of Jest's and Vitest's, such as `expect.any(String)`. */
export function ruleIn(value: object): Rule | undefined {
  if (isMatcher(value)) return value;
  if (!("asymmetricMatch" in value) || typeof value.asymmetricMatch !== "function") return undefined;
  const foreign = value as Asymmetric;
  return {
    describe: negatable(() => foreign.toAsymmetricMatcher?.() ?? String(foreign)),
    match: (actual) => Boolean(foreign.asymmetricMatch(actual)),
  };
}

function compareTrees({ wanted, found, areGraphs }: Trees, most: number): TreeComparison {
  const comparison = new TreeComparison(ruleIn, most, areGraphs);
  comparison.compare(wanted, found);
  return comparison;
}

function isLong(node: Node): boolean {
  const text = isPrimitive(node) ? node : node.kind === "atom" ? node.value : preview(node, 2 * ROOM);
  return typeof text === "string" && (text.length > ROOM || text.includes("\n"));
}

/** Two texts to compare line by line, for values that do not fit on a line. */
function textsToDiff(expected: Node, actual: Node): Mismatch["diff"] {
  if (!isLong(expected) && !isLong(actual)) return undefined;
  if (typeof expected === "string" && typeof actual === "string") return { old: expected, new: actual };
  if (isPrimitive(expected) || isPrimitive(actual)) return undefined;
  if (expected.kind === "atom" && actual.kind === "atom" && expected.tag === actual.tag) {
    return expected.value === actual.value ? undefined : textsToDiff(expected.value, actual.value);
  }
  if (!isContainer(expected) || !isContainer(actual)) return undefined;
  const [old = "", now = ""] = [expected, actual].map((node) =>
    printTree(node, "debug", { maxSize: Infinity, lenient: true }),
  );
  return old === now ? undefined : { old, new: now };
}

function isReordered(expected: Node, actual: Node): boolean {
  if (!isContainer(expected) || !isContainer(actual) || !/^(Set|Map)$/.test(baseTag(expected))) return false;
  const [a, b] = [expected, actual].map((node) =>
    printTree(node, "debug", { maxSize: Infinity, lenient: true }).split("\n").sort().join(),
  );
  return a === b;
}

function explainOne({ path, expected, actual, note, miss }: TreeDifference): Mismatch[] {
  const matcher = isPrimitive(expected) || !isObjectLike(expected.source) ? undefined : ruleIn(expected.source);
  if (matcher && miss) return (under(path, miss) as Miss).explain();
  const wanted = isContainer(expected) && expected.tag !== "props" ? shownTree(expected.source) : expected;
  const notes = [...(note ? [note] : []), ...(miss?.explain()[0]?.notes ?? [])];
  const diff = textsToDiff(wanted, actual);
  if (diff) return [{ path, diff, notes }];
  return [
    {
      path,
      expected: expected === ABSENT ? "no such field" : (matcher?.describe(false) ?? `equal to ${preview(wanted)}`),
      actual: actual === ABSENT ? "missing" : preview(actual),
      notes,
    },
  ];
}

function explainTrees(trees: Trees): WideMismatch[] {
  const { wanted: expected, found: actual, areGraphs } = trees;
  const { differences, sawMatcher } = compareTrees(trees, MOST_LISTED + 1);
  const isPlain =
    !sawMatcher && !areGraphs && differences.every(({ note, miss }) => note === undefined && miss === undefined);
  const order = isPlain && isReordered(expected, actual);
  const notes = order ? ["the order of a Set or Map counts here; exactly(…) ignores it"] : [];
  // A single long string that differs gets a diff of its own lines, and not one of the whole value.
  const [{ expected: first } = {}] = differences;
  const isOneText = differences.length === 1 && !isContainer(first) && isLong(first);
  const diff = isPlain && !isOneText ? textsToDiff(expected, actual) : undefined;
  const places = differences.map(({ path }) => path);
  if (diff) return [{ diff, notes, places }];
  if (order) return [{ notes }];
  const more = differences.length > MOST_LISTED ? [{ path: [], notes: ["… and more differences"] }] : [];
  return [...differences.slice(0, MOST_LISTED).flatMap(explainOne), ...more];
}

function holdsRest(node: Node): boolean {
  if (!isContainer(node)) return sourceOf(node) === REST;
  return (node.kind === "list" ? node.items : node.values).some(holdsRest);
}

function matchEqual(expected: unknown, actual: unknown): MatchResult | false {
  if (areSurelyEqual(expected, actual)) return true;
  if (!isObjectLike(expected) && typeof expected !== "symbol" && typeof expected !== "string") {
    return isThenable(actual) && undecided(AWAIT_IT);
  }
  const trees = treesToCompare(expected, actual);
  const [first] = compareTrees(trees, 1).differences;
  if (first === undefined) return true;
  if (holdsRest(trees.wanted)) return undecided(MISPLACED_REST);
  const isUndecided = first.miss?.undecided && compareTrees(trees, Infinity).isUndecided;
  return { undecided: isUndecided, explain: () => explainTrees(trees) };
}

/** Deep equality with `expected`. A class, since one is made for nearly every assertion. */
export class Equal implements Rule {
  constructor(readonly expected: unknown) {}

  get takesPromise(): boolean {
    return true;
  }

  describe(negated: boolean): string {
    return `${negated ? "not " : ""}equal to ${this.brief()}`;
  }

  brief(): string {
    return show(this.expected);
  }

  match(actual: unknown): MatchResult | false {
    return matchEqual(this.expected, actual);
  }
}
