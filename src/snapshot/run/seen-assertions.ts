// What each snapshot has been given so far in this run, so that a second, different value is seen as a conflict.
import { now } from "../../host/builtins";
import { isCurrent, type Load, savedSince } from "../../host/run/loads";
import { sharedState } from "../../host/run/state";
import type { CallSite } from "../../host/stack/call-site";
import type { Patch, PatchFormat } from "../../pending/patch";
import type { Slot } from "../stores/slot";

export interface Sighting {
  load: Load;
  site: CallSite;
  time: number;
  /** Absent if it matched what is stored, which then is its value. */
  value?: { text: string; format: PatchFormat };
  /** The patch that was saved for it. */
  patch?: Patch;
}

const CODE = /\.(?:[cm]?[jt]sx?|vue|svelte)$/;

const sightings = sharedState("sightings", new Map<string, Sighting>());

export function firstSighting({ key }: Slot): Sighting | undefined {
  const sighting = sightings.get(key);
  return sighting && isCurrent(sighting.load) ? sighting : undefined;
}

export function noteSighting({ key, site, caller }: Slot, value?: Sighting["value"]): Sighting {
  const sighting = { load: caller.load, site, time: now(), value };
  sightings.set(key, sighting);
  return sighting;
}

/** The last check before a conflict is declared, for a watcher that runs tests again without loading their file again. */
export function isFromEarlierRun({ time }: Sighting, { caller }: Slot): boolean {
  return savedSince(caller.root, time, CODE);
}

/** The calls of one file that have asserted so far. */
export function sitesIn(load: Load): CallSite[] {
  return [...sightings.values()].filter((sighting) => sighting.load === load).map((sighting) => sighting.site);
}
