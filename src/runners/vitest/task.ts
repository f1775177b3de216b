// What Vitest's main process and its workers both know.
import type { HookMode } from "../report";

/** A test, a suite or a file. */
export interface Task {
  id: string;
  name: string;
  mode: string;
  fails?: boolean;
  suite?: Task;
  tasks?: Task[];
  file: Task & { projectName?: string; meta: Record<string, unknown> };
  result?: { state: string; retryCount?: number; repeatCount?: number };
}

/** The key of a report in the `meta` of its file, and of `Provided` among the values that Vitest provides. */
export const CHANNEL = "test-better";

/** What the main process provides. `hooks` is the path of the bundle that can read source files. */
export interface Provided {
  mode: HookMode;
  hooks: string;
}

export const titleOf = ({ name, suite }: Task): string => (suite ? `${titleOf(suite)} > ${name}` : name);
export const testsIn = (task: Task): Task[] => task.tasks?.flatMap(testsIn) ?? [task];
