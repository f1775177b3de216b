// The `always` mode, in which an assertion writes its snapshot file at once.

import { notice } from "../../failure/notice";
import { isCI } from "../../host/ci";
import { env } from "../../host/env";
import { tbHint } from "../../host/package-manager";
import { displayPath } from "../../host/project";
import type { Patch } from "../../pending/patch";
import { writeAtOnce } from "../../targets/write-at-once";
import type { Capture } from "../capture";
import type { Slot } from "../stores/slot";
import { callLocation } from "./failures";
import { idleSelectors } from "./idle-selectors";
import { snapshotState } from "./state";

const { notices } = snapshotState;

function noticeOnce(message: string): void {
  if (!notices.has(message)) notice(message);
  notices.add(message);
}

/**
 * Returns false if the difference has to wait as a patch. A test run never edits source, and never stores a value
 * without review if a redaction may have missed it.
 */
export function overwrite(slot: Slot, patch: Patch, capture: Capture): boolean {
  const idle = idleSelectors(capture, patch.old);
  const suspect = idle.find(({ mayLeak }) => mayLeak);
  const subject = `${slot.label} at ${callLocation(slot)}`;
  if (suspect) {
    notice(`${subject} was not written, since ${suspect.warning}: it waits as a patch for ${tbHint("review")}`);
    return false;
  }
  if (!writeAtOnce({ patch, root: slot.caller.root })) {
    const kind = slot.isUnnamed ? "snapshots with no name" : "inline snapshots";
    noticeOnce(`${kind} in ${displayPath(slot.caller.file)} wait as patches: run ${tbHint("accept")}`);
    return false;
  }
  for (const { warning } of idle) notice(`${subject} was written, but ${warning}`);
  if (isCI(env)) {
    noticeOnce(
      `UPDATE_SNAPSHOTS=${env("UPDATE_SNAPSHOTS")} overwrites snapshots on CI, so this run does not check them`,
    );
  }
  return true;
}
