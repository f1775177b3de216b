// What the hooks have reported of a run.
import { groupBy } from "../../base/group-by";
import { path } from "../../host/builtins";
import type { RunnerName } from "../../pending/patch";
import type { RunnerFileEvent, RunnerSnapshot } from "../../runners/events";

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
}

/** Projects can share a `.snap` file, and an entry is obsolete only if none of them uses it. */
function obsoleteIn(files: readonly RunnerFileEvent[]): ObsoleteEntries[] {
  return [...groupBy(files, ({ snapFile }) => path.resolve(snapFile))].flatMap(([file, [first, ...others]]) => {
    const unusedByOthers = others.map(({ obsolete }) => new Set(obsolete));
    const keys = first.obsolete.filter((key) => unusedByOthers.every((unused) => unused.has(key)));
    return keys.length === 0 ? [] : { file, runner: first.runner, keys, fails: first.obsoleteFails };
  });
}

export function runnerResults(files: readonly RunnerFileEvent[]): RunnerResults {
  return {
    snapshots: files.flatMap(({ runner, testFile, passed, differences }) => [
      ...passed.map(
        (key): RunnerSnapshot => ({ type: "snapshot", status: "passed", kind: "named", key, file: testFile, runner }),
      ),
      ...differences,
    ]),
    obsolete: obsoleteIn(files),
  };
}
