// The hooks call these functions with their reports. Differences become patches. Under `tb` the rest is logged, and in
// a plain run it goes straight to the ledger.

import { groupBy } from "../base/group-by";
import { hash } from "../base/hash";
import { memoized } from "../base/memoized";
import { refusalReason } from "../base/refusal";
import { notice } from "../failure/notice";
import { plural } from "../failure/visible";
import { tbHint } from "../host/package-manager";
import { displayPath } from "../host/project";
import { currentOrigin } from "../host/run/loads";
import { isLogging, logEvent, purpose } from "../host/run/log";
import type { RunnerName } from "../pending/patch";
import { Recorder } from "../pending/recorder";
import { carryOut, conflictIn, digestOfValue, judgeInProcess } from "../snapshot/run/settle";
import { hasFinished, type RunnerBaselinesEvent, type RunnerHookEvent } from "./events";
import { patchFor, patchRoot } from "./patches";
import type { BaselineFacts, FileReport, HookMode, RunnerAssertion, RunnerChange, RunnerFile } from "./report";
import { type Reported, reportEvent, snapshotKey } from "./to-event";
import { waitingFor } from "./waiting";

export interface RecordOptions {
  mode: HookMode;
  /** The runner read the test file after this time. */
  startedAt: number;
  obsoleteFails: boolean;
}

export function recordStart(runner: RunnerName): void {
  logEvent<RunnerHookEvent>({ type: "runner-hook", runner });
}

export function recordProblem(runner: RunnerName, problem: string, wayOut?: string): void {
  if (logEvent<RunnerHookEvent>({ type: "runner-hook", runner, problem, wayOut })) return;
  notice(`no patches are recorded for this ${runner.replace(/^./, (first) => first.toUpperCase())}, since ${problem}`);
}

export function recordBaselines(facts: BaselineFacts): void {
  logEvent<RunnerBaselinesEvent>({ type: "runner-baselines", ...facts });
}

/** One item for each value that each snapshot was given. Only the first difference of a snapshot gets a patch. */
function reportedIn(report: FileReport, found: Map<RunnerAssertion, string[]>): Reported[] {
  return [...groupBy(report.assertions, (each) => snapshotKey(report, each))].flatMap(([snapshot, all]) =>
    [...groupBy(all, ({ change }) => change?.new).values()].map((equal): Reported => {
      const [assertion] = equal;
      const { change, position, test } = assertion;
      const at = `${displayPath(position?.file ?? report.testFile)}:${position?.line ?? 1} in "${test}"`;
      if (!change)
        return { assertion, snapshot, at, value: undefined, found: equal.flatMap((each) => found.get(each) ?? []) };
      const value = digestOfValue({ format: change.format ?? "text", new: change.new });
      return { assertion, snapshot, at, value, text: change.new };
    }),
  );
}

/** Records a test file, or a part of one. Returns the assertions that differ and whose patches could not be saved. */
export function recordReport(report: FileReport, options: RecordOptions): { unsaved: RunnerAssertion[] } {
  const { mode, startedAt, obsoleteFails } = options;
  const recorderOf = memoized((root) => new Recorder(root));
  const recorderFor = ({ assertion }: Reported): Recorder => recorderOf(patchRoot(report, assertion));
  const origin = { run: currentOrigin().run, entry: hash(`${report.testFile}\0${report.project}`) };
  const waiting = purpose === "observe" ? { patches: [], found: new Map() } : waitingFor(report, recorderOf);
  const reported = reportedIn(report, waiting.found);
  const differences = reported.filter(({ value }) => value !== undefined);
  const firsts = purpose === "observe" ? [] : [...groupBy(differences, ({ snapshot }) => snapshot).values()];
  const patches = new Map(waiting.patches.map((stored) => [stored.file, stored]));
  for (const [first] of firsts) {
    first.obstacle = refusalReason(() => {
      const { change, notes = [] } = first.assertion;
      first.patch = patchFor(report, first.assertion, change as RunnerChange, startedAt);
      // The hook does not know a repaired file's text, so we use the patch's. Otherwise the ledger would see a
      // conflict.
      if (first.patch.new !== first.text) first.value = digestOfValue(first.patch);
      if (notes.length > 0) first.patch.notes = [...(first.patch.notes ?? []), ...notes];
      first.saves = recorderFor(first).fileOf(first.patch);
      const replaced = mode === "record" && recorderFor(first).read(first.saves);
      if (replaced) patches.set(replaced.file, replaced);
    });
  }

  // Under `tb` the waiting patches are judged at the end of the run.
  const books = { observations: reported, patches: mode === "record" ? [...patches.values()] : [] };
  const verdict = judgeInProcess({ ...books, finished: hasFinished(report) ? [origin.entry] : [] }, () => origin);
  for (const outcome of verdict.outcomes) {
    const first = outcome.observations.find(({ patch }) => patch);
    if (first?.patch === undefined || outcome.patches.length > 0) continue;
    const patch = { ...first.patch, origin, conflict: conflictIn(outcome, first.value, first.patch.old) };
    first.obstacle = refusalReason(() => recorderFor(first).save(patch));
    if (first.obstacle) first.saves = undefined;
  }
  refusalReason(() => carryOut(verdict));

  if (mode === "record") noticePatches(report, differences);
  else if (isLogging) {
    const event = reportEvent(report, reported, { tester: origin.entry, waiting: [...patches.keys()], obsoleteFails });
    // The tests have passed despite their differences, which is safe only if `tb` gets this event.
    if (!logEvent(event)) throw new Error("test-better: the folder TB_RUN_DIR cannot be written");
  }
  const refused = new Set(differences.flatMap(({ obstacle, snapshot }) => (obstacle ? snapshot : [])));
  return { unsaved: report.assertions.filter((each) => each.change && refused.has(snapshotKey(report, each))) };
}

function noticePatches({ testFile }: FileReport, differences: readonly Reported[]): void {
  const saved = differences.filter(({ saves }) => saves).length;
  if (saved > 0) notice(`${displayPath(testFile)} has ${plural(saved, "patch", "patches")}: run ${tbHint("review")}`);
  for (const { assertion, obstacle } of differences) {
    if (obstacle) notice(`no patch was saved for "${assertion.test}": ${obstacle}`);
  }
}

/** Saves one difference at once, and returns whether that worked. */
export function saveDifference(file: RunnerFile, assertion: RunnerAssertion, options: RecordOptions): boolean {
  const report = { ...file, assertions: [assertion], unchecked: [], unfinished: [], failed: false, partial: true };
  return recordReport(report, options).unsaved.length === 0;
}
