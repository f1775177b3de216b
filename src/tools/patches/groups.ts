// Patches with the same change are read once and decided together.

import { groupBy } from "../../base/group-by";
import { hash } from "../../base/hash";
import type { LineDiff } from "../../failure/line-diff";
import { plural } from "../../failure/visible";
import { tbCommand } from "../../host/package-manager";
import type { Patch, StoredPatch } from "../../pending/patch";
import type { Reporter } from "../reporter";
import { type EditSet, editsOf } from "./edits";
import { diffOf, movedFrom, statusOf, writesName } from "./view";

export type Group = [StoredPatch, ...StoredPatch[]];

interface Analysis {
  key: string;
  editSet?: EditSet;
}

const analyses = new WeakMap<Patch, Analysis>();

/** The lines that a diff removes and adds. Where a line moves, those that it moves past count too. */
function linesOf({ oldLines, newLines, changes }: LineDiff): string[][][] {
  const [first, last] = [changes[0], changes.at(-1)];
  const removed = new Set(changes.flatMap(({ oldStart, oldEnd }) => oldLines.slice(oldStart, oldEnd)));
  const moves = changes.some(({ newStart, newEnd }) => newLines.slice(newStart, newEnd).some((it) => removed.has(it)));
  const spans = first && last && moves ? [{ ...first, oldEnd: last.oldEnd, newEnd: last.newEnd }] : changes;
  return spans.map((span) => [oldLines.slice(span.oldStart, span.oldEnd), newLines.slice(span.newStart, span.newEnd)]);
}

function analyse(patch: Patch): Analysis {
  const diff = patch.format === "bytes" || patch.old === null ? undefined : diffOf(patch);
  const editSet = diff && editsOf(diff);
  const change = editSet ? [...editSet.edits.keys()].sort() : diff ? linesOf(diff) : { old: patch.old, new: patch.new };
  const kind = [statusOf(patch), patch.format === "bytes", movedFrom(patch) !== undefined, writesName(patch)];
  const key = JSON.stringify([kind, patch.notes ?? [], change]);
  return { key: key.length < 500 ? key : hash(key, 64), editSet };
}

function analysisOf({ patch, file }: StoredPatch): Analysis {
  if (patch.conflict) return { key: `conflict ${file}` };
  if (!analyses.has(patch)) analyses.set(patch, analyse(patch));
  return analyses.get(patch) as Analysis;
}

/**
 * Equal for patches that make the same set of edits and carry the same warnings. New snapshots, bytes, rewrites and
 * changes of order must have the very same lines.
 */
export const changeKey = (stored: StoredPatch): string => analysisOf(stored).key;

export const editSetOf = (stored: StoredPatch): EditSet | undefined => analysisOf(stored).editSet;

/**
 * The patches by their `changeKey`. Groups that share an edit follow each other, and what touches most snapshots
 * comes first. Otherwise the order stays.
 */
export function groupByChange(patches: readonly StoredPatch[], reporter: Reporter): Map<string, Group> {
  let done = 0;
  const groups = reporter.progress("comparing patches", (report) =>
    groupBy(patches, (stored) => {
      report(done++, patches.length);
      return changeKey(stored);
    }),
  );
  const familyOfEdit = new Map<string, string>();
  const bySize = [...groups].sort(([, a], [, b]) => b.length - a.length);
  const families = groupBy(bySize, ([key, group]) => {
    const edits = [...(editSetOf(group[0])?.edits.keys() ?? [])];
    const family = edits.map((edit) => familyOfEdit.get(edit)).find(Boolean) ?? key;
    for (const edit of edits) if (!familyOfEdit.has(edit)) familyOfEdit.set(edit, family);
    return family;
  });
  const size = (family: Array<[string, Group]>): number => family.reduce((sum, [, group]) => sum + group.length, 0);
  return new Map([...families.values()].sort((a, b) => size(b) - size(a)).flat());
}

/** `212 patches with 13 different changes`, or just the patches if no two are alike. */
export function countGroups(groups: readonly Group[]): string {
  const count = groups.reduce((sum, group) => sum + group.length, 0);
  const patches = plural(count, "patch", "patches");
  return count === groups.length ? patches : `${patches} with ${plural(groups.length, "change", "different changes")}`;
}

export function acceptCommand(patches: readonly StoredPatch[]): string {
  return tbCommand(`accept ${patches.map(({ patch }) => patch.id).join(" ")}`);
}
