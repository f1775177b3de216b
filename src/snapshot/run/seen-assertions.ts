// What each snapshot has been given so far in this run, so that a second, different value is seen as a conflict.

import { now } from "../../host/builtins";
import { isCurrent, mayRerunInPlace, savedSince } from "../../host/run/loads";
import type { Load } from "../../host/run/state";
import type { CallSite } from "../../host/stack/call-site";
import type { Slot } from "../stores/slot";
import { type SeenAssertion, snapshotState } from "./state";

const CODE = /\.(?:[cm]?[jt]sx?|vue|svelte)$/;

/** Each deferred pass keeps its stack frame in memory, and a loop can make millions of them. */
const MOST_DEFERRED = 4096;

const { seenAssertions, deferredPasses } = snapshotState;

export function firstSeen(slot: Slot): SeenAssertion | undefined {
  if (slot.target === undefined) flushDeferredPasses(slot.caller.load);
  const seen = seenAssertions.get(slot.key);
  return seen && isCurrent(seen.load) ? seen : undefined;
}

export function markSeen({ key, site, caller }: Slot, given?: Pick<SeenAssertion, "value" | "text">): SeenAssertion {
  const seen = { load: caller.load, site, time: now(), value: given?.value, text: given?.text };
  seenAssertions.set(key, seen);
  return seen;
}

/**
 * Whether an assertion is from an earlier run of a watcher. Helpers may not be reloaded, so the only sign is a saved
 * source file.
 */
export function isFromEarlierRun({ time }: SeenAssertion, { caller }: Slot): boolean {
  return mayRerunInPlace() && savedSince(caller.root, time, CODE);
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
 * Defers marking a passed literal as seen, and returns false if that is no longer possible. Its key needs the call's
 * position, for which V8 parses the function again. That is a quarter of a passing assertion's time, and only a
 * conflict needs it.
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
