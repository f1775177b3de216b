// Finds the unused snapshots that `tb test` reports.

import { memoized } from "../../base/memoized";
import { unlessRefused } from "../../base/refusal";
import { quickRead } from "../../host/files";
import type { StoredPatch } from "../../pending/patch";
import type { RunnerFileEvent } from "../../runners/events";
import type { SnapshotUsage } from "../../snapshot/usage/usage";
import { isQuotedIn } from "../../targets/own-calls";
import { targetOf } from "../../targets/target-of";
import type { Run } from "./logged-run";
import { baselinesOf, failingSnapFiles, type ObsoleteEntries } from "./unused";

/** Snapshots that this run's renames and moves will remove are left out of all fields. */
export interface Leftovers {
  obsolete: ObsoleteEntries[];
  /** The `.snap` files for whose unused entries the runner would have failed. */
  failing: RunnerFileEvent[];
  /** How many snapshot files and baselines are proven unused. */
  unusedFiles: number;
}

/** Returns a test of whether accepting one of the patches removes an entry, or without a key a whole file. */
function removalsOf(patches: readonly StoredPatch[]): (file: string, key?: string) => boolean {
  const origins = patches.flatMap((stored) => targetOf(stored).from ?? []);
  const removed = new Set(origins.flatMap(({ file, name }) => [file, `${file}\0${name}`]));
  return (file, key) => removed.has(key === undefined ? file : `${file}\0${key}`);
}

export function withoutRemoved(
  obsolete: readonly ObsoleteEntries[],
  patches: readonly StoredPatch[],
): ObsoleteEntries[] {
  const removes = removalsOf(patches);
  return obsolete
    .map((each) => ({ ...each, keys: each.keys.filter((key) => !removes(each.file, key)) }))
    .filter(({ keys }) => keys.length > 0);
}

function unusedFilesOf(usage: SnapshotUsage): string[] {
  const textOfTest = memoized((file) => quickRead(file) ?? "");
  const isUnused = (file: string): boolean => {
    const stored = usage.read(file);
    const { source, snapshot } = stored;
    // After a filtered run nearly every file is unseen. Finding its name in its test file saves parsing the whole
    // project.
    if (source && !usage.hasAsserted(source) && isQuotedIn(textOfTest(source), snapshot.name)) return false;
    return usage.usageOf(stored).isUnused;
  };
  return usage.unseenFiles().filter((file) => unlessRefused(() => isUnused(file)));
}

/** Call this before any of the run's `patches` is accepted. */
export function leftoversOf(
  run: Run,
  obsolete: readonly ObsoleteEntries[],
  patches: readonly StoredPatch[],
  usage: SnapshotUsage,
): Leftovers {
  const removes = removalsOf(patches);
  return {
    obsolete: withoutRemoved(obsolete, patches),
    failing: failingSnapFiles(run, removes),
    unusedFiles: unusedFilesOf(usage).filter((file) => !removes(file)).length + baselinesOf(run).unused.length,
  };
}
