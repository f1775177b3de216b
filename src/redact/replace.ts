// The first half of redaction: what each rule does to its own nodes. Ordering and numbering depend on the result of
// all the rules, so here they are only marked.
import { Refusal, reasonOf } from "../base/refusal";
import { type BuildOptions, buildTree } from "../value/build";
import { formatPath, type Step, shortPath, stepOf } from "../value/path";
import { quote } from "../value/quote";
import {
  atom,
  baseTag,
  type Dict,
  isContainer,
  isHoles,
  isPrimitive,
  isProps,
  type List,
  type Node,
  sameKeys,
  sourceOf,
  widthOf,
} from "../value/tree";
import { type Action, byPrecedence, isRuleOrMatcher, type Rule, type SortBy } from "./rules";
import { advance, type Cursor, hasArrived, inLowerCase, lengthOf, startCursors } from "./select";
import { identifier } from "./size-limits";
import { isUnchanged } from "./unchanged";

/** The tag of a node that awaits its number. Its value is the label, a NUL and the identity of what it hides. */
export const NUMBERED = "\0numbered";

/** A hidden value that its matcher does not accept. */
export interface Violation {
  path: string;
  expected: string;
}

export interface Replaced {
  tree: Node;
  /** The containers to put in order. */
  toSort: Map<Node, SortBy>;
  matched: Set<Rule>;
  violations: Violation[];
}

type Cursors = ReadonlyArray<Cursor<Rule>>;

const OMITTED = atom("\0omitted");
const STANDS_IN = new Set(["constant", "function", "matcher", "numbered"]);
/** The step into an object that is a key of a Map. Only `.**` takes it. */
const INTO_KEY = "\0key";

function round(value: number, digits: number): number {
  if (!Number.isFinite(value)) return value;
  const rounded = Number(
    digits >= 0 ? value.toFixed(digits) : `${BigInt(Number((value / 10 ** -digits).toFixed()))}e${-digits}`,
  );
  // Noise around zero has either sign.
  return rounded + 0;
}

class Replacer {
  readonly toSort = new Map<Node, SortBy>();
  readonly matched = new Set<Rule>();
  readonly violations: Violation[] = [];
  private readonly steps: Step[] = [];
  /** The same path for messages, without the keys that a rule hides. */
  private readonly shownSteps: Step[] = [];
  /** Inside a node that is replaced or dropped as a whole, whose keys are hidden with it. */
  private isHidden = false;
  private readonly identityOf: (node: Node) => string;

  constructor(private readonly options: BuildOptions) {
    this.identityOf = identifier(options.maxSize);
  }

  visit(node: Node, cursors: Cursors): Node {
    if (cursors.length === 0) return node;
    const arrived = cursors.filter(hasArrived);
    if (arrived.length === 0) return this.descend(node, cursors, undefined);
    const rules = [...new Set(arrived.sort(byPrecedence).map((cursor) => cursor.owner))];
    const applying = rules.filter((rule) => appliesTo(rule.action, node));
    for (const rule of applying) this.matched.add(rule);
    for (const { action } of applying) this.verify(action, node);

    const first = (kind: Action["kind"]): Rule | undefined => applying.find((rule) => rule.action.kind === kind);
    const winner = applying.find((rule) => STANDS_IN.has(rule.action.kind)) ?? first("rounded");
    const wasHidden = this.isHidden;
    this.isHidden ||= first("omitted") !== undefined || (winner !== undefined && winner.action.kind !== "function");
    // Also where the node itself is replaced: the rules further in still match, and their matchers must hold.
    const inner = this.descend(node, cursors, first("keys"));
    this.isHidden = wasHidden;
    const sorted = first("sorted")?.action;
    if (sorted?.kind === "sorted") this.toSort.set(inner, sorted.by);
    if (first("omitted")) return OMITTED;
    if (winner === undefined) return inner;
    const result = this.standIn(winner.action, node, inner, winner);
    if (winner.action.kind !== "function" || !isContainer(result)) return result;
    // A function that hands a container back, as one for `.**` does, still means its results for the parts.
    if (result.source === sourceOf(node) && isUnchanged(node, result)) return inner;
    // A function's result can hold what the other rules are there to hide.
    const others = cursors.filter((cursor) => cursor.owner !== winner);
    const redacted = this.descend(result, others, first("keys"));
    if (sorted?.kind === "sorted") this.toSort.set(redacted, sorted.by);
    return redacted;
  }

  private verify(action: Action, node: Node): void {
    if (action.kind !== "matcher" || action.matcher.match(sourceOf(node)) === true) return;
    this.violations.push({ path: shortPath(this.shownSteps), expected: action.matcher.describe(false) });
  }

