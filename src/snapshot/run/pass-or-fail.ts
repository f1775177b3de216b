// Decides whether one assertion passes or fails, by the mode and by what could be recorded.

import type { Failure } from "../../failure/failure";
import { failureAt } from "../../failure/raise";
import { dismiss } from "../../failure/test-error";
import { isCheck, isLogging, purpose } from "../../host/run/log";
import { hookedTest } from "../../host/run/runner";
import type { Boundary } from "../../host/stack/frames";
import type { Capture } from "../capture";
import { currentMode } from "../settings/mode";
import type { Slot, Stored } from "../stores/slot";
import { isObserved, logDifference, logMatch } from "./events";
import { conflictFailure, mismatchFailure, savedAsPatch, violationFailure, whyNothingWasSaved } from "./failures";
import { failTry, forgetTries, isTry } from "./polling";
import { recordDifference, recordMatch } from "./record";
import { deferPass, firstSeen, markSeen } from "./seen-assertions";
import { snapshotState } from "./state";

/** Throws if the assertion fails. `trial` is true in every try of `eventually` but the last. */
export function decideSnapshot(slot: Slot, capture: Capture, boundary: Boundary, trial: boolean): void {
  if (capture.violations.length > 0) throw failureAt(boundary, violationFailure(slot, capture), slot.site);
  const stored = slot.compare(capture);
  if (stored === true) {
    pass(slot, capture);
    return;
  }
  const mismatch = (): Error => failureAt(boundary, mismatchFailure(slot, capture, stored, undefined), slot.site);
  if (trial) throw mismatch();
  if (isTry(boundary)) throw failTry(slot, capture, stored, boundary);
  const test = purpose === undefined ? undefined : hookedTest();
  const isProvisional = test ? test.isProvisional() : false;
  // If the runner may or may not retry the test, this is like a poller's try: its patch goes if a later one matches.
  if (isProvisional === undefined) throw failTry(slot, capture, stored, boundary);
  // The runner retries the test or expects it to fail, and letting the difference pass would change that outcome.
  if (isProvisional) {
    const error = mismatch();
    dismiss(error);
    throw error;
  }
  const failure = handleDifference(slot, capture, stored);
  if (failure !== undefined) throw failureAt(boundary, failure, slot.site);
  if (isCheck && test) {
    const error = mismatch();
    if (!test.failLater(error)) throw error;
  }
}

function pass(slot: Slot, capture: Capture): void {
  if (snapshotState.lastTries.size > 0) forgetTries(slot);
  if (isLogging) logMatch(slot, capture);
  if (isObserved) return;
  const mayHavePatch = purpose === undefined && slot.mayHavePatch();
  if (slot.target === undefined && !mayHavePatch && deferPass(slot)) return;
  const first = firstSeen(slot);
  if (first === undefined && !mayHavePatch) markSeen(slot);
  else if (purpose === undefined && (first === undefined || first.value !== undefined)) recordMatch(slot, capture);
}

/**
 * Returns the failure, or undefined if the assertion may pass. Under `tb` it passes only once it is both saved and
 * logged.
 */
function handleDifference(slot: Slot, capture: Capture, stored: Stored): Failure | undefined {
  const mode = currentMode();
  const { saves, obstacle, conflict } = isObserved ? {} : recordDifference(slot, capture, stored, mode);
  const isLogged = logDifference(slot, capture, stored, { saves });
  const failure = (next: string): Failure => mismatchFailure(slot, capture, stored, next);
  if (conflict !== undefined) return conflictFailure(slot, capture, conflict);
  if (obstacle !== undefined) return failure(`no patch was saved: ${obstacle}`);
  if (purpose !== undefined) {
    return isLogged ? undefined : failure("tb could not be told of this: its folder TB_RUN_DIR cannot be written");
  }
  if (mode === "pending" || mode === "always") return undefined;
  return failure(mode === "no" ? whyNothingWasSaved() : savedAsPatch());
}
