import { path } from "../../host/builtins";
import { displayPath } from "../../host/project";
import { sourcePath } from "../../pending/locations";
import { withLocks } from "../../pending/lock";
import type { StoredPatch } from "../../pending/patch";
import { branchWarning } from "../../pending/recorded";
import { acceptPatches, type DecideOptions, type PatchOutcome, rejectPatches } from "../../targets/apply";
import { editsSource } from "../../targets/target-of";
import { formatSources } from "../format-source";
import type { Decision } from "../inbox";

/** The one way in which every command, the review and the editor accept or reject patches. */
export function decide(decision: Decision, patches: readonly StoredPatch[], options: DecideOptions): PatchOutcome[] {
  if (decision === "reject") return rejectPatches(patches, options);
  const outcomes = acceptPatches(patches, options);
  const accepted = outcomes.filter(({ status }) => status === "accepted");
  const edits = options.dryRun ? [] : accepted.map(({ stored }) => stored).filter(editsSource);
  const folders = edits.map(({ file }) => path.dirname(file));
  const unformatted = withLocks(folders, () => formatSources(edits.map(sourcePath), options.journal));
  for (const outcome of accepted) {
    const { stored } = outcome;
    const otherBranch = branchWarning(stored);
    const warnings = [
      otherBranch && `a patch for ${displayPath(sourcePath(stored))} was ${otherBranch}`,
      editsSource(stored) && unformatted.get(sourcePath(stored)),
    ];
    outcome.warning = warnings.filter(Boolean).join("; ") || undefined;
  }
  return outcomes;
}
