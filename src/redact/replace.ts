// The first half of redaction: what each rule does to its own nodes. Ordering and numbering depend on the result of
// all the rules, so here they are only marked.
import { Refusal, reasonOf } from "../base/refusal";
import { type BuildOptions, buildTree } from "../value/build";
import { formatPath, type PathStep, shortPath } from "../value/path";
import { quote } from "../value/quote";
import {
  atom,
  baseTag,
  type Dict,
  dict,
  indexCount,
  isContainer,
  isHoles,
  isPrimitive,
  isProps,
  type List,
  list,
  type Node,
  sourceOf,
} from "../value/tree";
import { initialState, type KeyStep, type State } from "./automaton";
import { isRuleOrMatcher, type RedactionAction, type RedactionRule, type SortBy } from "./rules";
import { lengthOf } from "./select";
import { nodeIdentifier } from "./size-limits";
import { isUnchanged } from "./unchanged";

/** The tag of a node that awaits its number. Its value is the label, a NUL and the identity of what it hides. */
export const NUMBERED = "\0numbered";

/** A hidden value that its matcher does not accept. */
export interface Violation {
  path: string;
  expected: string;
}

/** The path to a node, as a linked list from its last step. Undefined for the root. */
type Path = { step: PathStep; shown: PathStep; outer: Path } | undefined;

/** The steps of a path. With `"shown"`, keys that a rule hides are left out, for use in messages. */
function stepsOf(path: Path, which: "step" | "shown"): PathStep[] {
  const steps: PathStep[] = [];
  for (let each = path; each !== undefined; each = each.outer) steps.push(each[which]);
  return steps.reverse();
}

const shownPath = (path: Path): string => shortPath(stepsOf(path, "shown"));

const OMITTED = atom("\0omitted");

function round(value: number, digits: number): number {
  if (!Number.isFinite(value)) return value;
  const rounded = Number(
    digits >= 0 ? value.toFixed(digits) : `${BigInt(Number((value / 10 ** -digits).toFixed()))}e${-digits}`,
  );
  // Adding 0 turns -0 into 0, since rounding noise around zero can have either sign.
  return rounded + 0;
}

/** Applies rules to one tree, without changing the original. */
export class Replacer {
  /** The containers to put in order. */
  toSort: Map<Node, SortBy> | undefined;
  hasNumbered = false;
  /** Whether each rule has matched, by the rule's index. */
  readonly matched: boolean[] = [];
  readonly violations: Violation[] = [];
  /** Whether we are inside a node that is replaced or dropped as a whole. Messages must not show its keys. */
  private isHidden = false;
  private identityOf: ((node: Node) => string) | undefined;

  constructor(
    private readonly rules: readonly RedactionRule[],
    private readonly options: BuildOptions,
  ) {}

  replaceIn(root: Node): Node {
    const tree = this.visit(root, initialState(this.rules), undefined);
    if (tree !== OMITTED) return tree;
    throw new Refusal("redact.omitted() selects the whole value, which leaves nothing to snapshot");
  }

  private visit(node: Node, state: State, path: Path): Node {
    const { picking } = state;
    if (picking.length === 0) return this.descend(node, state, path, undefined);
    // For each kind of action, the first rule that applies wins.
    let winner: RedactionRule | undefined;
    let rounded: RedactionRule | undefined;
    let sorted: RedactionRule | undefined;
    let keys: RedactionRule | undefined;
    let isOmitted = false;
    for (let at = 0; at < picking.length; at++) {
      const index = picking[at] as number;
      const rule = this.rules[index] as RedactionRule;
      const { action } = rule;
      const { kind } = action;
      if (kind === "rounded") {
        if (typeof node !== "number") continue;
        rounded ??= rule;
      } else if (kind === "sorted") {
        if (!isContainer(node)) continue;
        sorted ??= rule;
      } else if (kind === "keys") {
        if (!isContainer(node) || node.kind !== "dict") continue;
        keys ??= rule;
      } else if (kind === "omitted") isOmitted = true;
      else winner ??= rule;
      this.matched[index] = true;
      this.verify(action, node, path);
    }
    winner ??= rounded;
    let inner = node;
    if (isContainer(node)) {
      const wasHidden = this.isHidden;
      this.isHidden ||= isOmitted || (winner !== undefined && winner.action.kind !== "function");
      // We descend even if the node itself is replaced: inner rules still count as matched, and their matchers must
      // hold.
      inner = this.sorted(this.descend(node, state, path, keys), sorted);
      this.isHidden = wasHidden;
    }
    if (isOmitted) return OMITTED;
    if (winner === undefined) return inner;
    const result = this.standIn(winner.action, node, inner, winner, path);
    if (winner.action.kind !== "function" || !isContainer(result)) return result;
    // If the function returned its container unchanged, as one for `.**` does, keep the redactions made inside it.
    if (result.source === sourceOf(node) && isUnchanged(node, result)) return inner;
    // The function's result may contain values that the other rules should hide.
    return this.sorted(this.descend(result, state.without(this.rules.indexOf(winner)), path, keys), sorted);
  }

