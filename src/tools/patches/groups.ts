// Patches with the same change are read once and decided together.

import { hash } from "../../base/hash";
import { plural } from "../../failure/visible";
import { tbCommand } from "../../host/package-manager";
import type { Patch, StoredPatch } from "../../pending/patch";
import type { Reporter } from "../reporter";
import { diffOf, statusOf } from "./view";

export type Group = [StoredPatch, ...StoredPatch[]];

type ChangedLines = [removed: string[], added: string[]];

/** So much of a change is enough to tell which others are like it. */
const MOST_COMPARED = 5000;

function changedLines(patch: Patch): ChangedLines {
  if (patch.format === "bytes") return [[patch.old ?? ""], [patch.new]];
  const { oldLines, newLines, changes } = diffOf(patch);
  return [
    changes.flatMap(({ oldStart, oldEnd }) => oldLines.slice(oldStart, oldEnd)),
    changes.flatMap(({ newStart, newEnd }) => newLines.slice(newStart, newEnd)),
  ];
}

/** Equal for patches that remove and add the same lines and carry the same warnings, whatever surrounds the lines. */
export function changeKey({ patch, file }: StoredPatch, lines = changedLines(patch)): string {
  if (patch.conflict) return `conflict ${file}`;
  const key = JSON.stringify([statusOf(patch), patch.format === "bytes", patch.notes ?? [], lines]);
  return key.length < 500 ? key : hash(key, 64);
}

/** The words that a change drops and brings; empty if it has none. It only orders groups, and never joins them. */
function wordsKey(lines: ChangedLines): string {
  const wordsIn = (side: string[]): Set<string> => new Set(side.join("\n").slice(0, MOST_COMPARED).match(/\w+/g));
  const [olds, news] = [wordsIn(lines[0]), wordsIn(lines[1])];
  const only = (words: Set<string>, others: Set<string>): string[] =>
    [...words].filter((word) => !others.has(word)).sort();
  return `${only(olds, news)} ${only(news, olds)}`.trimEnd();
}

/**
 * The patches by their `changeKey`. Groups that change the same words follow each other, and what touches most
 * snapshots comes first. Otherwise the order stays.
 */
export function groupByChange(patches: readonly StoredPatch[], reporter: Reporter): Map<string, Group> {
  const groups = new Map<string, Group>();
  const families = new Map<string, Array<[string, Group]>>();
  reporter.progress("comparing patches", (report) => {
    for (const [index, stored] of patches.entries()) {
      report(index, patches.length);
      const lines = changedLines(stored.patch);
      const key = changeKey(stored, lines);
      if (groups.get(key)?.push(stored)) continue;
      const group: Group = [stored];
      groups.set(key, group);
      const words = wordsKey(lines) || key;
      if (!families.get(words)?.push([key, group])) families.set(words, [[key, group]]);
    }
  });
  const size = (family: Array<[string, Group]>): number => family.reduce((sum, [, group]) => sum + group.length, 0);
  const ordered = [...families.values()].sort((a, b) => size(b) - size(a));
  return new Map(ordered.flatMap((family) => family.sort(([, a], [, b]) => b.length - a.length)));
}

export const sameChangeIn = (count: number): string => `the same change in ${plural(count, "snapshot")}`;

/** `212 patches with 13 different changes`, or just the patches if no two are alike. */
export function countGroups(groups: readonly Group[]): string {
  const count = groups.reduce((sum, group) => sum + group.length, 0);
  const patches = plural(count, "patch", "patches");
  return count === groups.length ? patches : `${patches} with ${plural(groups.length, "change", "different changes")}`;
}

export function acceptCommand(patches: readonly StoredPatch[]): string {
  return tbCommand(`accept ${patches.map(({ patch }) => patch.id).join(" ")}`);
}
