// A state machine for the selectors of a list of rules. States are created when a value first leads to them. They
// depend only on the selectors, so calls with the same selectors share them, whatever their replacements are.

import { type PathStep, stepOf } from "../value/path";
import { compareText } from "../value/quote";
import type { Node } from "../value/tree";
import type { RedactionRule } from "./rules";
import { advance, hasArrived, inLowerCase, matchesStep, type SelectorCursor, startCursors } from "./select";
import type { Segment } from "./selector";

/** A rule without its action. `index` is its place in the list. */
type RuleRef = Pick<RedactionRule, "text" | "layer"> & { index: number };
type Cursors = ReadonlyArray<SelectorCursor<RuleRef>>;

const VAGUENESS = { key: 0, index: 0, slice: 1, any: 2, deep: 1000 };

function vagueness({ segments }: SelectorCursor<RuleRef>): number {
  return segments.reduce((sum, { kind }) => sum + VAGUENESS[kind], 0);
}

/**
 * Orders the rules that pick one node, the winner first: by the innermost layer of settings, then by the more exact
 * selector (counting only the alternative that matched). The order in which they were written never matters.
 */
function byPrecedence(a: SelectorCursor<RuleRef>, b: SelectorCursor<RuleRef>): number {
  return a.owner.layer - b.owner.layer || vagueness(a) - vagueness(b) || compareText(a.owner.text, b.owner.text);
}

function picksSomeElements(segment: Segment | undefined): boolean {
  if (segment?.kind === "slice") return segment.start !== undefined || segment.end !== undefined;
  return segment?.kind === "index" || segment?.kind === "key";
}

/** One key of a dict, and the state after it. */
export interface KeyStep {
  index: number;
  step: PathStep;
  next: State;
}

/** How far each selector has matched at one node of a tree. */
export class State {
  /** The indexes of the rules that pick the node, the winner first. */
  readonly picking: readonly number[];
  /** Whether a selector may match something inside the node. */
  readonly goesOn: boolean;
  /** No selector picks the node or anything in it. */
  readonly isDead: boolean;
  /** The state after each key that a selector names next. All other keys lead to one state. */
  private readonly named = new Map<string, State | undefined>();
  private unnamed: State | undefined;
  /** Whether a selector depends on the index of a list element. If not, all elements lead to one state. */
  private readonly countsElements: boolean;
  private element: State | undefined;
  /** Caches `entriesOf`: records of one shape share their array of keys, and mostly come one after another. */
  private lastShape: { keys: readonly Node[]; entries: readonly KeyStep[] } | undefined;
  private readonly derived = new Map<string, State>();

  constructor(
    private readonly cursors: Cursors,
    private readonly states: Map<string, State>,
  ) {
    const arrived = cursors.filter(hasArrived).sort(byPrecedence);
    this.picking = [...new Set(arrived.map(({ owner }) => owner.index))];
    this.goesOn = arrived.length < cursors.length;
    this.isDead = cursors.length === 0;
    this.countsElements = cursors.some(({ segments, at }) => picksSomeElements(segments[at]));
    for (const { segments, at } of cursors) {
      const segment = segments[at];
      if (segment?.kind === "key") this.named.set(segment.key, undefined);
    }
  }

  /** Whether a selector spells out this key as its next step. */
  names(step: PathStep): boolean {
    return typeof step === "string" && this.named.has(step);
  }

  /** The state after a step. `length` is the length of the list, if the step is an index into one. */
  after(step: PathStep, length?: number): State {
    if (typeof step === "number") return this.afterNumber(step, length);
    const known = this.named.has(step) ? this.named.get(step) : this.unnamed;
    if (known !== undefined) return known;
    const state = this.stateOf(advance(this.cursors, step));
    if (this.named.has(step)) this.named.set(step, state);
    else this.unnamed = state;
    return state;
  }

  /** The entries of a dict with these keys that a selector may reach. `.**` can reach into a key that is no string. */
  entriesOf(keys: readonly Node[]): readonly KeyStep[] {
    if (this.lastShape?.keys === keys) return this.lastShape.entries;
    const entries = this.allEntriesOf(keys).filter(
      ({ index, next }) => !next.isDead || typeof keys[index] !== "string",
    );
    // Only string keys are cached, since any other key would keep its source value from being garbage-collected.
    if (keys.every((key) => typeof key === "string")) this.lastShape = { keys, entries };
    return entries;
  }

  allEntriesOf(keys: readonly Node[]): KeyStep[] {
    return keys.map((key, index) => ({ index, step: stepOf(key), next: this.after(stepOf(key)) }));
  }

  private afterNumber(step: number, length: number | undefined): State {
    if (!this.countsElements && length !== undefined) {
      this.element ??= this.stateOf(advance(this.cursors, step, length));
      return this.element;
    }
    let taken = "";
    for (const { segments, at } of this.cursors) {
      const segment = segments[at];
      taken += segment && matchesStep(segment, step, length) ? "1" : "0";
    }
    return this.derived.get(taken) ?? this.derive(taken, () => advance(this.cursors, step, length));
  }

  /** The state in an object that is a key of a Map, which only `.**` enters. */
  inKey(): State {
    return this.derive("key", () => advance(this.cursors.filter(isDeep), "\0key"));
  }

  inLowerCase(): State {
    return this.derive("lower case", () => inLowerCase(this.cursors));
  }

  without(rule: number): State {
    return this.derive(`without ${rule}`, () => this.cursors.filter(({ owner }) => owner.index !== rule));
  }

  private derive(name: string, cursors: () => Cursors): State {
    if (!this.derived.has(name)) this.derived.set(name, this.stateOf(cursors()));
    return this.derived.get(name) as State;
  }

  private stateOf(cursors: Cursors): State {
    const name = JSON.stringify(cursors);
    if (!this.states.has(name)) this.states.set(name, new State(cursors, this.states));
    return this.states.get(name) as State;
  }
}

const isDeep = ({ segments, at }: SelectorCursor<RuleRef>): boolean => segments[at]?.kind === "deep";

const MOST_REMEMBERED = 1000;
const starts = new Map<string, State>();

/** The state at the root of a tree. */
export function initialState(rules: readonly RedactionRule[]): State {
  let name = "";
  for (const { layer, text } of rules) name += `${layer} ${text.length} ${text}`;
  let start = starts.get(name);
  if (start === undefined) {
    const cursors = rules.flatMap(({ selector, text, layer }, index) => startCursors(selector, { text, layer, index }));
    start = new State(cursors, new Map());
    if (starts.size >= MOST_REMEMBERED) starts.clear();
    starts.set(name, start);
  }
  return start;
}
