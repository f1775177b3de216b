import { isLogging, logEvent } from "../host/run-log";
import type { Capture } from "./capture";
import type { Slot } from "./slot";

export type SnapshotStatus = "passed" | "new" | "changed" | "conflict";

/** Tells a listening `tb` about one assertion. */
export function logSnapshot(slot: Slot, capture: Capture, status: SnapshotStatus): void {
  if (!isLogging) return;
  const { key, name, target, caller } = slot;
  logEvent({ type: "snapshot", status, key, file: caller.file, name, target, format: capture.format });
}