  private sorted(node: Node, rule: RedactionRule | undefined): Node {
    if (rule?.action.kind !== "sorted" || !isContainer(node)) return node;
    // The node is copied, because a large part that occurs twice is one shared node, and only one use may be sorted.
    return this.markToSort({ ...node }, rule.action.by);
  }

  private markToSort<T extends Node>(node: T, by: SortBy): T {
    this.toSort ??= new Map();
    this.toSort.set(node, by);
    return node;
  }

  private verify(action: RedactionAction, node: Node, path: Path): void {
    const matcher = "matcher" in action ? action.matcher : undefined;
    if (matcher === undefined || matcher.match(sourceOf(node)) === true) return;
    this.violations.push({ path: shownPath(path), expected: matcher.describe(false) });
  }

  private standIn(action: RedactionAction, node: Node, inner: Node, rule: RedactionRule, path: Path): Node {
    switch (action.kind) {
      case "constant":
        return action.value;
      case "matcher":
        return `[${action.matcher.describe(false)}]`;
      case "rounded":
        return typeof node === "number" ? round(node, action.digits) : node;
      case "numbered": {
        // null and undefined get no number, so that a missing reference cannot pass for a real one.
        if (node === null || node === undefined) return node;
        this.hasNumbered = true;
        this.identityOf ??= nodeIdentifier(this.options.maxSize);
        return atom(NUMBERED, `${action.label}\0${this.identityOf(inner)}`);
      }
      case "function":
        return buildTree(this.call(action.replace, node, rule, path), this.options);
      default:
        return inner;
    }
  }

  private call(
    replace: (value: unknown, path: string) => unknown,
    node: Node,
    rule: RedactionRule,
    path: Path,
  ): unknown {
    if (!isPrimitive(node) && node.kind === "atom" && node.tag === "unreadable") {
      throw new Refusal(node.fault?.describe(shownPath(path)), { cause: node.fault?.cause });
    }
    let result: unknown;
    try {
      result = replace(sourceOf(node), formatPath(stepsOf(path, "step")));
    } catch (cause) {
      const where = `${quote(rule.text)} at ${shownPath(path)}`;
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

  private descend(node: Node, state: State, path: Path, keys: RedactionRule | undefined): Node {
    if ((!state.goesOn && keys === undefined) || !isContainer(node)) return node;
    return node.kind === "list" ? this.list(node, state, path) : this.dict(node, state, path, keys);
  }

  private list(node: List, state: State, path: Path): List {
    const length = lengthOf(node);
    const items: Node[] = [];
    let index = 0;
    for (const item of node.items) {
      let result = item;
      if (isProps(item)) {
        const props = this.dict(item, state, path, undefined);
        result = props.keys.length === 0 ? OMITTED : props;
      } else if (!isHoles(item)) {
        result = this.visit(item, state.after(index, length), { step: index, shown: index, outer: path });
      }
      if (result !== OMITTED) items.push(result);
      index += indexCount(item);
    }
    return list(node.tag, items, node.source);
  }

  private dict(node: Dict, outer: State, path: Path, keyRule: RedactionRule | undefined): Dict {
    const state = node.tag.endsWith("Headers") && baseTag(node) === "Headers" ? outer.inLowerCase() : outer;
    // The keys are copied only if one changes, so that records of one shape keep sharing them.
    let { keys } = node;
    let values = node.values.slice();
    let omits = false;
    const entries = keyRule ? state.allEntriesOf(keys) : state.entriesOf(keys);
    for (let at = 0; at < entries.length; at++) {
      const { index, step, next } = entries[at] as KeyStep;
      const key = node.keys[index];
      const shown = !keyRule && (!this.isHidden || state.names(step)) ? step : "*";
      const inner = { step, shown, outer: path };
      const value = this.visit(values[index], next, inner);
      values[index] = keyRule ? withoutName(value, key) : value;
      omits ||= value === OMITTED;
      if (value === OMITTED || (keyRule === undefined && typeof key === "string")) continue;
      const newKey = this.key(key, state, inner, keyRule);
      if (Object.is(newKey, key)) continue;
      if (keys === node.keys) keys = keys.slice();
      (keys as Node[])[index] = newKey;
    }
    if (omits) {
      keys = keys.filter((_, index) => values[index] !== OMITTED);
      values = values.filter((value) => value !== OMITTED);
    }
    const result = dict(node.tag, keys, values, node.ordered, node.source);
    // The order of the old keys would give away what they were.
    return keyRule && !node.ordered ? this.markToSort(result, undefined) : result;
  }

  private key(key: Node, state: State, path: Path, keyRule: RedactionRule | undefined): Node {
    // An object that is a key of a Map can hold a secret too.
    const inner = isContainer(key) ? this.descend(key, state.inKey(), path, undefined) : key;
    if (keyRule?.action.kind !== "keys") return inner;
    this.verify(keyRule.action.action, key, path);
    return this.standIn(keyRule.action.action, key, inner, keyRule, path);
  }
}

/** Removes a function's name if it equals the key, since that name would reveal the hidden key. */
function withoutName(value: Node, key: Node): Node {
  const isNamed = !isPrimitive(value) && value.kind === "atom" && value.tag === "function" && value.value === key;
  return isNamed ? atom("function") : value;
}
