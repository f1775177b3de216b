// Accepts and rejects patches. It holds the lock meanwhile, and refuses a patch that has changed since it was listed.

import { groupBy } from "../base/group-by";
import { path } from "../host/builtins";
import { statOf } from "../host/files";
import { displayPath } from "../host/project";
import type { Journal } from "../journal/journal";
import { isPatchUnchanged } from "../pending/folder";
import { sourcePath, targetPath } from "../pending/locations";
import { withLocks } from "../pending/lock";
import type { StoredPatch } from "../pending/patch";
import { keepInMemory } from "../pending/patch-bytes";
import { editsSource, isCallGone, targetOf } from "./target-of";
import { describeFileError, writeAll } from "./write";

export interface PatchOutcome {
  stored: StoredPatch;
  /** `gone`: another `tb` or a test run removed the patch first. */
  status: "accepted" | "rejected" | "refused" | "gone";
  /** Why the patch was refused. It then stays pending. */
  reason?: string;
  /** What the user should know about an accepted patch, such as a formatter that failed. */
  warning?: string;
}

export interface DecideOptions {
  journal: Journal;
  dryRun?: boolean;
  onProgress?(done: number, total: number): void;
}

const refused = (stored: StoredPatch, reason: string): PatchOutcome => ({ stored, status: "refused", reason });

/** Patches with the same main file are decided in one write, and undone together. */
const mainFile = (stored: StoredPatch): string => (editsSource(stored) ? sourcePath(stored) : targetPath(stored));

/** Returns undefined if the patch is still as it was listed. */
function outcomeIfReplaced(stored: StoredPatch): PatchOutcome | undefined {
  try {
    if (isPatchUnchanged(stored)) return undefined;
    return statOf(stored.file)
      ? refused(stored, "a test run has replaced it: look at it again")
      : { stored, status: "gone" };
  } catch (error) {
    return refused(stored, describeFileError(stored.file, error));
  }
}

/** Calls `decide` under the lock for each main file in turn, with those of its patches that have not been replaced. */
function byMainFile(
  patches: readonly StoredPatch[],
  { dryRun, onProgress }: DecideOptions,
  decide: (patches: StoredPatch[], file: string) => PatchOutcome[],
): PatchOutcome[] {
  const outcomes = new Map<StoredPatch, PatchOutcome | undefined>();
  withLocks(dryRun ? [] : patches.map(({ file }) => path.dirname(file)), () => {
    for (const [file, group] of groupBy(patches, mainFile)) {
      onProgress?.(outcomes.size, patches.length);
      // This is checked as late as possible: in watch mode each write starts a run, and a run takes no lock.
      for (const stored of group) outcomes.set(stored, outcomeIfReplaced(stored));
      const fresh = group.filter((stored) => outcomes.get(stored) === undefined);
      for (const outcome of decide(fresh, file)) outcomes.set(outcome.stored, outcome);
    }
  });
  return patches.map((stored) => outcomes.get(stored) as PatchOutcome);
}

/** Removes the files of decided patches. Accepted ones are undone together with `group`, and rejected ones alone. */
function remove(patches: StoredPatch[], { journal, dryRun }: DecideOptions, group?: string): PatchOutcome[] {
  let errors = new Map<string, unknown>();
  try {
    const files = dryRun ? [] : patches.map((stored) => ({ file: stored.file, bytes: keepInMemory(stored) }));
    errors = journal.removeAll(files, group);
  } catch (error) {
    errors = new Map(patches.map(({ file }) => [file, error]));
  }
  return patches.map((stored): PatchOutcome => {
    if (!errors.has(stored.file)) return { stored, status: group ? "accepted" : "rejected" };
    const reason = `cannot remove ${describeFileError(stored.file, errors.get(stored.file))}`;
    return refused(stored, group ? `it is applied, but tb ${reason}` : reason);
  });
}

export function rejectPatches(patches: readonly StoredPatch[], options: DecideOptions): PatchOutcome[] {
  return byMainFile(patches, options, (group) => remove(group, options));
}

/** Why a patch must not be accepted, whatever its target holds. */
function whyNotAcceptable(stored: StoredPatch): string | undefined {
  const { conflict } = stored.patch;
  if (conflict)
    return `it was also given another value in the same run, at ${conflict.at}: mend the test and run it again`;
  // A patch that edits source needs no check here, since its write has to find the call anyway.
  if (editsSource(stored) || !isCallGone(stored)) return undefined;
  const reason = statOf(sourcePath(stored))
    ? "its test or its call was renamed or removed since the run: reject the patch and run the tests again"
    : `its test file ${displayPath(sourcePath(stored))} no longer exists: reject the patch`;
  return `${displayPath(targetPath(stored))}: ${reason}`;
}

/** Applies each patch that is still right. The others stay, with a reason. A patch is removed only after its write. */
export function acceptPatches(patches: readonly StoredPatch[], options: DecideOptions): PatchOutcome[] {
  return byMainFile(patches, options, (group, file) => {
    const reasons = new Map(group.map((stored) => [stored, whyNotAcceptable(stored)]));
    const fit = group.filter((stored) => reasons.get(stored) === undefined);
    const plans = fit.map((stored) => targetOf(stored).writes);
    for (const [index, { reason }] of writeAll(plans, { ...options, group: file }).entries()) {
      reasons.set(fit[index] as StoredPatch, reason);
    }
    const refusals = [...reasons].flatMap(([stored, reason]) => (reason === undefined ? [] : refused(stored, reason)));
    const applied = fit.filter((stored) => reasons.get(stored) === undefined);
    return [...refusals, ...remove(applied, options, file)];
  });
}
