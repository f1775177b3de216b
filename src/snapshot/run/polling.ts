// A snapshot that a poller retries. A try that differs throws in every mode, since a pass would end the polling. Its
// value may be the last, so it is saved as a patch, which the next try replaces and a match removes.
import { failureAt } from "../../failure/raise";
import { dismiss, type TestError } from "../../failure/test-error";
import { currentTestFile } from "../../host/run/runner";
import { type Boundary, captureStack } from "../../host/stack/frames";
import { POLLER_DEPTH } from "../../host/stack/pollers";
import { isPolled } from "../../inline/polled-code";
import type { Patch } from "../../pending/patch";
import type { Capture } from "../capture";
import { currentMode } from "../settings/mode";
import type { Slot, Stored } from "../stores/slot";
import { isObserved, logSnapshot } from "./events";
import { mismatchFailure, notesOn, savedAsPatch, whyNothingWasSaved } from "./failures";
import { placeOf, rivalOf, savePatch, whyNotWritten } from "./record";
import { firstSeen, isFromEarlierRun } from "./seen-assertions";
import { snapshotState } from "./state";

const { lastTries } = snapshotState;

export const isTry = (boundary: Boundary): boolean =>
  isPolled(captureStack(boundary, POLLER_DEPTH), currentTestFile() ?? process.argv[1]);

/** Saves a try, unless the snapshot has a patch from an assertion that is over. A match must not take that one away. */
function saveTry(slot: Slot, capture: Capture, stored: Stored): Patch | undefined {
  const { recorder } = slot.caller;
  const patch: Patch = { ...slot.patch(capture, stored), notes: notesOn(capture, stored) };
  const seen = firstSeen(slot);
  const first = seen && !isFromEarlierRun(seen, slot) ? seen : undefined;
  if (first?.patch || rivalOf(slot.caller, recorder.predecessor(patch), capture.text)) return undefined;
  if (first && stored.text !== null) patch.conflict = { value: stored.text, at: placeOf(first) };
  savePatch(slot, patch);
  return patch;
}

/** The error of a try that differs. */
export function failTry(slot: Slot, capture: Capture, stored: Stored, boundary: Boundary): TestError {
  const before = lastTries.get(slot.key);
  dismiss(before?.error);
  let patch: Patch | undefined;
  let next = isObserved ? undefined : whyNothingWasSaved();
  if (!isObserved && currentMode() !== "no") {
    const obstacle = whyNotWritten(slot, () => {
      patch = saveTry(slot, capture, stored);
    });
    next = patch ? savedAsPatch() : `no patch was saved: ${obstacle ?? "another assertion has given it one"}`;
  }
  logSnapshot(slot, capture, stored.text === null ? "new" : "changed", { stored, patch, isTry: true });
  const error = failureAt(boundary, mismatchFailure(slot, capture, stored, next), slot.site);
  lastTries.set(slot.key, { error, patch: patch ?? before?.patch });
  return error;
}

/** Takes back the tries that came before a match. */
export function forgetTries(slot: Slot): void {
  const last = lastTries.get(slot.key);
  if (last === undefined) return;
  lastTries.delete(slot.key);
  dismiss(last.error);
  const { recorder } = slot.caller;
  whyNotWritten(slot, () => {
    const saved = last.patch && recorder.predecessor(last.patch);
    if (saved && saved.patch.new === last.patch?.new) recorder.remove(saved);
  });
}
