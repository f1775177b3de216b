// `tb test`: one run that collects every difference.

import { changeOfPatch } from "../../inbox/pending/change-of-patch";
import { decide } from "../../inbox/pending/decide";
import { PendingInbox } from "../../inbox/pending/pending-inbox";
import { selectChanges } from "../../inbox/select";
import { Journal } from "../../journal/journal";
import type { StoredPatch } from "../../pending/patch";
import type { PatchListing } from "../../targets/list";
import { isCallGone, statesOf } from "../../targets/target-of";
import { hasSnapshots } from "./has-snapshots";
import { type Leftovers, leftoversOf, withoutRemoved } from "./leftovers";
import type { Run } from "./logged-run";
import { pairRenamed } from "./renames";
import { type SnapshotResult, settleRun, whyHeldBack } from "./results";
import type { TestRequest } from "./test-command";
import { type ObsoleteEntries, obsoleteEntries, usageIn } from "./unused";

export interface RunDifference extends SnapshotResult {
  accepted?: boolean;
  /** Why `--accept` did not take it. */
  reason?: string;
}

export interface Summary extends PatchListing {
  run: Run;
  passed: number;
  differences: RunDifference[];
  /** The patches that wait now, and how many of them this run did not make. */
  pending: number;
  earlier: number;
  /** The patches of earlier runs that were dropped, since their calls are gone. */
  dropped: StoredPatch[];
  /** The entries that are proven unused and are still in their files. */
  obsolete: ObsoleteEntries[];
  leftovers: Leftovers;
  /** The project has snapshots, but no assertion reported, so the run proves nothing about them. */
  isUnchecked: boolean;
}

/** Accepts the differences that need no review, and gives each of the others the reason why it stays. */
function acceptSafe({ root, reporter }: TestRequest, run: Run, differences: readonly RunDifference[]): void {
  const safe = new Map<StoredPatch, RunDifference>();
  for (const difference of differences) {
    // If the tests failed, the new value may be the result of the bug.
    difference.reason = whyHeldBack(difference) ?? (run.code === 0 ? undefined : "the tests failed");
    const { stored, reason } = difference;
    if (stored && reason === undefined) safe.set(stored, difference);
  }
  const outcomes = reporter.progress("accepting", (onProgress) =>
    decide("accept", [...safe.keys()], { journal: new Journal(root, "accept"), onProgress }),
  );
  for (const warning of new Set(outcomes.flatMap(({ warning }) => warning ?? []))) reporter.warn(warning);
  for (const { stored, status, reason = "its patch is gone" } of outcomes) {
    Object.assign(safe.get(stored) as RunDifference, status === "accepted" ? { accepted: true } : { reason });
  }
}

/** The patches that wait, without those of earlier runs whose calls are gone. */
function listWaiting(
  { root, reporter }: TestRequest,
  run: Run,
  dryRun: boolean,
): PatchListing & { dropped: StoredPatch[] } {
  const { changes, skipped } = selectChanges(new PendingInbox(root), [], reporter);
  const listed = changes.map(({ stored }) => stored);
  const stale = listed.filter((stored) => stored.patch.origin?.run !== run.id && isCallGone(stored));
  const outcomes = decide("reject", stale, { journal: new Journal(root, "reject"), dryRun });
  const dropped = new Set(outcomes.flatMap(({ status, stored }) => (status === "refused" ? [] : stored)));
  return { patches: listed.filter((stored) => !dropped.has(stored)), skipped, dropped: dryRun ? [] : [...dropped] };
}

/** A difference with its patch as that is listed now. A rename or a move may have changed it since the run. */
function withListed(result: SnapshotResult, listed: ReadonlyMap<string, StoredPatch>): RunDifference {
  const stored = result.stored && listed.get(result.stored.file);
  if (stored === undefined) return { ...result, stored };
  const { status } = changeOfPatch(stored);
  return {
    ...result,
    stored,
    status: result.status === "conflict" ? "conflict" : status === "new" || status === "conflict" ? status : "changed",
  };
}

/** Settles a run's patches, and with `accept` applies those that are safe. */
export function collect(request: TestRequest, run: Run, { accept = false, check = false }): Summary {
  const results = settleRun(run);
  const usage = usageIn(request, run);
  const obsolete = obsoleteEntries(run, usage);
  pairRenamed(results, obsolete, usage);
  const { patches, skipped, dropped } = listWaiting(request, run, check);
  const ofThisRun = patches.filter(({ patch }) => patch.origin?.run === run.id);
  const listed = new Map(ofThisRun.map((stored) => [stored.file, stored]));
  const differences = results.flatMap((result) => (result.status === "passed" ? [] : withListed(result, listed)));
  const leftovers = leftoversOf(run, obsolete, ofThisRun, usage);
  if (accept) acceptSafe(request, run, differences);
  const accepted = differences.flatMap(({ accepted, stored }) => (accepted && stored) || []);
  return {
    run,
    patches,
    skipped,
    passed: results.length - differences.length,
    differences,
    pending: patches.length - accepted.length,
    earlier: patches.length - ofThisRun.length,
    dropped,
    obsolete: withoutRemoved(obsolete, accepted),
    leftovers,
    isUnchecked: run.snapshots.length === 0 && run.mayHideAssertions && hasSnapshots(request.root),
  };
}

/**
 * Whether any difference is left. The assertions let them all pass, so one that was rejected or had no patch must fail
 * the command.
 */
export function stillDiffers({ differences }: Summary, { reviewed }: { reviewed: boolean }): boolean {
  const left = differences.filter(({ accepted }) => !accepted);
  const patches = left.flatMap(({ status, stored }) => (reviewed && status !== "conflict" && stored) || []);
  // A missing patch may have been rejected, so we check what the files hold.
  return patches.length < left.length || statesOf(patches).some((state) => state !== "applied");
}
