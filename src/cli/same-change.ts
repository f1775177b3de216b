// Patches with the same change are read once and decided together.
import { hash } from "../host/hash";
import type { StoredPatch } from "../pending/patch";
import { plural } from "../report/visible";
import { withProgress } from "./output";
import { diffOf, statusOf } from "./patch-view";

/** Equal for patches that remove and add the same lines and carry the same warnings, whatever surrounds the lines. */
export function changeKey({ patch, file }: StoredPatch): string {
  if (patch.conflict) return `conflict ${file}`;
  const lines = (): unknown[] => {
    const { oldLines, newLines, changes } = diffOf(patch);
    return [
      changes.flatMap(({ oldStart, oldEnd }) => oldLines.slice(oldStart, oldEnd)),
      changes.flatMap(({ newStart, newEnd }) => newLines.slice(newStart, newEnd)),
    ];
  };
  const change = patch.format === "bytes" ? [patch.old, patch.new] : lines();
  const key = JSON.stringify([statusOf(patch), patch.notes ?? [], change]);
  return key.length < 500 ? key : hash(key, 64);
}

export type Group = [StoredPatch, ...StoredPatch[]];

/** The patches by their `changeKey`, in the order of each group's first. */
export function groupByChange(patches: readonly StoredPatch[]): Map<string, Group> {
  return withProgress("comparing patches", (report) => {
    const groups = new Map<string, Group>();
    for (const [index, stored] of patches.entries()) {
      report(index, patches.length);
      const key = changeKey(stored);
      if (!groups.get(key)?.push(stored)) groups.set(key, [stored]);
    }
    return groups;
  });
}

export const sameChangeIn = (count: number): string => `the same change in ${plural(count, "snapshot")}`;

/** `212 patches with 13 different changes`, or just the patches if no two are alike. */
export function countGroups(groups: readonly Group[]): string {
  const count = groups.reduce((sum, group) => sum + group.length, 0);
  const patches = plural(count, "patch", "patches");
  return count === groups.length ? patches : `${patches} with ${plural(groups.length, "change", "different changes")}`;
}

export function acceptCommand(patches: readonly StoredPatch[]): string {
  return `npx tb accept ${patches.map(({ patch }) => patch.id).join(" ")}`;
}
