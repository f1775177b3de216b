// Wraps the snapshot state of one Vitest test file. This runs in a worker or in a browser page, so it imports no host.
import { POLLER_DEPTH } from "../../host/stack/pollers";
import { padded, unpadded } from "../../inline/runner-literal";
import {
  type CallPosition,
  type Change,
  type FileReport,
  type HookMode,
  type HookProblem,
  isMatchResult,
  type MatchResult,
  positionIn,
  type RunnerAssertion,
  type Shape,
  whyUnknown,
} from "../report";
import { CHANNEL, type Task, testsIn, titleOf } from "./task";

export interface HookSettings {
  mode: HookMode;
  isPolled(stack: string, testFile: string): boolean;
}

/** `match` and `processDomainSnapshot` each get some of these. */
interface MatchOptions {
  testId: string;
  testName?: string;
  isInline?: boolean;
  inlineSnapshot?: string;
  error?: Error;
  rawSnapshot?: { file: string; content?: string };
  received?: unknown;
  expectedSnapshot?: { data?: string };
  matchResult?: { resolved?: string };
}

type Match = (options: MatchOptions) => MatchResult;

export interface VitestState {
  testFilePath: string;
  snapshotPath: string;
  environment: { getHeader(): string; processStackTrace?(frame: CallPosition): CallPosition };
  _updateSnapshot: string;
  _snapshotData: Record<string, string | undefined>;
  _inlineSnapshotStacks: CallPosition[];
  _counters: Map<string, number>;
  _testIdToKeys: Map<string, string[]>;
  match: Match;
  processDomainSnapshot?: Match;
  getUncheckedKeys(): string[];
  save(): Promise<{ deleted: boolean; saved: boolean }>;
  pack(): Promise<{ unmatched: number; unchecked: number; uncheckedKeys: string[] }>;
}

const SHAPE: Shape = {
  testFilePath: "string",
  snapshotPath: "string",
  environment: "object",
  _updateSnapshot: "string",
  _snapshotData: "object",
  _inlineSnapshotStacks: "object",
  _counters: "object",
  _testIdToKeys: "object",
  match: "function",
  getUncheckedKeys: "function",
  save: "function",
  pack: "function",
};

const OWN_FRAMES = 5;

interface Seen {
  assertion: RunnerAssertion;
  task: Task;
  /** Which of the test's repeats made it, and whether a poller will try it again. */
  repeat: number | undefined;
  isTry?: boolean;
}

class WrappedState {
  private readonly tasks = new Map<string, Task>();
  private seen: Seen[] = [];
  private hasTries = false;
  private problem: HookProblem | undefined;

  constructor(
    private readonly state: VitestState,
    private readonly settings: HookSettings,
    file: Task["file"],
  ) {
    const { match, processDomainSnapshot, pack } = state;
    if (state._counters.size > 0) this.problem = { problem: "a snapshot was taken before its test began" };
    state._updateSnapshot = "none";
    state.match = (options) => this.compare(match, options);
    if (processDomainSnapshot) state.processDomainSnapshot = (options) => this.compare(processDomainSnapshot, options);
    state.save = async () => ({ deleted: false, saved: false });
    // The report is made when `meta` is sent: Vitest 3 can send a file's last update before it calls `pack`.
    Object.defineProperty(file.meta, CHANNEL, {
      enumerable: true,
      configurable: true,
      get: () => this.problem ?? this.report(file),
    });
    state.pack = async () => {
      const packed = await pack.call(state);
      // `tb` answers for the obsolete entries, so that they do not stand in the way of `--accept`.
      return settings.mode === "collect" ? { ...packed, unmatched: 0, unchecked: 0, uncheckedKeys: [] } : packed;
    };
  }

  /** A retry takes the place of the try that failed. A repeat does not, since every one has to pass. */
  startTest(task: Task): void {
    if (this.tasks.has(task.id)) {
      this.seen = this.seen.filter((each) => each.task !== task || each.repeat !== task.result?.repeatCount);
    }
    this.tasks.set(task.id, task);
  }

  /** Vitest looks for an inline call in a stack of ten frames, which those of this class would fill. */
  private compare(match: Match, options: MatchOptions): MatchResult {
    const { stackTraceLimit } = Error;
    if (options.isInline) Error.stackTraceLimit += OWN_FRAMES;
    try {
      return this.observe(match, options);
    } finally {
      Error.stackTraceLimit = stackTraceLimit;
    }
  }

