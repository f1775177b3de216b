import { path } from "../../host/builtins";
import { sourcePath } from "../../pending/list";
import { withLocks } from "../../pending/lock";
import type { StoredPatch } from "../../pending/patch";
import { acceptPatches, type DecideOptions, type PatchOutcome, rejectPatches } from "../../targets/apply";
import { editsSource } from "../../targets/target-of";
import { formatSources } from "../format-source";
import type { Decision } from "../inbox";

/** The one way in which every command, the review and the editor accept or reject patches. */
export function decide(decision: Decision, patches: readonly StoredPatch[], options: DecideOptions): PatchOutcome[] {
  if (decision === "reject") return rejectPatches(patches, options);
  const outcomes = acceptPatches(patches, options);
  const edits = outcomes.filter(({ status, stored }) => status === "accepted" && editsSource(stored));
  if (options.dryRun || edits.length === 0) return outcomes;
  const warnings = withLocks(
    edits.map(({ stored }) => path.dirname(stored.file)),
    () =>
      formatSources(
        edits.map(({ stored }) => sourcePath(stored)),
        options.journal,
      ),
  );
  for (const outcome of edits) outcome.warning = warnings.get(sourcePath(outcome.stored));
  return outcomes;
}
