// What became of each snapshot in a run, and which of its patches can be accepted unread.

import { groupBy } from "../../base/group-by";
import { hash } from "../../base/hash";
import { sourcePath } from "../../pending/list";
import type { StoredPatch } from "../../pending/patch";
import type { RunnerSnapshot } from "../../runners/events";
import type { SnapshotStatus } from "../../snapshot/run/events";
import { comparePlaces } from "./logged-run";

export interface Result {
  status: SnapshotStatus;
  /** The first of its assertions that did not pass, if any did not. */
  event: RunnerSnapshot;
  /** The patch that this run saved for it, if that still holds the run's value. */
  stored?: StoredPatch;
}

/** One result for each snapshot, however often it was asserted. */
export function resultsOf(events: readonly RunnerSnapshot[], patches: readonly StoredPatch[]): Result[] {
  const byId = groupBy(patches, ({ patch }) => patch.id);
  const results = [...groupBy(events, ({ key }) => key).values()].map((all): Result => {
    const differing = all.filter(({ status }) => status !== "passed");
    const [event] = differing;
    if (event === undefined) return { status: "passed", event: all[0] };
    const stored = differing
      .flatMap(({ patch, file }) => byId.get(patch ?? "")?.filter((each) => sourcePath(each) === file) ?? [])
      .find(({ patch }) => hash(patch.new) === event.textHash);
    // An assertion that passes leaves no trace for other processes, so only here is it seen beside one that differs.
    const disagree = all.some(({ status, textHash }) => status !== event.status || textHash !== event.textHash);
    return { status: disagree || stored?.patch.conflict ? "conflict" : event.status, event, stored };
  });
  return results.sort((a, b) => comparePlaces(a.event, b.event));
}

/** Why a difference needs a person to look at it. */
export function whyHeldBack({ status, event, stored }: Result): string | undefined {
  if (status === "conflict") return "it was given different values in one run";
  if (stored === undefined) return event.obstacle ?? "this run left no patch for it in this package";
  return event.unmatched ? "a selector matched nothing, so it may hold what that was meant to hide" : undefined;
}
