// Passes a whole run to the ledger, and carries out its verdict on each snapshot and patch.

import { unlessRefused } from "../../base/refusal";
import { path } from "../../host/builtins";
import { displayPath } from "../../host/project";
import { judge, type LedgerVerdict } from "../../ledger/verdict";
import type { StoredPatch } from "../../pending/patch";
import { readPatch } from "../../pending/patch-bytes";
import { hasFinished, type RunnerSnapshot } from "../../runners/events";
import type { SnapshotStatus } from "../../snapshot/run/events";
import { carryOut, markConflicts, type Sighting, type Waiting, waitingOf } from "../../snapshot/run/settle";
import { comparePlaces, type Run } from "./logged-run";

export interface SnapshotResult {
  status: SnapshotStatus;
  /** One of its assertions. If any did not pass, it is one of those. */
  event: RunnerSnapshot;
  /** The patch that this run saved for it. */
  stored?: StoredPatch;
}

interface Logged extends Sighting {
  event: RunnerSnapshot;
}

function loggedOf(event: RunnerSnapshot): Logged {
  const { key, value, text, saves, found, attempt, file, position, test, project } = event;
  const at = [displayPath(file), position && `:${position.line}`, test && ` in "${test}"`];
  // Jest's projects have a hash for a name.
  if (project && !/^[\da-f]{32}$/.test(project)) at.push(` of project ${project}`);
  // A passing assertion logs no position, so the place alone would say too little.
  if (value === undefined) at.push(", where it matched the stored one");
  return { event, snapshot: key, value, text, saves, found, attempt, at: at.filter(Boolean).join("") };
}

function judgeRun({ id, snapshots, reports }: Run): LedgerVerdict<Logged, Waiting> {
  const observations = snapshots.map(loggedOf);
  // The command can reach packages outside the one that `tb` runs in, so the patches are read by the paths in the log.
  const named = [
    ...snapshots.flatMap(({ saves = [], found = [] }) => found.concat(saves)),
    ...reports.flatMap(({ waiting }) => waiting),
  ];
  const read = (file: string): Waiting | undefined => {
    const stored = readPatch(file, path.dirname(path.dirname(file)));
    return stored && waitingOf(stored);
  };
  return judge({
    run: id,
    observations,
    patches: [...new Set(named)].flatMap((file) => unlessRefused(() => read(file)) ?? []),
    finished: reports.filter(hasFinished).map(({ tester }) => tester),
    attempts: reports.flatMap(({ attempt }) => attempt ?? []),
  });
}

/** After Ctrl-C nothing is retired, but the patches that are known to be conflicts must not be accepted later. */
export function settleStoppedRun(run: Run): void {
  markConflicts(judgeRun(run));
}

/** Returns one result for each snapshot, however often it was asserted. */
export function settleRun(run: Run): SnapshotResult[] {
  const verdict = judgeRun(run);
  carryOut(verdict);
  const results = verdict.outcomes.map(({ status, observations, patches }): SnapshotResult => {
    const { event } = observations.find(({ saves }) => saves) ?? observations[0];
    const unmatched = observations.some((each) => each.event.unmatched);
    return {
      status: status === "conflict" ? status : event.status,
      event: { ...event, unmatched },
      stored: patches[0]?.stored,
    };
  });
  return results.sort((a, b) => comparePlaces(a.event, b.event));
}

/** Why a difference needs a person to look at it. */
export function whyHeldBack({ status, event, stored }: SnapshotResult): string | undefined {
  if (status === "conflict") return "it was given different values in one run";
  if (stored === undefined) return event.obstacle ?? "this run left no patch for it in this package";
  return event.unmatched ? "a selector matched nothing, so it may hold what that was meant to hide" : undefined;
}
