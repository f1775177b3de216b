// Splits a stored text with merge-conflict markers into its two sides, so that the new value can be compared with each.

import { type Hunk, hasConflictMarkers, hunksIn, sideOf } from "../base/merge-conflict";
import { visible } from "../failure/visible";
import type { Change } from "./change";

export interface ConflictVersion {
  /** `ours (HEAD)` or `theirs (main)`. It is safe to print. */
  label: string;
  text: string;
}

/** Undefined unless the old text has markers and the new one has none. */
export function mergeSidesOf(change: Change): [ours: ConflictVersion, theirs: ConflictVersion] | undefined {
  if (change.format === "bytes" || change.status === "conflict") return undefined;
  const { old, new: text } = change;
  const hunks = hunksIn(old ?? "");
  if (old === null || text === null || hunks.length === 0 || hasConflictMarkers(text)) return undefined;
  const { opening, closing } = hunks[0] as Hunk;
  const endsInMarker = hunks.at(-1)?.end === old.length && !old.endsWith("\n");
  const side = (name: "ours" | "theirs", marker: string): ConflictVersion => {
    const [whole, branch] = [sideOf(old, name, hunks), marker.replace(/^[<>]+ ?/, "").slice(0, 40)];
    return { label: name + (branch && ` (${visible(branch)})`), text: endsInMarker ? whole.replace(/\n$/, "") : whole };
  };
  return [side("ours", opening), side("theirs", closing)];
}
