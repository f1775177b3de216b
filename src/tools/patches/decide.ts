import { acceptPatches, type DecideOptions, type PatchOutcome, rejectPatches } from "../../pending/apply";
import type { StoredPatch } from "../../pending/patch";
import { patchedContent } from "../../snapshot/format/file-content";

export type Decision = "accept" | "reject";

/** The one way in which every command, the review and the editor accept or reject patches. */
export function decide(decision: Decision, patches: readonly StoredPatch[], options: DecideOptions): PatchOutcome[] {
  return decision === "accept" ? acceptPatches(patches, options, patchedContent) : rejectPatches(patches, options);
}
