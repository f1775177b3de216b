// What each snapshot has been given so far in this run, so that a second, different value is seen as a conflict.

import { now } from "../../host/builtins";
import { isCurrent, savedSince } from "../../host/run/loads";
import { type Load, runState } from "../../host/run/state";
import type { CallSite } from "../../host/stack/call-site";
import type { Patch, PatchFormat } from "../../pending/patch";
import type { Slot } from "../stores/slot";

export interface SeenAssertion {
  load: Load;
  site: CallSite;
  time: number;
  /** Absent if it matched what is stored, which then is its value. */
  value?: { text: string; format: PatchFormat };
  /** The patch that was saved for it. */
  patch?: Patch;
}

const CODE = /\.(?:[cm]?[jt]sx?|vue|svelte)$/;

const seenAssertions = runState.part("seen", new Map<string, SeenAssertion>());

export function firstSeen({ key }: Slot): SeenAssertion | undefined {
  const seen = seenAssertions.get(key);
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
