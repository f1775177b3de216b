// Wraps the snapshot state of one Vitest test file. This runs in a worker or in a browser page, so it reads no files.
import { USUAL_DIALECT } from "../../formats/dialect";
import { POLLER_DEPTH } from "../../host/stack/pollers";
import { unpadded } from "../../inline/runner-literal";
import { type Damage, withRepair } from "../damage";
import { isThrowExpected } from "../expected-throws";
import { type HookProblem, isMatchResult, type RunnerAssertion, type TestHook } from "../report";
import {
  entryPosition,
  errorAt,
  inlinePosition,
  type Match,
  type MatchOptions,
  mismatchError,
  snapshotChange,
  uncount,
  undoPolledTry,
  type VitestState,
} from "./snapshot-state";
import { CHANNEL, type Provided, type Sent, type Task, taskTitle } from "./task";
import type { VitestTests } from "./tests";

export interface HookSettings extends Provided {
  damage: Damage | undefined;
  isPolled(stack: string, testFile: string): boolean;
}

interface Seen {
  assertion: RunnerAssertion;
  task: Task;
  /** The test's counts when the assertion was made. */
  retry: number;
  repeat: number | undefined;
  /** What catches the error of this difference: a poller that will try again, or an assertion such as `toThrow`. */
  caughtBy?: "poller" | "assertion";
}

/** The most frames that this class adds to the stack of a matcher. */
const OWN_FRAMES = 5;

const NEEDS_PLUGIN =
  "A polled snapshot matched only at a later try, which Vitest alone does not allow. Add the plug-in test-better/vitest.";

export class HookedFile implements TestHook {
  private seen: Seen[] = [];
  private hasTries = false;
  private problem: HookProblem | undefined;

  constructor(
    private readonly state: VitestState,
    private readonly tests: VitestTests,
    private readonly settings: HookSettings,
  ) {
    const { match, processDomainSnapshot, clearTest, pack } = state;
    state.match = (options) => this.compare(match, options);
    if (settings.mode === undefined) return;
    // From version 4 on, obsolete entries fail a run that may not write. When collecting, `tb` reports them instead.
    const hidesObsolete = settings.mode === "collect" && state._updateSnapshot === "none";
    state._updateSnapshot = "none";
    if (processDomainSnapshot) state.processDomainSnapshot = (options) => this.compare(processDomainSnapshot, options);
    state.clearTest = (testId) => {
      clearTest.call(state, testId);
      this.beginTry(tests.withId(testId));
    };
    state.save = async () => ({ deleted: false, saved: false });
    if (hidesObsolete) state.pack = async () => ({ ...(await pack.call(state)), unchecked: 0, uncheckedKeys: [] });
    // The report is made when `meta` is sent: Vitest 3 can send a file's last update before it calls `pack`.
    Object.defineProperty(tests.file.meta, CHANNEL, { enumerable: true, configurable: true, get: () => this.sent() });
  }

  /** A retry replaces the assertions of the try that failed. A repeat does not, since every repeat has to pass. */
  private beginTry(task: Task | undefined): void {
    if (task === undefined || !this.tests.beginTry(task)) return;
    const { retryCount, repeatCount } = task.result ?? {};
    this.seen = this.seen.filter(
      (each) => each.task !== task || each.retry === retryCount || (each.repeat ?? 0) !== (repeatCount ?? 0),
    );
  }

  private note(task: Task, assertion: RunnerAssertion, caughtBy?: Seen["caughtBy"]): void {
    const { retryCount: retry = 0, repeatCount: repeat } = task.result ?? {};
    this.seen.push({ assertion, task, retry, repeat, caughtBy });
    this.hasTries ||= caughtBy === "poller";
  }

  /** Raises the stack limit, since Vitest looks for an inline call among ten frames, and this class adds its own. */
  private compare(match: Match, options: MatchOptions): ReturnType<Match> {
    const { stackTraceLimit } = Error;
    if (options.isInline) Error.stackTraceLimit += OWN_FRAMES;
    try {
      return this.observe(match, options);
    } finally {
      Error.stackTraceLimit = stackTraceLimit;
    }
  }

