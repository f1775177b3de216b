// The selectors of a list of rules, compiled to states that are made as values lead to them. The states depend on the
// selectors alone, so calls that write the same rules anew, with new functions and matchers, share them.

import { type Step, stepOf } from "../value/path";
import { compareText } from "../value/quote";
import type { Node } from "../value/tree";
import type { Rule } from "./rules";
import { advance, type Cursor, hasArrived, inLowerCase, startCursors, takes } from "./select";
import type { Segment } from "./selector";

/** A rule without its action. `index` is its place in the list. */
type Owner = Pick<Rule, "text" | "layer"> & { index: number };
type Cursors = ReadonlyArray<Cursor<Owner>>;

const VAGUENESS = { key: 0, index: 0, slice: 1, any: 2, deep: 1000 };

function vagueness({ segments }: Cursor<Owner>): number {
  return segments.reduce((sum, { kind }) => sum + VAGUENESS[kind], 0);
}

/**
 * Which of two rules for one node wins: the inner layer, then the more exact selector, of which only the alternative
 * that reached the node counts. Never the order of writing.
 */
function byPrecedence(a: Cursor<Owner>, b: Cursor<Owner>): number {
  return a.owner.layer - b.owner.layer || vagueness(a) - vagueness(b) || compareText(a.owner.text, b.owner.text);
}

function picksSomeElements(segment: Segment | undefined): boolean {
  if (segment?.kind === "slice") return segment.start !== undefined || segment.end !== undefined;
  return segment?.kind === "index" || segment?.kind === "key";
}

/** One key of a dict, and the state after it. */
export interface KeyStep {
  index: number;
  step: Step;
  next: State;
}

/** Where the selectors stand at one node of a tree. */
export class State {
  /** The indexes of the rules that pick the node, the winner first. */
  readonly picking: readonly number[];
  /** Whether a selector leads further in. */
  readonly goesOn: boolean;
  /** No selector picks the node or anything in it. */
  readonly isDead: boolean;
  /** The state after each key that a selector names next. All other keys lead to one state. */
  private readonly named = new Map<string, State | undefined>();
  private unnamed: State | undefined;
  /** Whether it matters which element of a list comes next. If not, all lead to one state. */
  private readonly countsElements: boolean;
  private element: State | undefined;
  /** Records of one shape share their keys, and mostly follow each other. */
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
  names(step: Step): boolean {
    return typeof step === "string" && this.named.has(step);
  }

  /** `length` is that of the list which the step is an index of. */
  after(step: Step, length?: number): State {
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
    // Any other key would keep the value that it was made from alive.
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
      taken += segment && takes(segment, step, length) ? "1" : "0";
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

const isDeep = ({ segments, at }: Cursor<Owner>): boolean => segments[at]?.kind === "deep";

const MOST_REMEMBERED = 1000;
const starts = new Map<string, State>();

/** The state at the root of a tree. */
export function startOf(rules: readonly Rule[]): State {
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
