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

const RUNNERS = ["jest", "vitest"] as const;

/** The runners that the project's `.snap` files name; none if it has only inline snapshots, and nothing if not even those. */
function ownersOfSnapshots(root: string): RunnerName[] | undefined {
  let owners: RunnerName[] | undefined;
  for (const file of projectFiles(root)) {
    const text = /\.(snap|[cm]?[jt]sx?)$/.test(file) ? (quickRead(file) ?? "") : "";
    const owner = RUNNERS.find((runner) => text.startsWith(`// ${RUNNER_NAMES[runner]} Snapshot`));
    if (owner) return [owner];
    if (/\.to(?:Match|Throw)\w*Snapshot\(/.test(text)) owners = [];
  }
  return owners;
}

export interface Expectation {
  /** The test command and the scripts that it leads to. */
  lines: readonly string[];
  /** Not even an assertion of this library reported, so the command may have hidden any runner. */
  isSilent: boolean;
}

/** The runners that a run should have reached, given that it reached none. */
function missedRunners(root: string, { lines, isSilent }: Expectation): RunnerName[] {
  const named = RUNNERS.filter((runner) => {
    const command = new RegExp(`(?:^|[\\s/\\\\:])${runner}(?:\\.m?js|\\.cmd)?(?:$|[\\s;&|"'])`);
    return lines.some((line) => command.test(line));
  });
  return named.length > 0 || !isSilent ? named : (ownersOfSnapshots(root) ?? []);
}

/** `expected` is left out for a run that need not have reached a runner. */
export function runnerResults(root: string, events: readonly RunnerEvent[], expected?: Expectation): RunnerResults {
  const files = events.filter((event) => event.type === "runner-file");
  const missed = expected && events.length === 0 ? missedRunners(root, expected) : [];
  const problems = [
    ...events.flatMap((event) => (event.type === "runner-hook" && event.problem ? event : [])),
    ...missed.map((runner) => ({ runner, problem: "tb's hook was not loaded through NODE_OPTIONS" })),
  ];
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
    unseen: unseen.length > 0 && ownersOfSnapshots(root) ? [...new Set(unseen)] : [],
  };
}
