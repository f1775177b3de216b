// All that the snapshot assertions remember during a run.

import type { TestError } from "../../failure/test-error";
import { type Load, runState } from "../../host/run/state";
import type { CallSite } from "../../host/stack/call-site";
import type { Patch, PatchFormat } from "../../pending/patch";
import type { Caller } from "../stores/caller";
import type { Slot } from "../stores/slot";

export interface SeenAssertion {
  load: Load;
  site: CallSite;
  time: number;
  /** Absent if it matched what is stored, which then is its value. */
  value?: { text: string; format: PatchFormat };
  /** The patch that was saved for it. */
  patch?: Patch;
}

export const snapshotState = runState.part("snapshots", {
  /** The first assertion of each snapshot, by the key of its slot. */
  seenAssertions: new Map<string, SeenAssertion>(),
  /** The literals that passed and are not yet marked as seen. It is `null` once a file has needed them. */
  deferredPasses: new WeakMap<Load, Array<{ slot: Slot; time: number }> | null>(),
  /** The latest try of each snapshot that a poller has retried without a match so far. */
  lastTries: new Map<string, { error: TestError; patch: Patch | undefined }>(),
  /** The files whose waiting literals have been pointed out. */
  noticedCallers: new WeakSet<Caller>(),
  /** Whether it has been pointed out that this run overwrites snapshots on CI. */
  hasNoticedCI: false,
});
