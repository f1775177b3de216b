// What each snapshot has been given so far in this run, so that a second, different value is seen as a conflict.

import { now } from "../../host/builtins";
import { isCurrent, savedSince } from "../../host/run/loads";
import type { Load } from "../../host/run/state";
import type { CallSite } from "../../host/stack/call-site";
import type { Slot } from "../stores/slot";
import { type SeenAssertion, snapshotState } from "./state";

const CODE = /\.(?:[cm]?[jt]sx?|vue|svelte)$/;

/** Each holds on to its stack frame, and a loop can make millions. */
const MOST_DEFERRED = 4096;

const { seenAssertions, deferredPasses } = snapshotState;

export function firstSeen(slot: Slot): SeenAssertion | undefined {
  if (slot.target === undefined) flushDeferredPasses(slot.caller.load);
  const seen = seenAssertions.get(slot.key);
  return seen && isCurrent(seen.load) ? seen : undefined;
}

export function markSeen({ key, site, caller }: Slot, value?: SeenAssertion["value"]): SeenAssertion {
  const seen = { load: caller.load, site, time: now(), value };
  seenAssertions.set(key, seen);
  return seen;
}

/** The last check before a conflict is declared, for a watcher that runs tests again without loading their file again. */
export function isFromEarlierRun({ time }: SeenAssertion, { caller }: Slot): boolean {
  return savedSince(caller.root, time, CODE);
}

/** The calls of one file that have asserted so far. */
export function sitesIn(load: Load): CallSite[] {
  return [...seenAssertions.values()].filter((seen) => seen.load === load).map((seen) => seen.site);
}

/** Marks the deferred passes as seen, and defers no more. */
function flushDeferredPasses(load: Load): void {
  for (const { slot, time } of deferredPasses.get(load) ?? []) markSeen(slot).time = time;
  deferredPasses.set(load, null);
}

/**
 * Gives whether a literal that passed can be marked as seen later. Its key needs the place of its call, for which V8
 * parses the function again. That is a quarter of a passing assertion, and only a conflict needs it.
 */
export function deferPass(slot: Slot): boolean {
  const { load } = slot.caller;
  let passes = deferredPasses.get(load);
  if (passes === null) return false;
  if (passes === undefined || passes.length === MOST_DEFERRED) {
    if (passes) flushDeferredPasses(load);
    passes = [];
    deferredPasses.set(load, passes);
  }
  passes.push({ slot, time: now() });
  return true;
}
