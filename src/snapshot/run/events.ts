// The events that snapshot assertions log for `tb`.

import { Refusal } from "../../base/refusal";
import type { Failure } from "../../failure/failure";
import { currentOrigin } from "../../host/run/loads";
import { isLogging, logEvent, purpose } from "../../host/run/log";
import type { Position } from "../../host/stack/source-map";
import { positionOfCall } from "../../inline/position";
import type { PatchFormat } from "../../pending/patch";
import type { RedactionAction } from "../../redact/rules";
import { sourceBase } from "../../targets/literal";
import type { Capture } from "../capture";
import { type TreeJson, treeToJson } from "../format/tree-json";
import { NamedSlot } from "../stores/named-slot";
import type { Slot, Stored } from "../stores/slot";
import { mismatchFailure } from "./failures";
import { idleSelectors } from "./idle-selectors";
import { patchesFor } from "./record";
import { digestOfValue } from "./settle";

export type SnapshotStatus = "passed" | "new" | "changed" | "conflict";

/** What `tb stabilize` needs to compare a value with those of other runs, and to find its call. */
export interface Sample {
  /** The tree after redaction, so that the log reveals no more than the snapshot would. */
  tree: TreeJson;
  format: PatchFormat;
  /** The rules that were in force, with the label of each `redact.numbered`. */
  rules: Array<{ selector: string; kind: RedactionAction["kind"]; label?: string }>;
  /** Identifies the running test file, since several test files can reach one call through a shared helper. */
  entry: string;
  /** The confirmed position of the call, or why it is unknown. Left out for a literal that passes. */
  confirmed?: { line: number; column: number; base: string; isUnnamed?: boolean } | { reason: string };
}

export interface SnapshotEvent {
  type: "snapshot";
  status: SnapshotStatus;
  kind: "named" | "plain" | "inline";
  /** Identifies the snapshot, so that all its assertions have the same key. */
  key: string;
  /** The file that holds the call. */
  file: string;
  name?: string;
  target?: string;
  /** `position` and `value` are left out for a passing assertion that is not sampled, to save time. */
  position?: Position;
  /** A hash of the value. */
  value?: string;
  /** The value of a difference, to show it in a conflict. A long one is left out. */
  text?: string;
  /** Whether a selector matched nothing, in which case the text may hold what it was meant to hide. */
  unmatched?: boolean;
  /** In a run that saves no patch, the failure that the assertion would have in an ordinary one. */
  failure?: Failure;
  /** The file of the patch that was saved, and the files of those that waited for the snapshot. */
  saves?: string;
  found?: string[];
  /** Set if a poller may try again. A later try or pass of this snapshot in the same thread replaces this event. */
  isTry?: true;
  sample?: Sample;
}

function confirmedCall(slot: Slot): Sample["confirmed"] {
  try {
    const { source, call } = slot.locate();
    return { ...positionOfCall(source, call), base: sourceBase(source), isUnnamed: slot.isUnnamed };
  } catch (error) {
    if (error instanceof Refusal) return { reason: error.message };
    throw error;
  }
}

function sampleOf(slot: Slot, capture: Capture, stored: Stored | undefined): Sample {
  return {
    tree: treeToJson(capture.tree),
    format: capture.format,
    rules: capture.rules.map(({ text, action }) => {
      const inner = action.kind === "keys" ? action.action : action;
      return { selector: text, kind: action.kind, label: inner.kind === "numbered" ? inner.label : undefined };
    }),
    entry: currentOrigin().entry,
    confirmed: stored || slot.target !== undefined ? confirmedCall(slot) : undefined,
  };
}

/** Whether `tb` has asked for a run that writes nothing. */
export const isObserved: boolean = purpose === "observe" || purpose === "sample";

const LONGEST_LOGGED = 65_536;

export const loggedValue = (text: string, format: PatchFormat): Pick<SnapshotEvent, "value" | "text"> => ({
  value: digestOfValue({ format, new: text }),
  text: text.length <= LONGEST_LOGGED && purpose === "record" ? text : undefined,
});

function eventOf(slot: Slot, status: SnapshotStatus): SnapshotEvent {
  const { key, name, target, caller } = slot;
  const kind = target === undefined ? "inline" : slot instanceof NamedSlot ? "named" : "plain";
  const found = !isObserved && slot.mayHavePatch() ? patchesFor(slot).map(({ file }) => file) : undefined;
  return { type: "snapshot", status, kind, key, file: caller.file, name, target, found };
}

function detailsOf(slot: Slot, capture: Capture, stored?: Stored): Partial<SnapshotEvent> {
  return {
    position: slot.site.position,
    ...loggedValue(capture.text, capture.format),
    unmatched: idleSelectors(capture, stored?.text ?? null).length > 0,
    sample: purpose === "sample" ? sampleOf(slot, capture, stored) : undefined,
    failure: stored && purpose === "observe" ? mismatchFailure(slot, capture, stored, undefined) : undefined,
  };
}

export function logMatch(slot: Slot, capture: Capture): void {
  const event = eventOf(slot, "passed");
  logEvent(purpose === "sample" ? { ...event, ...detailsOf(slot, capture) } : event);
}

/** Returns whether the difference was logged for `tb`. */
export function logDifference(
  slot: Slot,
  capture: Capture,
  stored: Stored,
  more: Pick<SnapshotEvent, "saves" | "isTry">,
): boolean {
  if (!isLogging) return false;
  const event = eventOf(slot, stored.text === null ? "new" : "changed");
  return logEvent({ ...event, ...detailsOf(slot, capture, stored), ...more });
}