  private standIn(action: Action, node: Node, inner: Node, rule: Rule): Node {
    switch (action.kind) {
      case "constant":
        return action.value;
      case "matcher":
        return `[${action.matcher.describe(false)}]`;
      case "rounded":
        return typeof node === "number" ? round(node, action.digits) : node;
      case "numbered": {
        // A reference that is missing must not pass for one that is there.
        if (node === null || node === undefined) return node;
        return atom(NUMBERED, `${action.label}\0${this.identityOf(inner)}`);
      }
      case "function":
        return buildTree(this.call(action.replace, node, rule), this.options);
      default:
        return inner;
    }
  }

  private call(replace: (value: unknown, path: string) => unknown, node: Node, rule: Rule): unknown {
    if (!isPrimitive(node) && node.kind === "atom" && node.tag === "unreadable") {
      throw new Refusal(node.fault?.describe(shortPath(this.shownSteps)), { cause: node.fault?.cause });
    }
    let result: unknown;
    try {
      result = replace(sourceOf(node), formatPath(this.steps));
    } catch (cause) {
      const where = `${quote(rule.text)} at ${shortPath(this.shownSteps)}`;
      // The error may quote the value, and runners print a cause with all its properties.
      const reason =
        typeof node === "string" && node.length > 2 ? reasonOf(cause).replaceAll(node, "[redacted]") : reasonOf(cause);
      throw new Refusal(`the redaction for ${where} threw: ${reason}`);
    }
    if (!isRuleOrMatcher(result)) return result;
    throw new Refusal(
      `the replacement for ${quote(rule.text)} was not called: write it as in redact.omitted() or isString()`,
    );
  }

  private descend(node: Node, cursors: Cursors, keys: Rule | undefined): Node {
    if (!isContainer(node)) return node;
    return node.kind === "list" ? this.list(node, cursors) : this.dict(node, cursors, keys);
  }

  private step<T>(step: Step, shown: Step, work: () => T): T {
    this.steps.push(step);
    this.shownSteps.push(shown);
    const result = work();
    this.steps.pop();
    this.shownSteps.pop();
    return result;
  }

  private list(node: List, cursors: Cursors): List {
    const length = lengthOf(node);
    const items: Node[] = [];
    let index = 0;
    for (const item of node.items) {
      let result = item;
      if (isProps(item)) {
        const props = this.dict(item, cursors, undefined);
        result = props.keys.length === 0 ? OMITTED : props;
      } else if (!isHoles(item)) {
        result = this.step(index, index, () => this.visit(item, advance(cursors, index, length)));
      }
      if (result !== OMITTED) items.push(result);
      index += widthOf(item);
    }
    return { ...node, items };
  }

  private dict(node: Dict, all: Cursors, keyRule: Rule | undefined): Dict {
    const cursors = node.tag !== "" && baseTag(node) === "Headers" ? inLowerCase(all) : all;
    const keys: Node[] = [];
    const values: Node[] = [];
    node.keys.forEach((key, index) => {
      const step = stepOf(key);
      const isShown = !keyRule && (!this.isHidden || cursors.some((cursor) => names(cursor, step)));
      this.step(step, isShown ? step : "*", () => {
        const value = this.visit(node.values[index], advance(cursors, step));
        if (value === OMITTED) return;
        values.push(keyRule ? withoutName(value, key) : value);
        // An object that is a key of a Map can hold a secret too.
        const inner = isContainer(key) ? this.descend(key, advance(cursors.filter(isDeep), INTO_KEY), undefined) : key;
        if (keyRule?.action.kind !== "keys") keys.push(inner);
        else {
          this.verify(keyRule.action.action, key);
          keys.push(this.standIn(keyRule.action.action, key, inner, keyRule));
        }
      });
    });
    const result = { ...node, keys: sameKeys(keys, node.keys) ? node.keys : keys, values };
    // The order of the old keys would give away what they were.
    if (keyRule && !node.ordered) this.toSort.set(result, undefined);
    return result;
  }
}

const isDeep = ({ segments, at }: Cursor<Rule>): boolean => segments[at]?.kind === "deep";

function names({ segments, at }: Cursor<Rule>, step: Step): boolean {
  const segment = segments[at];
  return segment?.kind === "key" && segment.key === step;
}

/** A function is named after the key that it was written under. */
function withoutName(value: Node, key: Node): Node {
  const isNamed = !isPrimitive(value) && value.kind === "atom" && value.tag === "function" && value.value === key;
  return isNamed ? atom("function") : value;
}

function appliesTo(action: Action, node: Node): boolean {
  if (action.kind === "rounded") return typeof node === "number";
  if (action.kind === "keys") return isContainer(node) && node.kind === "dict";
  return action.kind !== "sorted" || isContainer(node);
}

export function replaceNodes(root: Node, rules: readonly Rule[], options: BuildOptions): Replaced {
  const replacer = new Replacer(options);
  const tree = replacer.visit(
    root,
    rules.flatMap((rule) => startCursors(rule.selector, rule)),
  );
  if (tree === OMITTED) throw new Refusal("redact.omitted() selects the whole value, which leaves nothing to snapshot");
  return { tree, toSort: replacer.toSort, matched: replacer.matched, violations: replacer.violations };
}
