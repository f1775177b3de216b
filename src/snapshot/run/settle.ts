// Connects the ledger to the pending folder: it describes patches to the ledger, and carries out its verdict.
// Assertions, the runners' hooks and `tb` all use it.

import { hash } from "../../base/hash";
import { unlessRefused } from "../../base/refusal";
import { removeFile } from "../../host/files";
import { isSameRun, type RunOrigin } from "../../host/run/loads";
import type { WaitingPatch } from "../../ledger/verdict";
import {
  judge,
  type LedgerInput,
  type LedgerVerdict,
  type Observation,
  rivalOf,
  type SnapshotOutcome,
} from "../../ledger/verdict";
import { isPatchUnchanged, writePatch } from "../../pending/folder";
import type { Patch, StoredPatch } from "../../pending/patch";
import { digestOf } from "../../pending/patch-bytes";

export type Conflict = NonNullable<Patch["conflict"]>;

/** An assertion as the ledger sees it, with what is needed to show a conflict. */
export interface Sighting extends Observation {
  /** The value itself, to show it in a conflict. */
  text?: string;
}

/** A patch as the ledger sees it, with the patch itself. */
export interface Waiting extends WaitingPatch {
  stored: StoredPatch;
}

/** The ledger compares this hash, so that a run's log need not hold whole values. */
export function digestOfValue(proposal: Pick<Patch, "format" | "new">): string {
  const { format } = proposal;
  return `${format} ${format === "bytes" ? digestOf(proposal as Patch, "new")?.hash : hash(proposal.new, 32)}`;
}

export function waitingOf(stored: StoredPatch, run = stored.patch.origin?.run): Waiting {
  const { patch, file } = stored;
  const at = `${patch.source}:${patch.line} in another test file${patch.runner ? " or project" : ""}`;
  const isConflict = patch.conflict !== undefined;
  return { stored, file, run, tester: patch.origin?.entry, value: digestOfValue(patch), at, isConflict };
}

const [THIS_RUN, EARLIER_RUN] = ["this run", "an earlier run"];

/**
 * Asks the ledger in a run without `tb`, which has no id. The ledger gets only this process's assertions and their
 * waiting patches. `ownFile` is a patch that this same test file has saved.
 */
export function judgeInProcess<S extends Sighting>(
  input: Omit<LedgerInput<S, StoredPatch>, "run">,
  origin: () => RunOrigin,
  ownFile?: string,
): LedgerVerdict<S, Waiting> {
  const isOfThisRun = (stored: StoredPatch): boolean =>
    stored.file === ownFile || isSameRun(stored.patch.origin, origin(), stored);
  const patches = input.patches.map((stored) => waitingOf(stored, isOfThisRun(stored) ? THIS_RUN : EARLIER_RUN));
  return judge({ ...input, run: THIS_RUN, patches });
}

function conflictWith(rival: Sighting | Waiting, old: string | null): Conflict {
  if ("stored" in rival) return { value: rival.stored.patch.new, at: rival.at };
  return { value: rival.value === undefined ? (old ?? "") : (rival.text ?? "(too long to keep)"), at: rival.at };
}

/** Returns another value that the snapshot was given beside `value`, if there is one. `old` is its stored text. */
export function conflictIn(
  outcome: SnapshotOutcome<Sighting, Waiting>,
  value: Sighting["value"],
  old: string | null,
): Conflict | undefined {
  const rival = rivalOf(outcome, value);
  return rival ? conflictWith(rival, old) : outcome.patches[0]?.stored.patch.conflict;
}

/** Like `removePatch`, this does nothing if another process has replaced the patch since it was read. */
export function replacePatch(stored: StoredPatch, patch: Patch): void {
  if (isPatchUnchanged(stored)) writePatch(stored.file, patch, stored.root);
}

export function removePatch(stored: StoredPatch): void {
  if (isPatchUnchanged(stored)) removeFile(stored.file);
}

export function markConflicts({ conflicts }: LedgerVerdict<Sighting, Waiting>): void {
  for (const { patch, rival } of conflicts) {
    const { stored } = patch;
    replacePatch(stored, { ...stored.patch, conflict: conflictWith(rival, stored.patch.old) });
  }
}

export function carryOut(verdict: LedgerVerdict<Sighting, Waiting>): void {
  markConflicts(verdict);
  // A patch that cannot be removed does no harm, since accepting checks it against its file.
  for (const { stored } of verdict.retired) unlessRefused(() => removePatch(stored));
}
