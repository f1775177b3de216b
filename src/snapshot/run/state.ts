// All that the snapshot assertions remember during a run.

import type { TestError } from "../../failure/test-error";
import { type Load, runState } from "../../host/run/state";
import type { CallSite } from "../../host/stack/call-site";
import type { Slot } from "../stores/slot";

export interface SeenAssertion {
  load: Load;
  site: CallSite;
  time: number;
  /** The asserted value as the ledger compares it, and as text. Both are undefined if it matched the stored snapshot. */
  value?: string;
  text?: string;
  /** The file of the patch that was saved for it. */
  patchFile?: string;
}

export const snapshotState = runState.part("snapshots", {
  /** The first assertion of each snapshot, by the key of its slot. */
  seenAssertions: new Map<string, SeenAssertion>(),
  /** The literals that passed and are not yet marked as seen. It is `null` once a file has stopped deferring. */
  deferredPasses: new WeakMap<Load, Array<{ slot: Slot; time: number }> | null>(),
  /** The latest try of each snapshot that a poller has retried without a match so far. */
  lastTries: new Map<string, { error: TestError; saved: { file: string; text: string } | undefined }>(),
  /** The one-time notices that have been printed. */
  notices: new Set<string>(),
});
