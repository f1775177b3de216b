// The lines of `tb test` about snapshots that nothing uses.

import { plural, visible } from "../../failure/visible";
import { tbHint } from "../../host/package-manager";
import { fromHere } from "../../host/project";
import { runnerTitle } from "../../runners/registry";
import type { Leftovers } from "../../tools/test-run/leftovers";

const MOST_NAMED = 5;

function named(files: readonly string[]): string {
  const rest = files.length > MOST_NAMED ? ` and ${files.length - MOST_NAMED} more` : "";
  return visible(files.slice(0, MOST_NAMED).map(fromHere).join(", ")) + rest;
}

export function leftoverLines({ obsolete, failing, unusedFiles }: Leftovers): string[] {
  const prune = `run ${tbHint("prune")}.`;
  const entries = obsolete.reduce((sum, { keys }) => sum + keys.length, 0);
  const gone = obsolete.filter(({ isGone }) => isGone).map(({ file }) => file);
  const proven = new Set(obsolete.map(({ file }) => file));
  const unproven = failing.filter(({ snapFile }) => !proven.has(snapFile));
  const lines = [
    entries > 0 && `${plural(entries, "obsolete entry", "obsolete entries")} in .snap files: ${prune}`,
    gone.length > 0 &&
      `  The ${gone.length === 1 ? "test file" : "test files"} of ${named(gone)} no longer ${gone.length === 1 ? "exists" : "exist"}.`,
    unproven[0] !== undefined &&
      `${runnerTitle(unproven[0].runner)} fails for obsolete snapshots in ${named(unproven.map(({ snapFile }) => snapFile))}. ` +
        "This run does not prove them unused: a failed or skipped test or another project may need them.",
    unusedFiles > 0 && `${plural(unusedFiles, "unused snapshot file")}: ${prune}`,
  ];
  return lines.filter((line) => line !== false);
}
