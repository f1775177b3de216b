// Turns the report of a test file into patches, clears away those that are out of date, and tells `tb`.

import { groupBy } from "../base/group-by";
import { hash } from "../base/hash";
import { memoized } from "../base/memoized";
import { reasonAgainst } from "../base/refusal";
import { notice } from "../failure/notice";
import { plural } from "../failure/visible";
import { path } from "../host/builtins";
import { tbHint } from "../host/package-manager";
import { portablePath } from "../host/paths";
import { displayPath, packageRoot } from "../host/project";
import { currentOrigin, type RunOrigin } from "../host/run/loads";
import { isLogging, logEvent, purpose } from "../host/run/log";
import type { Patch, RunnerName, StoredPatch } from "../pending/patch";
import { Recorder } from "../pending/recorder";
import { RUNNER_NAMES, type RunnerFileEvent, type RunnerHookEvent, type RunnerSnapshot } from "./events";
import { holderOf, passFinder, patchFor, rootOf } from "./patches";
import type { BaselineFacts, Change, FileReport, HookMode, RunnerAssertion, RunnerFile } from "./report";

export interface RecordOptions {
  mode: HookMode;
  /** The runner read the test file after this time. */
  startedAt: number;
  obsoleteFails: boolean;
}

type Conflict = NonNullable<Patch["conflict"]>;

export function recordStart(runner: RunnerName): void {
  logEvent<RunnerHookEvent>({ type: "runner-hook", runner });
}

export function recordProblem(runner: RunnerName, problem: string): void {
  if (logEvent<RunnerHookEvent>({ type: "runner-hook", runner, problem })) return;
  notice(`no patches are recorded for this ${RUNNER_NAMES[runner]}, since ${problem}`);
}

export const hasPendingPatches = (testFile: string): boolean =>
  !new Recorder(packageRoot(path.dirname(testFile))).isEmpty;

/** An entry is proved unused if nothing failed, and it cannot belong to a test that did not run to its end. */
function obsoleteIn({ unchecked, unfinished, failed }: FileReport): string[] {
  // Jest 30 writes a line break in a title as `\n`.
  const titles = unfinished.flatMap((title) => [title, title.replaceAll("\r", "\\r").replaceAll("\n", "\\n")]);
  const isOf = (key: string, title: string): boolean =>
    key.startsWith(title) && /^( \d+$|: | > )/.test(key.slice(title.length));
  return failed ? [] : unchecked.filter((key) => !titles.some((title) => isOf(key, title)));
}

class FileRecord {
  private readonly recorderOf = memoized((root) => new Recorder(root));
  private readonly saved = new Set<string>();
  private knownOrigin: RunOrigin | undefined;

  constructor(
    private readonly report: FileReport,
    private readonly startedAt: number,
  ) {}

  private get origin(): RunOrigin {
    const { testFile, project } = this.report;
    this.knownOrigin ??= { run: currentOrigin().run, entry: hash(`${testFile}\0${project}`) };
    return this.knownOrigin;
  }

  /** Equal for the assertions of one snapshot, in all the test files and projects of a run. */
  keyOf({ kind, key, target }: RunnerAssertion): string {
    const { snapFile, testFile } = this.report;
    return target ?? `${kind === "entry" ? snapFile : testFile}\0${key}`;
  }

  private placeOf(assertion: RunnerAssertion): string {
    const { file = this.report.testFile, line = 1 } = assertion.position ?? {};
    return `${portablePath(rootOf(this.report, assertion), file)}:${line} in "${assertion.test}"`;
  }

  /** The event for a snapshot that differs. `all` are its assertions in this test file. */
  differ(assertion: RunnerAssertion, change: Change, all: readonly RunnerAssertion[]): RunnerSnapshot {
    const { kind, key, test, position, target } = assertion;
    const testFile = path.resolve(this.report.testFile);
    const rival = all.find((each) => each.change?.new !== change.new);
    let conflict = rival && { value: rival.change?.new ?? change.old ?? "", at: this.placeOf(rival) };
    const event: RunnerSnapshot = {
      type: "snapshot",
      status: change.old === null ? "new" : "changed",
      kind: kind === "entry" ? "named" : kind === "file" ? "plain" : "inline",
      key: this.keyOf(assertion),
      file: kind === "inline" ? holderOf(this.report, assertion) : testFile,
      name: kind === "entry" ? key : target && portablePath(path.dirname(testFile), target),
      position,
      textHash: hash(change.new),
      runner: this.report.runner,
      test,
    };
    if (purpose === "observe") {
      event.failure = { kind: "snapshot", summary: "", details: { diff: { old: change.old, new: change.new } } };
    } else {
      event.obstacle = reasonAgainst(() => {
        const patch = patchFor(this.report, assertion, change, this.startedAt);
        const recorder = this.recorderOf(rootOf(this.report, assertion));
        conflict ??= this.rivalOf(recorder, recorder.predecessor(patch), change.new);
        recorder.save({ ...patch, conflict, origin: this.origin });
        this.saved.add(patch.id);
        event.patch = patch.id;
      });
    }
    return conflict ? { ...event, status: "conflict" } : event;
  }

