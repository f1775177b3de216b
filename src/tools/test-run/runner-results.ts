// What the hooks in Jest and Vitest have reported of a run, and what they have missed.
import { groupBy } from "../../base/group-by";
import { path } from "../../host/builtins";
import { quickRead } from "../../host/files";
import { projectFiles } from "../../host/project";
import type { RunnerName } from "../../pending/patch";
import { RUNNER_NAMES, type RunnerEvent, type RunnerFileEvent, type RunnerSnapshot } from "../../runners/events";

export interface ObsoleteEntries {
  /** The `.snap` file. */
  file: string;
  runner: RunnerName;
  keys: string[];
  /** The runner would have failed for them. */
  fails: boolean;
}

export interface RunnerResults {
  snapshots: RunnerSnapshot[];
  obsolete: ObsoleteEntries[];
  /** Why some of a runner's own snapshots went unseen. */
  unseen: string[];
}

/** Projects can share a `.snap` file, and an entry is obsolete only if none of them uses it. */
function obsoleteIn(files: readonly RunnerFileEvent[]): ObsoleteEntries[] {
  return [...groupBy(files, ({ snapFile }) => path.resolve(snapFile))].flatMap(([file, [first, ...others]]) => {
    const unusedByOthers = others.map(({ obsolete }) => new Set(obsolete));
    const keys = first.obsolete.filter((key) => unusedByOthers.every((unused) => unused.has(key)));
    return keys.length === 0 ? [] : { file, runner: first.runner, keys, fails: first.obsoleteFails };
  });
}

function usesRunnerSnapshots(root: string): boolean {
  for (const file of projectFiles(root)) {
    if (file.endsWith(".snap")) return true;
    if (/\.[cm]?[jt]sx?$/.test(file) && /\.to(?:Match|Throw)\w*Snapshot\(/.test(quickRead(file) ?? "")) return true;
  }
  return false;
}

/** `lines` are the test command and the scripts that it leads to, if the run should have reached every runner in them. */
export function runnerResults(root: string, events: readonly RunnerEvent[], lines: readonly string[]): RunnerResults {
  const files = events.filter((event) => event.type === "runner-file");
  const problems = events.flatMap((event) =>
    event.type === "runner-hook" && event.problem ? { runner: event.runner, problem: event.problem } : [],
  );
  for (const runner of ["jest", "vitest"] as const) {
    const command = new RegExp(`(?:^|[\\s/\\\\:])${runner}(?:\\.m?js|\\.cmd)?(?:$|[\\s;&|"'])`);
    // Another runner's hook shows that the word was no command, but a folder or a filter.
    if (events.length === 0 && lines.some((line) => command.test(line))) {
      problems.push({ runner, problem: "tb's hook was not loaded through NODE_OPTIONS" });
    }
  }
  const unseen = problems.map(
    ({ runner, problem }) =>
      `${RUNNER_NAMES[runner]}'s own snapshots were left to ${RUNNER_NAMES[runner]}, since ${problem}.`,
  );
  return {
    snapshots: files.flatMap(({ runner, testFile, passed, differences }) => [
      ...passed.map(
        (key): RunnerSnapshot => ({ type: "snapshot", status: "passed", kind: "named", key, file: testFile, runner }),
      ),
      ...differences,
    ]),
    obsolete: obsoleteIn(files),
    unseen: unseen.length > 0 && usesRunnerSnapshots(root) ? [...new Set(unseen)] : [],
  };
}
