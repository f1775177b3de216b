// The three kinds of assertion, for every public function that makes one.

import { Refusal } from "../base/refusal";
import { asTestError, failureAt } from "../failure/raise";
import type { CallSite } from "../host/stack/call-site";
import type { Boundary } from "../host/stack/frames";
import { isPlainObject } from "../value/kinds/object";
import { captureValue } from "./capture";
import { decideSnapshot } from "./run/pass-or-fail";
import { checkOptions, type Layer, mayBeOptions, overlay } from "./settings/options";
import { currentScope } from "./settings/scope";
import { currentSettings } from "./settings/settings";
import { type Caller, callerOf } from "./stores/caller";
import { type InlineArguments, InlineSlot } from "./stores/inline-slot";
import { NamedSlot } from "./stores/named-slot";
import { PlainSlot } from "./stores/plain-slot";
import type { Slot } from "./stores/slot";
import { UnnamedSlot } from "./stores/unnamed-slot";

/** The public function that is running, and where the snapshot was written: its call, or a `Snapshot` value's. */
export interface AssertionCall {
  boundary: Boundary;
  site: CallSite;
}

/** The constructor of a slot. `which` identifies the snapshot: a name, a path or a literal. */
type SlotKind<Which> = new (site: CallSite, caller: Caller, which: Which, settings: Layer) => Slot;

const NO_SETTINGS: Layer = {};

function runAssertion<Which>(
  { boundary, site }: AssertionCall,
  value: unknown,
  options: unknown,
  Kind: SlotKind<Which>,
  which: Which,
): void {
  try {
    const scope = currentScope();
    if (scope.forbidden !== undefined) throw new Refusal(scope.forbidden);
    const own = options === undefined ? undefined : checkOptions(options, Kind === PlainSlot);
    const caller = callerOf(site);
    const inherited = currentSettings(caller.settings, scope.settings);
    const settings = own && inherited ? overlay(inherited, own) : (own ?? inherited ?? NO_SETTINGS);
    const slot = new Kind(site, caller, which, settings);
    const capture = slot.capture?.(value, settings, own) ?? captureValue(value, settings, own?.format, caller.root);
    decideSnapshot(slot, capture, boundary, scope.trial === true);
  } catch (error) {
    throw asTestError(error, boundary, site);
  }
}

export function assertNamed(invocation: AssertionCall, value: unknown, name: unknown, options: unknown): void {
  runAssertion(invocation, value, options, NamedSlot, name);
}

/** For a function whose arguments end in `name?, options?`, which are given as `rest`. */
export function assertMaybeNamed(invocation: AssertionCall, value: unknown, rest: readonly unknown[]): void {
  const first = rest[0];
  // Only a plain object counts as options. A name that is undefined by mistake must be an error, and so must a name and
  // a value in the wrong order.
  const isOptions = rest.length === 1 && isPlainObject(first) && (typeof value !== "string" || mayBeOptions(first));
  if (rest.length === 0 || isOptions) runAssertion(invocation, value, first, UnnamedSlot, undefined);
  else runAssertion(invocation, value, rest[1], NamedSlot, first);
}

export function assertPlain(invocation: AssertionCall, value: unknown, file: unknown, options: unknown): void {
  runAssertion(invocation, value, options, PlainSlot, file);
}

export function assertLiteral(
  invocation: AssertionCall,
  value: unknown,
  call: InlineArguments,
  options: unknown,
): void {
  runAssertion(invocation, value, options, InlineSlot, call);
}

/** For a function called `name` whose arguments end in `options?, literal?`, which are given as `rest`. */
export function assertInline(invocation: AssertionCall, name: string, value: unknown, rest: readonly unknown[]): void {
  const last = rest[rest.length - 1];
  const literal = typeof last === "string" ? last : undefined;
  const options = literal !== undefined && rest.length === 1 ? undefined : rest[0];
  if (
    rest.length > 2 ||
    typeof options === "string" ||
    (rest.length === 2 && literal === undefined && last !== undefined)
  ) {
    const summary = `${name} takes the options, if any, and then the literal: a string, as the last argument`;
    throw failureAt(invocation.boundary, { kind: "usage", summary }, invocation.site);
  }
  const call = { name, literal, endsInUndefined: rest.length > 0 && last === undefined };
  runAssertion(invocation, value, options, InlineSlot, call);
}
