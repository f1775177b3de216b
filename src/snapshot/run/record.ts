// Saves and retires the patches of one assertion. Under `tb` it only saves, and `tb` asks the ledger at the end of the
// run. In a plain run it asks the ledger at once.

import { errorCode, Refusal, reasonOf } from "../../base/refusal";
import { notice } from "../../failure/notice";
import { tbHint } from "../../host/package-manager";
import { displayPath } from "../../host/project";
import { currentOrigin } from "../../host/run/loads";
import { purpose } from "../../host/run/log";
import type { LedgerVerdict } from "../../ledger/verdict";
import { pendingFolder } from "../../pending/folder";
import type { Patch, StoredPatch } from "../../pending/patch";
import type { Capture } from "../capture";
import { currentMode, type Mode } from "../settings/mode";
import type { Slot, Stored } from "../stores/slot";
import { callLocation, notesOn } from "./failures";
import { overwrite } from "./overwrite";
import { firstSeen, isFromEarlierRun, markSeen } from "./seen-assertions";
import {
  type Conflict,
  carryOut,
  conflictIn,
  digestOfValue,
  judgeInProcess,
  type Sighting,
  type Waiting,
} from "./settle";
import type { SeenAssertion } from "./state";

export interface Recorded {
  /** The file of the patch that holds the difference. */
  saves?: string;
  /** Why nothing could be written. */
  obstacle?: string;
  conflict?: Conflict;
}

/** Runs a write, and returns the reason if it was refused or failed. */
export function whyNotWritten(slot: Slot, write: () => void): string | undefined {
  try {
    write();
    return undefined;
  } catch (error) {
    if (error instanceof Refusal) return error.message;
    if (errorCode(error) === undefined && !/^(NotCapable|PermissionDenied)$/.test((error as Error).name)) throw error;
    const folder = pendingFolder(slot.caller.root);
    const inFolder =
      slot.target === undefined || String((error as { path?: unknown }).path ?? folder).startsWith(folder);
    return `cannot write ${displayPath(inFolder ? folder : (slot.target as string))}: ${reasonOf(error)}`;
  }
}

/** The patches that wait for a snapshot. `file` is read anew, since it may have been saved a moment ago. */
export function patchesFor(slot: Slot, file?: string): StoredPatch[] {
  let patches: StoredPatch[] = [];
  whyNotWritten(slot, () => {
    const latest = file === undefined ? undefined : slot.caller.recorder.read(file);
    patches = latest ? [latest] : [];
    patches.push(...slot.earlierPatches().filter((stored) => stored.file !== file));
  });
  return patches;
}

/** The first assertion of the snapshot, unless that was in an earlier run of a watcher. */
function firstInRun(slot: Slot, value: Sighting["value"]): SeenAssertion | undefined {
  const first = firstSeen(slot);
  return first && first.value !== value && isFromEarlierRun(first, slot) ? undefined : first;
}

function askLedger(
  slot: Slot,
  own: Pick<Sighting, "value" | "text" | "saves">,
  first: SeenAssertion | undefined,
  patches: StoredPatch[],
): LedgerVerdict<Sighting, Waiting> {
  const snapshot = slot.key;
  const observations: Sighting[] = [
    { ...own, snapshot, at: callLocation(slot), found: patches.map(({ file }) => file) },
  ];
  if (first) observations.push({ snapshot, value: first.value, text: first.text, at: callLocation(first) });
  return judgeInProcess({ observations, patches }, currentOrigin, first?.patchFile);
}

/** Retires the patches of a snapshot that matches. One that this run has saved is marked as a conflict instead. */
export function recordMatch(slot: Slot, capture: Capture): void {
  const seen = firstSeen(slot);
  // In the `always` mode, the value that was written before now matches.
  if (seen?.text === capture.text) return;
  const first = firstInRun(slot, undefined);
  if (first === undefined) markSeen(slot);
  const patches = patchesFor(slot, seen?.patchFile);
  // The mode is asked last: detecting CI loads a package, which a pass with no patch must not do.
  if (patches.length === 0 || currentMode() === "no") return;
  const verdict = askLedger(slot, { value: undefined }, first, patches);
  whyNotWritten(slot, () => carryOut(verdict));
  // In these modes the assertion that differed did not fail its test, so only a notice can report the conflict.
  if (verdict.conflicts.length > 0 && currentMode() !== "new") {
    const command = tbHint("pending --diff");
    notice(`conflict: ${slot.label} at ${callLocation(slot)} was given different values in one run: see ${command}`);
  }
}

/**
 * Saves the patch for a difference. A poller's try is not remembered as a value of the snapshot, since the next try
 * replaces it.
 */
export function recordDifference(slot: Slot, capture: Capture, stored: Stored, mode: Mode, isTry = false): Recorded {
  const { recorder } = slot.caller;
  const own = { value: digestOfValue({ format: capture.format, new: capture.text }), text: capture.text };
  let first = firstInRun(slot, own.value);
  // A snapshot that matched and is now missing was deleted by the test.
  if (purpose !== undefined || (stored.text === null && first?.value === undefined)) first = undefined;
  const seen = isTry ? undefined : (first ?? markSeen(slot, own));
  const recorded: Recorded = {};
  let patch: Patch | undefined;
  if (mode !== "no") {
    recorded.obstacle = whyNotWritten(slot, () => {
      patch = { ...slot.patch(capture, stored), notes: notesOn(capture, stored) };
    });
  }
  const saves = patch && recorder.fileOf(patch);
  const patches = saves && purpose === undefined ? patchesFor(slot, saves) : [];
  const verdict = askLedger(slot, { ...own, saves }, first, patches);
  const outcome = verdict.outcomes[0] as (typeof verdict.outcomes)[0];
  const conflict = conflictIn(outcome, own.value, stored.text);
  const hasPatch = outcome.patches.length > 0;
  recorded.conflict = conflict;
  recorded.obstacle ??= whyNotWritten(slot, () => {
    if (patch === undefined) return;
    // A try must not take over an earlier assertion's patch, since a later match would remove it.
    if (isTry && hasPatch) throw new Refusal("another assertion has given it one");
    if (mode === "always" && !isTry && !conflict && overwrite(slot, patch, capture)) {
      carryOut(askLedger(slot, { value: undefined }, undefined, patches));
      return;
    }
    if (!hasPatch) recorder.save({ ...patch, conflict });
    carryOut(verdict);
    recorded.saves = saves;
    if (seen) seen.patchFile = saves;
  });
  return recorded;
}