  private observe(match: Match, options: MatchOptions): ReturnType<Match> {
    const { state, settings } = this;
    const task = this.tests.withId(options.testId);
    // `test.fails` expects a failure, so its result is left alone.
    if (task === undefined || task.fails) return match.call(state, options);
    const result = this.noteRival(task, options, () => match.call(state, options));
    if (!isMatchResult(result)) {
      this.problem = { problem: "its snapshot state answers in another form" };
      return result;
    }
    const { pass, key } = result;
    const { isInline, rawSnapshot, testName } = options;
    const kind = isInline ? "inline" : rawSnapshot ? "file" : "entry";
    const assertion: RunnerAssertion = { kind, test: taskTitle(task), key, target: rawSnapshot?.file };
    if (!pass) Error.stackTraceLimit = POLLER_DEPTH;
    const callers = pass ? "" : new Error().stack;
    const stack = pass ? "" : `${options.error?.stack ?? ""}\n${callers}`;
    if (isInline) assertion.position = inlinePosition(state);
    else if (!pass) assertion.position = entryPosition(state, stack);
    if (!pass) assertion.change = snapshotChange(state, options, result);
    // A domain snapshot has no `testName`, and does its own polling before it comes here.
    const isTry = !pass && testName !== undefined && settings.isPolled(stack, state.testFilePath);
    const wasTried = this.dropTries(key);
    const caughtBy = isTry ? "poller" : isThrowExpected(callers) ? "assertion" : undefined;
    this.note(task, assertion, caughtBy);
    if (isTry) undoPolledTry(state, options, result);
    else if (wasTried && !settings.hasPlugin) this.tests.failLater(task, errorAt(new Error().stack, NEEDS_PLUGIN));
    if (pass || caughtBy) return result;
    const error = mismatchError(state, result, stack);
    // A try that will be repeated goes on too, so that it gets as far as it will once the difference is accepted.
    const goesOn = settings.mode === "check" || settings.mode === "collect";
    if (this.forgives(task, assertion, error.message)) uncount(state, options);
    else if (!goesOn || !this.tests.failLater(task, error)) return result;
    return { ...result, pass: true };
  }

  /** Forgets a poller's earlier try of a snapshot, and returns whether there was one. */
  private dropTries(key: string): boolean {
    const { length } = this.seen;
    if (this.hasTries) this.seen = this.seen.filter((each) => each.caughtBy !== "poller" || each.assertion.key !== key);
    return this.seen.length < length;
  }

  /**
   * Whether to let a difference pass. The main process then saves its patch, or fails the test if it cannot. A test
   * that will be retried fails instead, unless the snapshot is new and so could never match.
   */
  private forgives(task: Task, { change }: RunnerAssertion, message?: string): boolean {
    return this.settings.mode === "collect" && (change?.old === null || !this.tests.willRetry(task, message));
  }

  /** Vitest throws when one inline call is given a second value. The patch for the first must then be a conflict. */
  private noteRival(task: Task, { isInline }: MatchOptions, match: () => ReturnType<Match>): ReturnType<Match> {
    try {
      return match();
    } catch (error) {
      const { actual, expected } = (error ?? {}) as { actual?: unknown; expected?: unknown };
      if (!isInline || typeof actual !== "string" || typeof expected !== "string") throw error;
      const first = this.seen.findLast(
        ({ assertion }) => assertion.kind === "inline" && assertion.change?.new === unpadded(expected),
      )?.assertion;
      if (first?.change) this.note(task, { ...first, change: { ...first.change, new: unpadded(actual) } });
      throw error;
    }
  }

  add(made: Omit<RunnerAssertion, "test">, testId?: string): boolean {
    const task = testId === undefined ? this.tests.running.at(-1) : this.tests.withId(testId);
    if (task?.fails) return made.change === undefined;
    const assertion = { ...made, test: task ? taskTitle(task) : "" };
    this.note(task ?? this.tests.file, assertion);
    return made.change === undefined || this.forgives(task ?? this.tests.file, assertion);
  }

  isProvisional(): boolean | undefined {
    const answers = new Set(this.tests.running.map((task) => task.fails || this.tests.willRetry(task)));
    return answers.size > 1 ? undefined : answers.has(true);
  }

  failLater(error: Error): boolean {
    const [task, other] = this.tests.running;
    return task !== undefined && other === undefined && this.tests.failLater(task, error);
  }

  private sent(): Sent {
    if (this.problem) return this.problem;
    const { testFilePath, snapshotPath, environment } = this.state;
    // If an assertion such as `toThrow` caught a difference and the test passed, the difference was intended.
    const seen = this.seen.filter(({ caughtBy, task }) => caughtBy !== "assertion" || task.result?.state !== "pass");
    const assertions = seen.map(({ assertion }) => assertion);
    return {
      taskIds: seen.map(({ task }) => task.id),
      report: {
        runner: "vitest",
        testFile: testFilePath,
        project: this.tests.file.projectName ?? "",
        snapFile: snapshotPath,
        dialect: { ...USUAL_DIALECT, header: environment.getHeader() },
        layout: { compare: "trimmed", indent: "two-spaces" },
        assertions: withRepair(assertions, this.settings.damage),
        unchecked: this.state.getUncheckedKeys(),
        ...this.tests.outcome(),
      },
    };
  }
}
