// Converts a hook's report into the event that is logged for `tb`.

import { path } from "../host/builtins";
import { portablePath } from "../host/paths";
import { purpose } from "../host/run/log";
import type { Patch } from "../pending/patch";
import { loggedValue } from "../snapshot/run/events";
import { shownText } from "../snapshot/run/failures";
import type { Sighting } from "../snapshot/run/settle";
import type { RunnerFileEvent, RunnerSnapshot } from "./events";
import { holderOf } from "./patches";
import type { FileReport, RunnerAssertion, RunnerChange } from "./report";

/** An assertion of a report, on its way to the ledger. */
export interface Reported extends Sighting {
  assertion: RunnerAssertion;
  patch?: Patch;
  /** Why its patch was not saved. */
  obstacle?: string;
}

/** Equal for the assertions of one snapshot, in all the test files and projects of a run. */
export function snapshotKey(report: FileReport, assertion: RunnerAssertion): string {
  const { kind, key, position } = assertion;
  const holder = holderOf(report, assertion);
  if (kind === "file") return holder;
  // Literals are identified by position, since the rows of a table have different keys but share one literal.
  return `${holder}\0${kind === "inline" && position ? `${position.line}:${position.column}` : key}`;
}

function differenceOf(report: FileReport, { assertion, snapshot, saves, patch, obstacle }: Reported): RunnerSnapshot {
  const { kind, key, test, position, notes } = assertion;
  const { old, new: text, format = "text" } = assertion.change as RunnerChange;
  const [testFile, holder] = [path.resolve(report.testFile), holderOf(report, assertion)];
  const nameOfFile = (): string => assertion.name ?? patch?.name ?? portablePath(path.dirname(testFile), holder);
  const event: RunnerSnapshot = {
    type: "snapshot",
    status: old === null ? "new" : "changed",
    ...(kind === "inline"
      ? { kind, file: holder }
      : { kind: kind === "entry" ? "named" : "plain", file: testFile, name: kind === "entry" ? key : nameOfFile() }),
    key: snapshot,
    position,
    test: test || undefined,
    saves,
    obstacle,
    ...loggedValue(patch?.new ?? text, format),
  };
  if (purpose !== "observe") return event;
  const diff = { old: shownText(old, format), new: shownText(text, format) };
  return { ...event, failure: { kind: "snapshot", summary: "", details: { diff, notes } } };
}

export function reportEvent(
  report: FileReport,
  reported: readonly Reported[],
  rest: Pick<RunnerFileEvent, "tester" | "waiting" | "obsoleteFails">,
): RunnerFileEvent {
  const { runner, project, unchecked, unfinished, failed, testFileGone, otherProjects, partial, attempt } = report;
  return {
    type: "runner-file",
    ...{ runner, project, unchecked, unfinished, failed, testFileGone, otherProjects, partial, attempt },
    testFile: path.resolve(report.testFile),
    snapFile: report.snapFile && path.resolve(report.snapFile),
    passed: reported.flatMap(({ value, snapshot, found = [] }) => (value ? [] : [[snapshot, ...found] as const])),
    differences: reported.flatMap((each) => (each.value ? differenceOf(report, each) : [])),
    siblings: [...new Set(report.assertions.flatMap(({ siblings = [] }) => siblings))],
    ...rest,
  };
}
