// The events that the hooks log for `tb`.
import type { RunnerName } from "../pending/patch";
import type { SnapshotEvent } from "../snapshot/run/events";
import type { BaselineFacts, FileReport } from "./report";

export interface RunnerSnapshot extends SnapshotEvent {
  runner?: RunnerName;
  /** The title of its test. */
  test?: string;
  /** Why no patch was saved. */
  obstacle?: string;
  project?: string;
  attempt?: FileReport["attempt"];
}

/** A hook's report, with absolute paths, and with its assertions as snapshots. */
export interface RunnerFileEvent
  extends Pick<FileReport, "runner" | "testFile" | "project" | "snapFile" | "unchecked" | "unfinished" | "failed">,
    Pick<FileReport, "testFileGone" | "otherProjects" | "partial" | "attempt"> {
  type: "runner-file";
  /** The key of each snapshot that passed, followed by the files of any patches that wait for it. */
  passed: Array<readonly [key: string, ...found: string[]]>;
  differences: RunnerSnapshot[];
  /** Identifies the test file and its project. It equals `origin.entry` in the patches that they save. */
  tester: string;
  /** The files of the patches that wait for the test file and its `.snap` file. */
  waiting: string[];
  /** The baselines on disk that only this test file can use. */
  siblings?: string[];
  /** Whether the runner would have failed because of the `unchecked` entries, had the hook not prevented it. */
  obsoleteFails: boolean;
}

export interface RunnerBaselinesEvent extends BaselineFacts {
  type: "runner-baselines";
}

/** A hook was loaded in the runner. If `problem` is set, it had to leave some snapshots to the runner. */
export interface RunnerHookEvent {
  type: "runner-hook";
  runner: RunnerName;
  problem?: string;
  wayOut?: string;
}

export type RunnerEvent = RunnerFileEvent | RunnerBaselinesEvent | RunnerHookEvent;

export function snapshotsIn({
  runner,
  testFile,
  project,
  attempt,
  passed,
  differences,
}: RunnerFileEvent): RunnerSnapshot[] {
  const common = { type: "snapshot", status: "passed", kind: "named", file: testFile } as const;
  const all = [...passed.map(([key, ...found]): RunnerSnapshot => ({ ...common, key, found })), ...differences];
  return all.map((each) => ({ ...each, runner, project, attempt }));
}

export const hasFinished = ({ partial, failed, unfinished }: Pick<FileReport, "partial" | "failed" | "unfinished">) =>
  !partial && !failed && unfinished.length === 0;
