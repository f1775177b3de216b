// One run of one Playwright test. It collects what the snapshot matchers found, and reports that when the test ends.

import { recordReport } from "../record";
import type { CallPosition, FileReport, HookMode, RunnerAssertion } from "../report";
import type { MatcherResult, SnapshotKind, SnapshotPaths, TestInfo } from "./internals";

export interface SnapshotFinding {
  assertion: Omit<RunnerAssertion, "test">;
  /** Playwright's own failure, for a snapshot that is new or different. */
  error?: Error;
}

/** A request of a matcher for the path of its baseline. */
export interface Lookup extends SnapshotPaths {
  isNamed: boolean;
}

export interface AttemptSettings {
  mode: HookMode;
  retries: number;
  /** The object from which the matchers read the update mode. */
  updateSetting: { updateSnapshots: string };
  /** When the worker started. It read the test file later than this. */
  startedAt: number;
}

export class Attempt {
  /** Every baseline whose path the test asked for, also through `.not` or `snapshotPath()`. */
  readonly usedFiles = new Set<string>();
  hasEnded = false;
  /** A prefix for the matchers' output files, so that a file from an earlier try is not mistaken for a new one. */
  outputPrefix = "";
  private readonly findings: SnapshotFinding[] = [];
  private lookups: Lookup[] = [];
  private redirection: SnapshotPaths | undefined;

  constructor(
    readonly info: TestInfo,
    private readonly settings: AttemptSettings,
  ) {
    const resolve = info._resolveSnapshotPaths;
    const value = (kind: SnapshotKind, name: unknown, ...rest: unknown[]): SnapshotPaths => {
      if (this.redirection) return this.redirection;
      const found = resolve.call(info, kind, name, ...rest);
      const paths = { ...found, relativeOutputPath: this.outputPrefix + found.relativeOutputPath };
      this.usedFiles.add(paths.absoluteSnapshotPath);
      this.lookups.push({ ...paths, isNamed: Boolean(name) });
      return paths;
    };
    Object.defineProperty(info, "_resolveSnapshotPaths", { value, configurable: true });
  }

  /** Whether Playwright would run the test again after a failure. */
  get canRetry(): boolean {
    return this.info.retry < this.settings.retries && !this.info._hasNonRetriableError;
  }

  /** The stack of the matcher that is being called, innermost frame first. */
  get frames(): CallPosition[] {
    const { location, stack = location ? [location] : [] } = this.info._parentStep() ?? {};
    return stack.map(({ file, line, column }) => ({ file, line, column }));
  }

  /**
   * Starts a matcher in an update mode, which it reads before its first `await`. With `redirection`, the matcher is
   * told that its baseline has that path.
   */
  start<Result>(mode: string, matcher: () => Result, redirection?: SnapshotPaths): [Result, Lookup[]] {
    const { updateSetting } = this.settings;
    const before = updateSetting.updateSnapshots;
    [updateSetting.updateSnapshots, this.redirection, this.lookups] = [mode, redirection, []];
    try {
      return [matcher(), this.lookups];
    } finally {
      [updateSetting.updateSnapshots, this.redirection, this.lookups] = [before, undefined, []];
    }
  }

  /** Adds a finding to the report. Under `--check` a difference fails the test, which still goes on. */
  keep(finding: SnapshotFinding): void {
    this.findings.push(finding);
    if (finding.error === undefined || this.settings.mode !== "check") return;
    // Playwright does not retry a test whose baseline is missing.
    if (finding.assertion.change?.old === null) this.info._hasNonRetriableError = true;
    this.info._failWithError(finding.error);
  }

  /** Reports the findings, and fails the test for each difference that has no patch. */
  end(): void {
    const { info } = this;
    const { mode, startedAt } = this.settings;
    this.hasEnded = true;
    const failed = info.status !== "passed" && info.status !== "skipped";
    // Differences do not count if the test will be retried, or calls `test.fail`, which it may do after its snapshots.
    const counts = info.expectedStatus !== "failed" && !(failed && this.canRetry);
    const test = info.titlePath.slice(1).join(" > ");
    const errors = new Map<RunnerAssertion, Error | undefined>(
      this.findings.map(({ assertion, error }) => [{ ...assertion, test }, error]),
    );
    const report: FileReport = {
      runner: "playwright",
      testFile: info._requireFile,
      project: info._projectInternal.id,
      snapFile: "",
      layout: { compare: "dedented", indent: "two-spaces" },
      partial: true,
      // A test of a serial group can run again even after it has passed.
      attempt: { test: info.testId, number: info.retry },
      assertions: counts ? [...errors.keys()] : [],
      unchecked: [],
      unfinished: [],
      failed,
    };
    let unsaved = [...errors.keys()];
    try {
      if (errors.size > 0 || info.retry > 0) {
        const outcome = recordReport(report, { mode, startedAt, obsoleteFails: false });
        if (counts) unsaved = outcome.unsaved;
      }
    } catch (error) {
      info._failWithError(error as Error);
    }
    // Under `--check` each difference has failed the test already.
    for (const error of mode === "check" ? [] : unsaved.map((each) => errors.get(each))) {
      if (error) info._failWithError(error);
    }
  }
}

/** Playwright's failure as an error that points to the matcher's call. */
export function errorOf(result: MatcherResult, frames: readonly CallPosition[]): Error {
  const error = new Error(result.message());
  const lines = frames.map(({ file, line, column }) => `\n    at ${file}:${line}:${column}`);
  error.stack = `Error: ${error.message}${lines.join("")}`;
  return error;
}
