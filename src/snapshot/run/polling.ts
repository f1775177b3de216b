// A snapshot that a poller retries. A try that differs throws in every mode, since a pass would end the polling. Any
// try may be the last, so it is saved as a patch, which the next try replaces and a match removes.
import { failureAt } from "../../failure/raise";
import { dismiss, type TestError } from "../../failure/test-error";
import { currentTestFile } from "../../host/run/runner";
import { type Boundary, captureStack } from "../../host/stack/frames";
import { POLLER_DEPTH } from "../../host/stack/pollers";
import { isPolled } from "../../inline/polled-code";
import type { Capture } from "../capture";
import { currentMode } from "../settings/mode";
import type { Slot, Stored } from "../stores/slot";
import { isObserved, logDifference } from "./events";
import { mismatchFailure, savedAsPatch, whyNothingWasSaved } from "./failures";
import { recordDifference, whyNotWritten } from "./record";
import { removePatch } from "./settle";
import { snapshotState } from "./state";

const { lastTries } = snapshotState;

export const isTry = (boundary: Boundary): boolean =>
  isPolled(captureStack(boundary, POLLER_DEPTH), currentTestFile() ?? process.argv[1]);

/** The error of a try that differs. */
export function failTry(slot: Slot, capture: Capture, stored: Stored, boundary: Boundary): TestError {
  const before = lastTries.get(slot.key);
  dismiss(before?.error);
  const mode = isObserved ? "no" : currentMode();
  const { saves, obstacle } = mode === "no" ? {} : recordDifference(slot, capture, stored, mode, true);
  logDifference(slot, capture, stored, { saves, isTry: true });
  const next = saves ? savedAsPatch() : obstacle ? `no patch was saved: ${obstacle}` : whyNothingWasSaved();
  const error = failureAt(boundary, mismatchFailure(slot, capture, stored, isObserved ? undefined : next), slot.site);
  lastTries.set(slot.key, { error, saved: saves ? { file: saves, text: capture.text } : before?.saved });
  return error;
}

/** After a match, dismisses the error of the previous try and removes its patch. */
export function forgetTries(slot: Slot): void {
  const last = lastTries.get(slot.key);
  if (last === undefined) return;
  lastTries.delete(slot.key);
  dismiss(last.error);
  whyNotWritten(slot, () => {
    const stored = last.saved && slot.caller.recorder.read(last.saved.file);
    if (stored && stored.patch.new === last.saved?.text) removePatch(stored);
  });
}
