// `tb test`: one run that collects every difference.

import { decide } from "../../inbox/pending/decide";
import { PendingInbox } from "../../inbox/pending/pending-inbox";
import { selectChanges } from "../../inbox/select";
import { Journal } from "../../journal/journal";
import type { StoredPatch } from "../../pending/patch";
import type { Listing } from "../../targets/list";
import { isCallGone, statesOf } from "../../targets/target-of";
import { hasSnapshots } from "./has-snapshots";
import type { Run } from "./logged-run";
import { type Result, resultsOf, whyHeldBack } from "./results";
import type { TestRequest } from "./test-command";

export interface Difference extends Result {
  accepted?: boolean;
  /** Why `--accept` did not take it. */
  reason?: string;
}

export interface Summary extends Listing {
  run: Run;
  passed: number;
  differences: Difference[];
  /** The patches that wait now, and how many of them this run did not make. */
  pending: number;
  earlier: number;
  /** The patches of earlier runs that were dropped, since their calls are gone. */
  dropped: StoredPatch[];
  /** The project has snapshots, but no assertion reported, so the run proves nothing about them. */
  isUnchecked: boolean;
}

/** Accepts the differences that need no reading, and notes on each of the others why it stays. */
function acceptSafe({ root, reporter }: TestRequest, run: Run, differences: readonly Difference[]): void {
  const safe = new Map<StoredPatch, Difference[]>();
  for (const difference of differences) {
    // A value from a run that failed may be the very fault.
    difference.reason = whyHeldBack(difference) ?? (run.code === 0 ? undefined : "the tests failed");
    const { stored, reason } = difference;
    if (stored && reason === undefined) safe.set(stored, [...(safe.get(stored) ?? []), difference]);
  }
  const outcomes = reporter.progress("accepting", (onProgress) =>
    decide("accept", [...safe.keys()], { journal: new Journal(root, "accept"), onProgress }),
  );
  for (const warning of new Set(outcomes.flatMap(({ warning }) => warning ?? []))) reporter.warn(warning);
  for (const { stored, status, reason = "its patch is gone" } of outcomes) {
    for (const each of safe.get(stored) ?? [])
      Object.assign(each, status === "accepted" ? { accepted: true } : { reason });
  }
}

/** Sets a run's differences beside the patches that wait, and with `accept` applies those that are safe. */
export function collect(request: TestRequest, run: Run, { accept = false, check = false }): Summary {
  const { changes, skipped } = selectChanges(new PendingInbox(request.root), [], request.reporter);
  const listed = changes.map(({ stored }) => stored);
  const saved = new Set(run.snapshots.map(({ patch }) => patch));
  const stale = listed.filter((stored) => !saved.has(stored.patch.id) && isCallGone(stored));
  const outcomes = decide("reject", stale, { journal: new Journal(request.root, "reject"), dryRun: check });
  const dropped = new Set(outcomes.flatMap(({ status, stored }) => (status === "refused" ? [] : stored)));
  const patches = listed.filter((stored) => !dropped.has(stored));
  const results = resultsOf(run.snapshots, patches);
  const differences: Difference[] = results.filter(({ status }) => status !== "passed");
  if (accept) acceptSafe(request, run, differences);
  const pending =
    patches.length - new Set(differences.flatMap(({ accepted, stored }) => (accepted ? stored : []))).size;
  const earlier = patches.filter(({ patch }) => !saved.has(patch.id) && !patch.conflict).length;
  const isUnchecked = run.snapshots.length === 0 && run.mayHideAssertions && hasSnapshots(request.root);
  return {
    run,
    patches,
    skipped,
    passed: results.length - differences.length,
    differences,
    pending,
    earlier,
    dropped: check ? [] : [...dropped],
    isUnchecked,
  };
}

/** The assertions let every difference pass, so one that was rejected or never had a patch must fail the command. */
export function stillDiffers({ differences }: Summary, { reviewed }: { reviewed: boolean }): boolean {
  const left = differences.filter(({ accepted }) => !accepted);
  const patches = left.flatMap(({ status, stored }) => (reviewed && status !== "conflict" && stored) || []);
  // A patch that is gone may as well have been rejected, so the files tell.
  return patches.length < left.length || statesOf(patches).some((state) => state !== "applied");
}