  private observe(match: Match, options: MatchOptions): MatchResult {
    const task = this.tasks.get(options.testId);
    // A difference is what `test.fails` expects.
    if (task === undefined || task.fails) return match.call(this.state, options);
    const result = this.noteRival(task, options, () => match.call(this.state, options));
    if (!isMatchResult(result)) {
      this.problem = { problem: "its snapshot state answers in another form" };
      return result;
    }
    const { pass, key } = result;
    const { isInline, rawSnapshot, testName } = options;
    const kind = isInline ? "inline" : rawSnapshot ? "file" : "entry";
    const assertion: RunnerAssertion = { kind, test: titleOf(task), key, target: rawSnapshot?.file };
    if (!pass) Error.stackTraceLimit = POLLER_DEPTH;
    const stack = pass ? undefined : new Error().stack;
    if (isInline) assertion.position = this.inlinePosition();
    else if (!pass) assertion.position = this.entryPosition(`${options.error?.stack}\n${stack}`);
    if (!pass) assertion.change = this.changeOf(options, result);
    // A domain snapshot has no `testName`, and does its own polling before it comes here.
    const isTry =
      stack !== undefined && testName !== undefined && this.settings.isPolled(stack, this.state.testFilePath);
    if (this.hasTries) this.seen = this.seen.filter((each) => !each.isTry || each.assertion.key !== key);
    this.seen.push({ assertion, task, repeat: task.result?.repeatCount, isTry });
    if (isTry) this.takeBack(options, result);
    return this.settings.mode === "collect" && !isTry ? { ...result, pass: true } : result;
  }

  private changeOf(options: MatchOptions, { key, actual }: MatchResult): Change {
    const { rawSnapshot, expectedSnapshot, matchResult, received } = options;
    if (rawSnapshot) return { old: rawSnapshot.content ?? null, new: actual, padded: false };
    const old = options.isInline ? (expectedSnapshot?.data ?? options.inlineSnapshot) : this.state._snapshotData[key];
    const stored = expectedSnapshot ? (matchResult?.resolved ?? String(received)) : padded(actual);
    return {
      old: old === undefined ? null : unpadded(old),
      new: unpadded(stored),
      padded: unpadded(stored) !== stored,
    };
  }

  /** Vitest throws when one inline call is given a second value. The patch for the first must then be a conflict. */
  private noteRival(task: Task, { isInline }: MatchOptions, match: () => MatchResult): MatchResult {
    try {
      return match();
    } catch (error) {
      const { actual, expected } = (error ?? {}) as { actual?: unknown; expected?: unknown };
      if (!isInline || typeof actual !== "string" || typeof expected !== "string") throw error;
      const first = this.seen.findLast(
        ({ assertion }) => assertion.kind === "inline" && assertion.change?.new === unpadded(expected),
      )?.assertion;
      if (first?.change) {
        const assertion = { ...first, change: { ...first.change, new: unpadded(actual) } };
        this.seen.push({ assertion, task, repeat: task.result?.repeatCount });
      }
      throw error;
    }
  }

  /** Vitest would give the next try a new key, and would refuse it another value. */
  private takeBack({ testId, testName = "", isInline }: MatchOptions, { count }: MatchResult): void {
    this.hasTries = true;
    this.state._counters.set(testName, count - 1);
    this.state._testIdToKeys.get(testId)?.pop();
    if (isInline) this.state._inlineSnapshotStacks.pop();
  }

  /** Vitest counts this column from 0. */
  private inlinePosition(): CallPosition | undefined {
    const frame = this.state._inlineSnapshotStacks.at(-1);
    return frame && { file: frame.file, line: frame.line, column: frame.column + 1 };
  }

  /** In a browser the stack has no source map applied yet. */
  private entryPosition(stack: string): CallPosition | undefined {
    const position = positionIn(this.state.testFilePath, stack);
    return position && (this.state.environment.processStackTrace?.(position) ?? position);
  }

  private report(file: Task["file"]): FileReport {
    const { testFilePath, snapshotPath, environment } = this.state;
    const unfinished = testsIn(file).filter(
      ({ result, fails, mode }) => mode !== "todo" && (result?.state !== "pass" || fails),
    );
    return {
      runner: "vitest",
      testFile: testFilePath,
      project: file.projectName ?? "",
      snapFile: snapshotPath,
      header: environment.getHeader(),
      assertions: this.seen.map(({ assertion }) => assertion),
      unchecked: this.state.getUncheckedKeys(),
      unfinished: unfinished.map(titleOf),
      failed: file.result?.state === "fail",
    };
  }
}

const wrapped = new WeakMap<VitestState, WrappedState>();

/** Call this before each try of a test. */
export function startVitestTest(state: VitestState, task: Task, settings: HookSettings): void {
  if (!wrapped.has(state)) {
    const unknown = whyUnknown(state, SHAPE);
    if (unknown) task.file.meta[CHANNEL] = unknown;
    else wrapped.set(state, new WrappedState(state, settings, task.file));
  }
  wrapped.get(state)?.startTest(task);
}
