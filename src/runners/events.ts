// What the hooks tell a listening `tb`.
import type { RunnerName } from "../pending/patch";
import type { SnapshotEvent } from "../snapshot/run/events";

export interface RunnerSnapshot extends SnapshotEvent {
  runner?: RunnerName;
  /** The title of its test. */
  test?: string;
  /** Why no patch was saved. */
  obstacle?: string;
}

export interface RunnerFileEvent {
  type: "runner-file";
  runner: RunnerName;
  testFile: string;
  snapFile: string;
  /** The `key` of each snapshot that passed. */
  passed: string[];
  differences: RunnerSnapshot[];
  /** The entries of `snapFile` that this run of the test file proves unused, and whether the runner fails for such. */
  obsolete: string[];
  obsoleteFails: boolean;
}

/** A hook has reached the runner. With `problem`, it had to leave some snapshots to it. */
export interface RunnerHookEvent {
  type: "runner-hook";
  runner: RunnerName;
  problem?: string;
}

export type RunnerEvent = RunnerFileEvent | RunnerHookEvent;

export const RUNNER_NAMES: Record<RunnerName, string> = { jest: "Jest", vitest: "Vitest" };
