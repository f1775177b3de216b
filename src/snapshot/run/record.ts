// What a run writes: patches, and in the `always` mode snapshot files.

import { errorCode, Refusal, reasonOf } from "../../base/refusal";
import { notice } from "../../failure/notice";
import { locationOf } from "../../failure/raise";
import { formatLocation } from "../../failure/render-failure";
import { isCI } from "../../host/ci";
import { env } from "../../host/env";
import { tbHint } from "../../host/package-manager";
import { displayPath } from "../../host/project";
import { pendingFolder } from "../../pending/folder";
import type { Patch, StoredPatch } from "../../pending/patch";
import { writeAtOnce as writeTarget } from "../../targets/write-at-once";
import { currentMode } from "../settings/mode";
import type { Caller } from "../stores/caller";
import type { Slot } from "../stores/slot";
import { snapshotState } from "./state";

export type Conflict = NonNullable<Patch["conflict"]>;

export function placeOf({ site }: Pick<Slot, "site">): string {
  const location = locationOf(site);
  return location ? formatLocation(location) : "another call";
}

/** Runs a write, and gives the reason if it was refused or failed. */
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

/** The other value, if another test file of this run has recorded one for the snapshot. */
export function rivalOf({ recorder }: Caller, stored: StoredPatch | undefined, text: string): Conflict | undefined {
  if (stored === undefined || (stored.patch.new === text && !stored.patch.conflict)) return undefined;
  if (!recorder.isFromThisRun(stored)) return undefined;
  const { patch } = stored;
  return patch.new === text
    ? patch.conflict
    : { value: patch.new, at: `${patch.source}:${patch.line} in another test file` };
}

/** Saves a snapshot's patch in the place of any that it had. */
export function savePatch(slot: Slot, patch: Patch): void {
  const { recorder } = slot.caller;
  const earlier = slot.earlierPatches();
  recorder.save(patch);
  for (const stored of earlier) if (stored.patch.id !== patch.id) recorder.remove(stored);
}

/** Says that a value which matches has met another, whose assertion was let pass and is over. */
export function noticeConflict(slot: Slot): void {
  if (!/^(pending|always)$/.test(currentMode())) return;
  notice(
    `conflict: ${slot.label} at ${placeOf(slot)} was given different values in one run: see ${tbHint("pending --diff")}`,
  );
}

/** A snapshot that passes needs no patch. One that another test file of this run recorded is a conflict. */
export function retirePatches(slot: Slot, text: string): void {
  const { recorder } = slot.caller;
  for (const stored of slot.earlierPatches()) {
    if (rivalOf(slot.caller, stored, text) === undefined) recorder.remove(stored);
    else if (stored.patch.conflict === undefined) {
      recorder.save({ ...stored.patch, conflict: { value: text, at: placeOf(slot) } });
      noticeConflict(slot);
    }
  }
}

/** The `always` mode. A test run never edits source, so a literal or a missing name still gets a patch. */
export function writeAtOnce(slot: Slot, patch: Patch): void {
  if (writeTarget({ patch, root: slot.caller.root })) {
    for (const stored of slot.earlierPatches()) slot.caller.recorder.remove(stored);
    if (!snapshotState.hasNoticedCI && isCI(env)) {
      notice(`UPDATE_SNAPSHOTS=${env("UPDATE_SNAPSHOTS")} overwrites snapshots on CI, so this run does not check them`);
      snapshotState.hasNoticedCI = true;
    }
    return;
  }
  savePatch(slot, patch);
  if (snapshotState.noticedCallers.has(slot.caller)) return;
  snapshotState.noticedCallers.add(slot.caller);
  notice(
    `${slot.isUnnamed ? "snapshots with no name" : "inline snapshots"} in ${displayPath(slot.caller.file)} wait as patches: run ${tbHint("accept")}`,
  );
}
