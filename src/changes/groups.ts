// Patches with the same change are read once and decided together.

import { groupBy } from "../base/group-by";
import { hash } from "../base/hash";
import type { Reporter } from "../base/reporter";
import type { LineDiff } from "../failure/line-diff";
import { plural } from "../failure/visible";
import { tbCommand } from "../host/package-manager";
import { type Change, fingerprintOf } from "./change";
import { type EditSet, editsOf } from "./edits";
import { diffOf } from "./view";

export type Group = [Change, ...Change[]];

interface Analysis {
  key: string;
  editSet?: EditSet;
}

const analyses = new WeakMap<Change, Analysis>();

/** The lines that a diff removes and adds. Where a line moves, those that it moves past count too. */
function linesOf({ oldLines, newLines, changes }: LineDiff): string[][][] {
  const [first, last] = [changes[0], changes.at(-1)];
  const removed = new Set(changes.flatMap(({ oldStart, oldEnd }) => oldLines.slice(oldStart, oldEnd)));
  const moves = changes.some(({ newStart, newEnd }) => newLines.slice(newStart, newEnd).some((it) => removed.has(it)));
  const spans = first && last && moves ? [{ ...first, oldEnd: last.oldEnd, newEnd: last.newEnd }] : changes;
  return spans.map((span) => [oldLines.slice(span.oldStart, span.oldEnd), newLines.slice(span.newStart, span.newEnd)]);
}

function analyse(change: Change): Analysis {
  const { format, status, warnings, effects } = change;
  const diff = format === "bytes" || change.old === null || change.new === null ? undefined : diffOf(change);
  const editSet = diff && editsOf(diff);
  const edits = editSet ? [...editSet.edits.keys()].sort() : diff ? linesOf(diff) : [change.old, change.new];
  const key = JSON.stringify([status, format === "bytes", effects.length, warnings, edits]);
  return { key: key.length < 500 ? key : hash(key, 64), editSet };
}

function analysisOf(change: Change): Analysis {
  if (change.status === "conflict") return { key: `conflict ${fingerprintOf(change)}` };
  if (!analyses.has(change)) analyses.set(change, analyse(change));
  return analyses.get(change) as Analysis;
}

/**
 * Equal for patches that make the same set of edits and carry the same warnings. New snapshots, bytes, rewrites and
 * changes of order must have the very same lines.
 */
export const changeKey = (change: Change): string => analysisOf(change).key;

export const editSetOf = (change: Change): EditSet | undefined => analysisOf(change).editSet;

/**
 * The patches by their `changeKey`. Groups that share an edit follow each other, and what touches most snapshots
 * comes first. Otherwise the order stays.
 */
export function groupByChange(patches: readonly Change[], reporter: Reporter): Map<string, Group> {
  let done = 0;
  const groups = reporter.progress("comparing patches", (report) =>
    groupBy(patches, (change) => {
      report(done++, patches.length);
      return changeKey(change);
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
export function countGroups(groups: readonly Group[], nouns: readonly [string, string]): string {
  const count = groups.reduce((sum, group) => sum + group.length, 0);
  const patches = plural(count, ...nouns);
  return count === groups.length ? patches : `${patches} with ${plural(groups.length, "change", "different changes")}`;
}

export function acceptCommand(patches: readonly Change[]): string {
  return tbCommand(`accept ${patches.map(({ id }) => id).join(" ")}`);
}
