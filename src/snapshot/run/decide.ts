// Decides one assertion: pass, fail, or record, by the mode and by what the snapshot was given before in this run.

import type { Failure } from "../../failure/failure";
import { failureAt } from "../../failure/raise";
import { env } from "../../host/env";
import { isLogging } from "../../host/run/log";
import type { Boundary } from "../../host/stack/frames";
import type { Capture } from "../capture";
import { currentMode, type Mode, requestedMode } from "../settings/mode";
import type { Slot, Stored } from "../stores/slot";
import { isObserved, logSnapshot, observe } from "./events";
import {
  conflictFailure,
  mismatchFailure,
  notesOn,
  savedAsPatch,
  violationFailure,
  whyNothingWasSaved,
} from "./failures";
import { failTry, forgetTries, isTry } from "./polling";
import {
  type Conflict,
  noticeConflict,
  placeOf,
  retirePatches,
  rivalOf,
  savePatch,
  whyNotWritten,
  writeAtOnce,
} from "./record";
import { deferPass, firstSeen, isFromEarlierRun, markSeen } from "./seen-assertions";
import { type SeenAssertion, snapshotState } from "./state";

/** Throws if the assertion fails. A `trial` is a try of `eventually` that is not its last. */
export function decideSnapshot(slot: Slot, capture: Capture, boundary: Boundary, trial: boolean): void {
  if (capture.violations.length > 0) throw failureAt(boundary, violationFailure(slot, capture), slot.site);
  const stored = slot.compare(capture);
  if (stored === true) {
    pass(slot, capture);
    return;
  }
  if (trial) throw failureAt(boundary, mismatchFailure(slot, capture, stored, undefined), slot.site);
  if (isTry(boundary)) throw failTry(slot, capture, stored, boundary);
  const failure = isObserved ? observe(slot, capture, stored) : differ(slot, capture, stored, currentMode());
  if (failure !== undefined) throw failureAt(boundary, failure, slot.site);
}

const hasSameValue = ({ value }: SeenAssertion, { text, format }: Capture): boolean =>
  value?.text === text && value.format === format;

/** Marks the patch of an earlier value, so that it cannot be accepted. */
function markConflict(slot: Slot, first: SeenAssertion, { text }: Capture): void {
  if (first.patch === undefined || first.patch.conflict) return;
  first.patch = { ...first.patch, conflict: { value: text, at: placeOf(slot) } };
  slot.caller.recorder.save(first.patch);
}

/** What matches always passes. If its old patch cannot be cleared away, `tb` still checks that against the file. */
function pass(slot: Slot, capture: Capture): void {
  if (snapshotState.lastTries.size > 0) forgetTries(slot);
  if (isLogging) logSnapshot(slot, capture, "passed");
  if (isObserved) return;
  if (slot.target === undefined && slot.caller.recorder.isEmpty && deferPass(slot)) return;
  const first = firstSeen(slot);
  if (first === undefined && slot.caller.recorder.isEmpty) markSeen(slot);
  else if (first === undefined || first.value !== undefined) passAfter(first, slot, capture);
}

/** A pass of a snapshot that may have a patch, from this run or an earlier one. */
function passAfter(first: SeenAssertion | undefined, slot: Slot, capture: Capture): void {
  if (first !== undefined && hasSameValue(first, capture)) return;
  if (first !== undefined && !isFromEarlierRun(first, slot)) {
    if (first.patch && !first.patch.conflict) noticeConflict(slot);
    whyNotWritten(slot, () => markConflict(slot, first, capture));
    return;
  }
  markSeen(slot);
  const { recorder } = slot.caller;
  if (recorder.isEmpty || requestedMode(env) === "no") return;
  whyNotWritten(slot, () => {
    // Telling CI takes a package, which a pass with no patch must not load.
    if ((!first?.patch && slot.earlierPatches().length === 0) || currentMode() === "no") return;
    const own = first?.patch && recorder.predecessor(first.patch);
    if (own) recorder.remove(own);
    retirePatches(slot, capture.text);
  });
}

function differ(slot: Slot, capture: Capture, stored: Stored, mode: Mode): Failure | undefined {
  let first = firstSeen(slot);
  const firstValue = first?.value?.text ?? stored.text;
  if (first !== undefined && !hasSameValue(first, capture)) {
    if (firstValue !== null && !isFromEarlierRun(first, slot)) {
      return conflict(slot, capture, stored, mode, first, { value: firstValue, at: placeOf(first) });
    }
    first = undefined;
  }
  const seen = first ?? markSeen(slot, { text: capture.text, format: capture.format });
  if (seen.patch?.conflict) return conflict(slot, capture, stored, mode, seen, seen.patch.conflict);

  let rival: Conflict | undefined;
  const write = (): void => {
    const patch = { ...slot.patch(capture, stored), notes: notesOn(capture, stored) };
    rival = rivalOf(slot.caller, slot.caller.recorder.predecessor(patch), capture.text);
    if (rival !== undefined) return;
    if (mode === "always") writeAtOnce(slot, patch);
    else savePatch(slot, patch);
    if (mode !== "always" || slot.target === undefined || slot.isUnnamed) seen.patch = patch;
  };
  const obstacle = mode === "no" ? undefined : whyNotWritten(slot, write);
  if (rival !== undefined) return conflict(slot, capture, stored, mode, seen, rival);
  logSnapshot(slot, capture, stored.text === null ? "new" : "changed", { stored, patch: seen.patch });
  if (obstacle !== undefined) return mismatchFailure(slot, capture, stored, `no patch was saved: ${obstacle}`);
  if (mode === "pending" || mode === "always") return undefined;
  return mismatchFailure(slot, capture, stored, mode === "no" ? whyNothingWasSaved() : savedAsPatch());
}

function conflict(
  slot: Slot,
  capture: Capture,
  stored: Stored,
  mode: Mode,
  first: SeenAssertion,
  other: Conflict,
): Failure {
  logSnapshot(slot, capture, "conflict");
  const write = (): void => {
    if (first.patch === undefined) {
      first.patch = { ...slot.patch(capture, stored), notes: notesOn(capture, stored), conflict: other };
      savePatch(slot, first.patch);
    } else markConflict(slot, first, capture);
  };
  // The assertion fails whether or not the patch can be written.
  if (mode !== "no") whyNotWritten(slot, write);
  return conflictFailure(slot, capture, other);
}