  /** The other value, if another test file or project of this run has recorded one. */
  private rivalOf(recorder: Recorder, stored: StoredPatch | undefined, text: string): Conflict | undefined {
    if (stored === undefined || (stored.patch.new === text && !stored.patch.conflict)) return undefined;
    if (!recorder.isFromThisRun(stored, this.origin)) return undefined;
    const { patch } = stored;
    const at = `${patch.source}:${patch.line} in another test file or project`;
    return patch.new === text ? patch.conflict : { value: patch.new, at };
  }

  /** A patch goes once its snapshot passes, or once its test file has run to the end without asking for it. */
  retirePatches(): void {
    const { report } = this;
    const isWhole = !report.partial && !report.failed && report.unfinished.length === 0;
    const passes = report.assertions.filter(({ change }) => !change);
    const holders = groupBy(passes, (assertion) => holderOf(report, assertion));
    const ownRoot = packageRoot(path.dirname(path.resolve(report.testFile)));
    for (const file of new Set([path.resolve(report.snapFile), path.resolve(report.testFile), ...holders.keys()])) {
      const own = holders.get(file) ?? [];
      const root = own[0] ? rootOf(report, own[0]) : ownRoot;
      const recorder = this.recorderOf(root);
      const passFor = passFinder(file, own);
      for (const stored of recorder.runnerPatches(portablePath(root, file))) {
        const { patch } = stored;
        if (this.saved.has(patch.id)) continue;
        // A patch that cannot be cleared away does no harm: `tb` checks it against its file.
        reasonAgainst(() => {
          const isUnused = isWhole && patch.origin?.entry === this.origin.entry;
          const pass = isUnused ? undefined : passFor(patch);
          if (pass && recorder.isFromThisRun(stored, this.origin)) {
            recorder.save({ conflict: { value: patch.old ?? "", at: this.placeOf(pass) }, ...patch });
          } else if (pass || isUnused) recorder.remove(stored);
        });
      }
    }
  }
}

export function recordBaselines(facts: BaselineFacts): void {
  logEvent({ type: "runner-baselines", ...facts });
}

/** Saves one difference at once, and returns whether that worked. */
export function saveDifference(file: RunnerFile, assertion: RunnerAssertion, options: RecordOptions): boolean {
  const report = { ...file, assertions: [assertion], unchecked: [], unfinished: [], failed: false, partial: true };
  return recordReport(report, options).unsaved.length === 0;
}

export function recordReport(
  report: FileReport,
  { mode, startedAt, obsoleteFails }: RecordOptions,
): { unsaved: RunnerAssertion[] } {
  const record = new FileRecord(report, startedAt);
  const { runner, testFile, snapFile } = report;
  // The rows of a table have a key each, and share their literal.
  const snapshots = groupBy(report.assertions, (each) =>
    each.kind === "inline" && each.position ? JSON.stringify(each.position) : record.keyOf(each),
  );
  const [passed, differences] = [[] as string[], [] as RunnerSnapshot[]];
  const unsaved: RunnerAssertion[] = [];
  for (const all of snapshots.values()) {
    const assertion = all.find(({ change }) => change) ?? all[0];
    if (assertion.change) {
      const difference = record.differ(assertion, assertion.change, all);
      differences.push(difference);
      if (difference.obstacle) unsaved.push(...all.filter(({ change }) => change));
    } else passed.push(record.keyOf(assertion));
  }
  if (purpose !== "observe") record.retirePatches();
  if (mode !== "record") {
    const obsolete = obsoleteIn(report);
    const event: RunnerFileEvent = {
      type: "runner-file",
      runner,
      testFile,
      snapFile,
      passed,
      differences,
      obsolete,
      obsoleteFails,
    };
    // The differences have passed their tests, on the promise that `tb` hears of them.
    if (isLogging && !logEvent(event)) throw new Error("test-better: the folder TB_RUN_DIR cannot be written");
    return { unsaved };
  }
  const saved = differences.filter(({ patch }) => patch).length;
  if (saved > 0) notice(`${displayPath(testFile)} has ${plural(saved, "patch", "patches")}: run ${tbHint("review")}`);
  for (const { test, obstacle } of differences) if (obstacle) notice(`no patch was saved for "${test}": ${obstacle}`);
  return { unsaved };
}
