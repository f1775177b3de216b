// The first half of redaction: what each rule does to its own nodes. Ordering and numbering depend on the result of
// all the rules, so here they are only marked.
import { Refusal, reasonOf } from "../base/refusal";
import { type BuildOptions, buildTree } from "../value/build";
import { formatPath, type Step, shortPath } from "../value/path";
import { quote } from "../value/quote";
import {
  atom,
  baseTag,
  type Dict,
  dict,
  isContainer,
  isHoles,
  isPrimitive,
  isProps,
  type List,
  list,
  type Node,
  sourceOf,
  widthOf,
} from "../value/tree";
import { type State, startOf } from "./automaton";
import { type Action, appliesTo, isRuleOrMatcher, ROLES, type Role, type Rule, type SortBy } from "./rules";
import { lengthOf } from "./select";
import { identifier } from "./size-limits";
import { isUnchanged } from "./unchanged";

/** The tag of a node that awaits its number. Its value is the label, a NUL and the identity of what it hides. */
export const NUMBERED = "\0numbered";

/** A hidden value that its matcher does not accept. */
export interface Violation {
  path: string;
  expected: string;
}

const OMITTED = atom("\0omitted");

function round(value: number, digits: number): number {
  if (!Number.isFinite(value)) return value;
  const rounded = Number(
    digits >= 0 ? value.toFixed(digits) : `${BigInt(Number((value / 10 ** -digits).toFixed()))}e${-digits}`,
  );
  // Noise around zero has either sign.
  return rounded + 0;
}

/** Applies rules to one tree, which stays as it is. */
export class Replacer {
  /** The containers to put in order. */
  toSort: Map<Node, SortBy> | undefined;
  hasNumbered = false;
  /** By its index, whether a rule has matched. */
  readonly matched: boolean[] = [];
  readonly violations: Violation[] = [];
  private readonly steps: Step[] = [];
  /** The same path for messages, without the keys that a rule hides. */
  private readonly shownSteps: Step[] = [];
  /** Inside a node that is replaced or dropped as a whole, whose keys are hidden with it. */
  private isHidden = false;
  private identityOf: ((node: Node) => string) | undefined;

  constructor(
    private readonly rules: readonly Rule[],
    private readonly options: BuildOptions,
  ) {}

  replaceIn(root: Node): Node {
    const tree = this.visit(root, startOf(this.rules));
    if (tree !== OMITTED) return tree;
    throw new Refusal("redact.omitted() selects the whole value, which leaves nothing to snapshot");
  }

  private visit(node: Node, state: State): Node {
    const { picking } = state;
    if (picking.length === 0) return this.descend(node, state, undefined);
    /** Of each role, the first rule that applies. */
    const first: Record<Role, Rule | undefined> = {
      standIn: undefined,
      rounded: undefined,
      sorted: undefined,
      omitted: undefined,
      keys: undefined,
    };
    for (let at = 0; at < picking.length; at++) {
      const rule = this.rules[picking[at] as number] as Rule;
      if (!appliesTo(rule.action, node)) continue;
      this.matched[picking[at] as number] = true;
      this.verify(rule.action, node);
      first[ROLES[rule.action.kind]] ??= rule;
    }
    const winner = first.standIn ?? first.rounded;
    const wasHidden = this.isHidden;
    this.isHidden ||= first.omitted !== undefined || (winner !== undefined && winner.action.kind !== "function");
    // Also where the node itself is replaced: the rules further in still match, and their matchers must hold.
    const inner = isContainer(node) ? this.sorted(this.descend(node, state, first.keys), first.sorted) : node;
    this.isHidden = wasHidden;
    if (first.omitted) return OMITTED;
    if (winner === undefined) return inner;
    const result = this.standIn(winner.action, node, inner, winner);
    if (winner.action.kind !== "function" || !isContainer(result)) return result;
    // A function that hands a container back, as one for `.**` does, still means its results for the parts.
    if (result.source === sourceOf(node) && isUnchanged(node, result)) return inner;
    // A function's result can hold what the other rules are there to hide.
    return this.sorted(this.descend(result, state.without(this.rules.indexOf(winner)), first.keys), first.sorted);
  }

  private sorted(node: Node, rule: Rule | undefined): Node {
    if (rule?.action.kind !== "sorted" || !isContainer(node)) return node;
    // A large part that the value refers to twice is one node, and may be sorted in only one of its places.
    return this.markToSort({ ...node }, rule.action.by);
  }

  private markToSort<T extends Node>(node: T, by: SortBy): T {
    this.toSort ??= new Map();
    this.toSort.set(node, by);
    return node;
  }

  private verify(action: Action, node: Node): void {
    const matcher = "matcher" in action ? action.matcher : undefined;
    if (matcher === undefined || matcher.match(sourceOf(node)) === true) return;
    this.violations.push({ path: shortPath(this.shownSteps), expected: matcher.describe(false) });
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
        this.hasNumbered = true;
        this.identityOf ??= identifier(this.options.maxSize);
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

  private descend(node: Node, state: State, keys: Rule | undefined): Node {
    if ((!state.goesOn && keys === undefined) || !isContainer(node)) return node;
    const depth = this.steps.length;
    const result = node.kind === "list" ? this.list(node, state) : this.dict(node, state, keys);
    if (this.steps.length > depth) {
      this.steps.pop();
      this.shownSteps.pop();
    }
    return result;
  }

  private list(node: List, state: State): List {
    const depth = this.steps.length;
    const length = lengthOf(node);
    const items: Node[] = [];
    let index = 0;
    for (const item of node.items) {
      let result = item;
      if (isProps(item)) {
        this.steps.length = this.shownSteps.length = depth;
        const props = this.dict(item, state, undefined);
        result = props.keys.length === 0 ? OMITTED : props;
      } else if (!isHoles(item)) {
        this.steps[depth] = this.shownSteps[depth] = index;
        result = this.visit(item, state.after(index, length));
      }
      if (result !== OMITTED) items.push(result);
      index += widthOf(item);
    }
    return list(node.tag, items, node.source);
  }

  private dict(node: Dict, outer: State, keyRule: Rule | undefined): Dict {
    const depth = this.steps.length;
    const state = node.tag.endsWith("Headers") && baseTag(node) === "Headers" ? outer.inLowerCase() : outer;
    // The keys are copied only if one changes, so that records of one shape keep sharing them.
    let { keys } = node;
    let values = node.values.slice();
    let omits = false;
    for (const { index, step, next } of keyRule ? state.allEntriesOf(keys) : state.entriesOf(keys)) {
      const key = node.keys[index];
      this.steps[depth] = step;
      this.shownSteps[depth] = !keyRule && (!this.isHidden || state.names(step)) ? step : "*";
      const value = this.visit(values[index], next);
      values[index] = keyRule ? withoutName(value, key) : value;
      omits ||= value === OMITTED;
      if (value === OMITTED || (keyRule === undefined && typeof key === "string")) continue;
      const newKey = this.key(key, state, keyRule);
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

  private key(key: Node, state: State, keyRule: Rule | undefined): Node {
    // An object that is a key of a Map can hold a secret too.
    const inner = isContainer(key) ? this.descend(key, state.inKey(), undefined) : key;
    if (keyRule?.action.kind !== "keys") return inner;
    this.verify(keyRule.action.action, key);
    return this.standIn(keyRule.action.action, key, inner, keyRule);
  }
}

/** A function is named after the key that it was written under. */
function withoutName(value: Node, key: Node): Node {
  const isNamed = !isPrimitive(value) && value.kind === "atom" && value.tag === "function" && value.value === key;
  return isNamed ? atom("function") : value;
}
