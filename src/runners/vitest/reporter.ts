// Receives what the workers saw in each test file, and records it. It is the first reporter, so all the others show
// the failures that it adds.
import { now } from "../../host/builtins";
import { purpose } from "../../host/run/log";
import { MERGE_CONFLICT } from "../damage";
import { recordProblem, recordReport } from "../record";
import type { HookMode, RunnerAssertion } from "../report";
import { CHANNEL, type FileTask, type Sent, type Task, testsIn } from "./task";

export interface ReportedRun {
  version?: string;
  config: { project?: unknown[] | string; shard?: unknown; snapshotOptions?: { updateSnapshot?: string } };
  projects: Array<{ name?: string; matchesTestGlob?(file: string): boolean }>;
}

/** The projects whose runs of a test file share its `.snap` file, or `*` if the command line may hide some. */
function projectsOf({ config, projects }: ReportedRun, testFile: string): string[] | undefined {
  if (config.project?.length) return ["*"];
  if (projects.length < 2) return undefined;
  return projects.filter((project) => project.matchesTestGlob?.(testFile) ?? true).map(({ name = "" }) => name);
}

function failTask(task: Task, error: object): void {
  // Reporters take a test's mode before its state.
  task.mode = "run";
  task.result = { ...task.result, state: "fail", errors: [...(task.result?.errors ?? []), error] };
  for (let outer = task.suite; outer; outer = outer.suite) outer.result = { ...outer.result, state: "fail" };
  task.file.result = { ...task.file.result, state: "fail" };
}

function errorFor({ kind, key, change, position }: RunnerAssertion, mode: HookMode): object {
  const mismatch = `Snapshot \`${key}\` mismatched${mode === "collect" ? ", and got no patch" : ""}`;
  const message = kind === "snap-file" ? MERGE_CONFLICT.message : mismatch;
  const frame = position ? `\n    at ${position.file}:${position.line}:${position.column}` : "";
  const values = kind === "snap-file" ? {} : { actual: change?.new, expected: change?.old ?? undefined };
  return { name: "Error", message, stack: `Error: ${message}${frame}`, ...values };
}

/**
 * Whether the reporter has to fail the task. The worker fails most differences itself, but not a damaged file or a test
 * that later skipped itself.
 */
const hasYetToFail = ({ kind, change }: RunnerAssertion, { result }: Task): boolean =>
  kind === "snap-file" || (change !== undefined && result?.state === "skip");

export function reporterFor(vitest: ReportedRun, mode: HookMode): object {
  let startedAt = now();
  return {
    [CHANNEL]: true,
    onTestRunStart(): void {
      startedAt = now();
    },
    onTestModuleEnd({ task: file }: { task: FileTask }): void {
      const sent = file.meta[CHANNEL] as Sent | undefined;
      // Removed, since other reporters would store it, and merging their output would bring it here again.
      delete file.meta[CHANNEL];
      const [tests, update] = [testsIn(file), vitest.config.snapshotOptions?.updateSnapshot];
      if (sent && "report" in sent) {
        const report = { ...sent.report, otherProjects: projectsOf(vitest, file.filepath) };
        // From version 4 on, obsolete entries fail a run that may write nothing, as on CI.
        const obsoleteFails = (update === "none" || mode === "check") && !vitest.version?.startsWith("3.");
        const { unsaved } = recordReport(report, { mode, startedAt, obsoleteFails });
        const byId = new Map(tests.map((test) => [test.id, test]));
        for (const [index, assertion] of report.assertions.entries()) {
          const task = byId.get(sent.taskIds[index] ?? "") ?? file;
          if (mode === "collect" ? unsaved.includes(assertion) : hasYetToFail(assertion, task)) {
            failTask(task, errorFor(assertion, mode));
          }
        }
      } else if (sent) recordProblem("vitest", sent.problem);
      else if (mode !== "record" && (update !== "all" || purpose === "observe") && !file.meta.typecheck) {
        const hasRun = tests.some(({ result, meta }) => result?.state === "pass" && !meta?.benchmark);
        if (hasRun) recordProblem("vitest", "its snapshot state was not found");
      }
    },
  };
}
