import { groupBy } from "../base/group-by";
import { path } from "../host/builtins";
import { readBytes } from "../host/files";
import { withLocks } from "../pending/lock";
import type { StoredPatch } from "../pending/patch";
import { explain, type FileContent, mainFile, PatchWriter, type WriteOptions } from "./writer";

export interface PatchOutcome {
  stored: StoredPatch;
  /** `gone`: another `tb` or a test run removed the patch first. */
  status: "accepted" | "rejected" | "refused" | "gone";
  /** Why it was refused. The patch then stays. */
  reason?: string;
  /** What went wrong after it was accepted, as with a formatter that failed. */
  warning?: string;
}

export interface DecideOptions extends WriteOptions {
  onProgress?(done: number, total: number): void;
}

/** What becomes of a patch that is no longer as it was listed. */
function outcomeIfStale(stored: StoredPatch): PatchOutcome | undefined {
  try {
    const bytes = readBytes(stored.file);
    if (bytes === undefined) return { stored, status: "gone" };
    if (bytes.equals(stored.bytes)) return undefined;
    return { stored, status: "refused", reason: "a test run has replaced it: look at it again" };
  } catch (error) {
    return { stored, status: "refused", reason: explain(stored.file, error) };
  }
}

/** Calls `decide` for the patches of each target file in turn, under the lock, if they are still as they were listed. */
function byTarget(
  patches: readonly StoredPatch[],
  { dryRun, onProgress }: DecideOptions,
  decide: (target: string, patches: StoredPatch[]) => PatchOutcome[],
): PatchOutcome[] {
  const outcomes = new Map<StoredPatch, PatchOutcome | undefined>();
  const targets = groupBy(patches, mainFile);
  withLocks(dryRun ? [] : patches.map(({ file }) => path.dirname(file)), () => {
    for (const [target, group] of targets) {
      onProgress?.(outcomes.size, patches.length);
      // As late as can be: in watch mode each write starts a run, and a run takes no lock.
      for (const stored of group) outcomes.set(stored, outcomeIfStale(stored));
      const fresh = group.filter((stored) => outcomes.get(stored) === undefined);
      for (const outcome of decide(target, fresh)) outcomes.set(outcome.stored, outcome);
    }
  });
  return patches.map((stored) => outcomes.get(stored) as PatchOutcome);
}

/** Removes the files of patches that are decided. */
function drop(
  patches: StoredPatch[],
  status: "accepted" | "rejected",
  { journal, dryRun }: DecideOptions,
): PatchOutcome[] {
  const [first] = patches;
  let errors = new Map<string, unknown>();
  try {
    // A rejected patch comes back whatever has happened to its target.
    if (first && !dryRun) errors = journal.removeAll(patches, status === "accepted" ? mainFile(first) : undefined);
  } catch (error) {
    errors = new Map(patches.map(({ file }) => [file, error]));
  }
  return patches.map((stored): PatchOutcome => {
    if (!errors.has(stored.file)) return { stored, status };
    const reason = `cannot remove ${explain(stored.file, errors.get(stored.file))}`;
    return { stored, status: "refused", reason: status === "accepted" ? `it is applied, but tb ${reason}` : reason };
  });
}

export function rejectPatches(patches: readonly StoredPatch[], options: DecideOptions): PatchOutcome[] {
  return byTarget(patches, options, (_target, group) => drop(group, "rejected", options));
}

/** Applies each patch that is still right. The others stay, with a reason. A patch goes only after its write. */
export function acceptPatches(
  patches: readonly StoredPatch[],
  options: DecideOptions,
  content: FileContent,
): PatchOutcome[] {
  return byTarget(patches, options, (target, group) => {
    const reasons = new PatchWriter(options, content).apply(target, group);
    const refused = group.flatMap((stored): PatchOutcome[] => {
      const reason = reasons.get(stored.patch);
      return reason === undefined ? [] : [{ stored, status: "refused", reason }];
    });
    const applied = group.filter(({ patch }) => !reasons.has(patch));
    return [...refused, ...drop(applied, "accepted", options)];
  });
}
