// The types and helpers that Vitest's main process and its workers share.
import type { FileReport, HookMode, HookProblem } from "../report";

export interface TaskResult {
  state: string;
  errors?: object[];
  retryCount?: number;
  repeatCount?: number;
}

/** A test, a suite or a file. */
export interface Task {
  id: string;
  name: string;
  type: string;
  mode: string;
  fails?: boolean;
  retry?: number | { count?: number; condition?: unknown };
  suite?: Task;
  tasks?: Task[];
  file: FileTask;
  meta?: Record<string, unknown>;
  result?: TaskResult;
}

export interface FileTask extends Task {
  filepath: string;
  projectName?: string;
  meta: Record<string, unknown>;
}

/** The key of `Sent` in the `meta` of a file, and of `Provided` among the values that Vitest provides. */
export const CHANNEL = "test-better";

/** What the main process provides to the set-up file. */
export interface Provided {
  /** Left out where no patches are recorded, as on CI. The plug-in then only lets pollers repeat a snapshot. */
  mode?: HookMode;
  /** Whether the project's configuration has the plug-in, so that its plain runs use it too. */
  hasPlugin: boolean;
  /** The run only observes, and so writes nothing even with `-u`. */
  overridesUpdate: boolean;
  /** The path of the bundle that can read files. */
  hook: string;
}

/** What a worker sends for a test file. `taskIds` has the test of each assertion. */
export type Sent = { report: FileReport; taskIds: string[] } | HookProblem;

export const taskTitle = ({ name, suite }: Task): string => (suite ? `${taskTitle(suite)} > ${name}` : name);
export const testsIn = (task: Task): Task[] => task.tasks?.flatMap(testsIn) ?? [task];
