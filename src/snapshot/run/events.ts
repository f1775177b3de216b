// What a listening `tb` is told about each snapshot assertion.

import { hash } from "../../base/hash";
import { Refusal } from "../../base/refusal";
import type { Failure } from "../../failure/failure";
import { currentOrigin } from "../../host/run/loads";
import { isLogging, logEvent, purpose } from "../../host/run/log";
import type { Position } from "../../host/stack/source-map";
import { positionOfCall } from "../../inline/position";
import type { Patch, PatchFormat } from "../../pending/patch";
import type { Action } from "../../redact/rules";
import { sourceBase } from "../../targets/literal";
import { type Capture, unmatchedRules } from "../capture";
import { type TreeJson, treeToJson } from "../format/tree-json";
import { NamedSlot } from "../stores/named-slot";
import type { Slot, Stored } from "../stores/slot";
import { mismatchFailure } from "./failures";

export type SnapshotStatus = "passed" | "new" | "changed" | "conflict";

/** What `tb stabilize` needs to compare a value with those of other runs, and to find its call. */
export interface Sample {
  /** After redaction, so that the log holds no more than the snapshot would. */
  tree: TreeJson;
  format: PatchFormat;
  /** The rules that were in force, with the label of each that numbers. */
  rules: Array<{ selector: string; kind: Action["kind"]; label?: string }>;
  /** Tells apart the test files that share one call. */
  entry: string;
  /** Where its call is confirmed to be, or why that is unknown. A literal that passes is not looked for. */
  confirmed?: { line: number; column: number; base: string; isUnnamed?: boolean } | { reason: string };
}

export interface SnapshotEvent {
  type: "snapshot";
  status: SnapshotStatus;
  kind: "named" | "plain" | "inline";
  /** Equal for two assertions of the same snapshot. */
  key: string;
  /** The file that holds the call. */
  file: string;
  name?: string;
  target?: string;
  /** These two are left out where they only cost time: for a passing assertion that is not sampled. */
  position?: Position;
  textHash?: string;
  /** One of the call's own selectors matched nothing. */
  unmatched?: boolean;
  /** In a run that saves no patch, the failure that the assertion would have in an ordinary one. */
  failure?: Failure;
  /** The id of the patch that was saved. */
  patch?: string;
  /** A poller may try again. A later try or pass of this snapshot in the same thread takes the place of this one. */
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

/** Tells a listening `tb` about one assertion, and gives whether it was told. */
export function logSnapshot(
  slot: Slot,
  capture: Capture,
  status: SnapshotStatus,
  { stored, patch, isTry }: { stored?: Stored; patch?: Patch; isTry?: true } = {},
): boolean {
  if (!isLogging) return false;
  const { key, name, target, caller } = slot;
  const kind = target === undefined ? "inline" : slot instanceof NamedSlot ? "named" : "plain";
  const event: SnapshotEvent = { type: "snapshot", status, kind, key, file: caller.file, name, target, isTry };
  if (status !== "passed" || purpose === "sample") {
    const unmatched = unmatchedRules(capture).length > 0;
    Object.assign(event, { position: slot.site.position, textHash: hash(capture.text), patch: patch?.id, unmatched });
  }
  if (purpose === "sample") event.sample = sampleOf(slot, capture, stored);
  else if (stored && purpose === "observe") event.failure = mismatchFailure(slot, capture, stored, undefined);
  return logEvent(event);
}

/** Whether `tb` has asked for a run that writes nothing. It holds whatever the test script makes of UPDATE_SNAPSHOTS. */
export const isObserved: boolean = purpose === "observe" || purpose === "sample";

/** Decides an assertion of such a run. A difference passes, so that the test goes on, but only once `tb` knows of it. */
export function observe(slot: Slot, capture: Capture, stored: Stored): Failure | undefined {
  if (logSnapshot(slot, capture, stored.text === null ? "new" : "changed", { stored })) return undefined;
  return mismatchFailure(
    slot,
    capture,
    stored,
    "tb could not be told of this: its folder TB_RUN_DIR cannot be written",
  );
}
