// Wraps the snapshot state of one Jest test file, so that it writes nothing and reports what it compared.
import { type Dialect, USUAL_DIALECT } from "../../formats/dialect";
import { now } from "../../host/builtins";
import { quickRead } from "../../host/files";
import { purpose } from "../../host/run/log";
import { jestCircusState, jestExpectState, setHookedTest } from "../../host/run/runner";
import { type Damage, MERGE_CONFLICT, withRepair } from "../damage";
import { mergedEntries } from "../merges";
import { type RecordOptions, recordProblem, recordReport, saveDifference } from "../record";
import {
  type HookMode,
  isMatchResult,
  positionIn,
  type RunnerAssertion,
  type RunnerFile,
  type TestHook,
  whyShapeDiffers,
} from "../report";
import { currentHeader, headerError, inlinePosition, type JestState, SHAPE, scratchCopy } from "./snapshot-state";
import { SteadyKeys } from "./steady-keys";
import { type CircusNode, type CircusState, CircusTests, type ExpectState } from "./tests";

interface Seen {
  assertion: RunnerAssertion;
  /** The test that made the assertion, and the number of its try. */
  test: CircusNode | undefined;
  invocation: number | undefined;
}

const WRAPPED = Symbol.for("test-better.wrapped");

/** The test file that has begun in this process and has not been reported. */
let unreported: HookedFile | undefined;

class HookedFile implements TestHook {
  private readonly seen: Seen[] = [];
  /**
   * One item for each difference that we let pass but Jest counts as unmatched: the test identity that `clear` gets for
   * it.
   */
  private forgiven: Array<object | undefined> = [];
  private readonly keys: SteadyKeys;
  private readonly damage: Damage | undefined;

  constructor(
    private readonly global: typeof globalThis,
    private readonly state: JestState,
    private readonly tests: CircusTests,
    private readonly file: RunnerFile & { dialect: Dialect },
    private readonly options: RecordOptions,
  ) {
    const { match, clear, save } = state;
    this.keys = new SteadyKeys(state);
    this.damage = this.findDamage();
    Object.assign(state, { [WRAPPED]: true, _updateSnapshot: "none" });
    state.match = (options) => this.compare(match, options);
    state.clear = (identity) => {
      this.keys.clear(() => clear.call(state, identity));
      this.forgiven = identity === undefined ? [] : this.forgiven.filter((each) => each !== identity);
    };
    // `tb` reports the obsolete entries instead of Jest, so that they do not block `--accept`.
    if (options.mode === "collect") state.getUncheckedCount = () => 0;
    state.save = () => {
      const hasNewEntries = this.seen.some(({ assertion }) => assertion.kind === "entry" && assertion.change);
      const unsaved = this.report(true);
      // Jest fails the run for any snapshot that it counts as unmatched, also outside tests.
      if (options.mode === "collect") state.unmatched = Math.max(state.unmatched - this.forgiven.length, unsaved);
      // Jest also fails for a `.snap` file without entries, which it reports as deleted.
      return { deleted: !hasNewEntries && save.call(scratchCopy(state)).deleted, saved: false };
    };
  }

  /** Makes a `.snap` file with conflict markers readable. A damaged file fails, unless its repair is collected. */
  private findDamage(): Damage | undefined {
    const { state, options } = this;
    const text = quickRead(state._snapshotPath) ?? "";
    const merged = mergedEntries(text);
    let damage: Damage | undefined;
    if (merged) {
      for (const key of Object.keys(state._snapshotData)) delete state._snapshotData[key];
      Object.assign(state._snapshotData, merged);
      state._uncheckedKeys = new Set(Object.keys(merged));
      damage = MERGE_CONFLICT;
    } else if (options.mode !== "record" && !text.startsWith(`${this.file.dialect.header}\n`)) {
      const message = text === "" ? undefined : headerError(state)?.message;
      const [old = ""] = text.split(/\r?\n/, 1);
      // Accepting an entry replaces an outdated header, but it neither adds a header nor removes a byte order mark.
      const goesWithEntry = old.startsWith("// Jest Snapshot v1");
      damage = message === undefined ? undefined : { message, old, new: this.file.dialect.header, goesWithEntry };
    }
    if (damage && options.mode !== "collect") {
      this.tests.failFile(Object.assign(new this.global.Error(damage.message), { stack: damage.message }));
    }
    return damage;
  }

  private compare(match: JestState["match"], options: Parameters<JestState["match"]>[0]): ReturnType<typeof match> {
    const { state, tests } = this;
    const result = this.keys.match(tests.running, options.testName, () => match.call(state, options));
    // `test.failing` expects a failure, so its result is left alone.
    if (tests.mustFail) return result;
    if (!isMatchResult(result)) {
      recordProblem("jest", "its snapshot state answers in another form");
      return result;
    }
    const { pass, key, actual, expected = null } = result;
    const assertion: Omit<RunnerAssertion, "test"> = { kind: options.isInline ? "inline" : "entry", key };
    if (options.isInline) assertion.position = inlinePosition(state, options.error ?? this.stack());
    else if (!pass) assertion.position = positionIn(this.file.testFile, (options.error ?? this.stack()).stack);
    if (!pass) assertion.change = { old: expected, new: actual, padded: actual.includes("\n") };
    if (!this.add(assertion) || pass) return result;
    this.forgiven.push(options.testIdentity);
    return { ...result, pass: true };
  }

  /** Captures the stack of the caller of `match`. Uses the sandbox's `Error`, which applies the test's source maps. */
  private stack(): Error {
    const holder = {} as Error;
    this.global.Error.captureStackTrace(holder, this.state.match);
    return holder;
  }

  add(made: Omit<RunnerAssertion, "test">): boolean {
    const [test, { change }] = [this.tests.running, made];
    if (this.tests.mustFail) return change === undefined;
    const assertion = { ...made, test: this.tests.title };
    this.seen.push({ assertion, test, invocation: test?.invocations });
    if (change === undefined) return true;
    if (this.options.mode !== "collect") return false;
    if (!this.tests.willRetry(test)) return saveDifference(this.file, assertion, this.options);
    // A new snapshot passes at once, since no retry could match it. Its patch is saved later, since another failure may
    // still cause a retry.
    this.keys.isNeeded ||= change.old !== null;
    return change.old === null;
  }

  isProvisional(): boolean {
    return this.tests.mustFail || this.tests.willRetry(this.tests.running);
  }

  failLater(error: Error): boolean {
    return this.tests.failLater(error);
  }

  /** Whether Jest counts a snapshot failure that is not forgiven, such as that of a property matcher. */
  get hasUnmatched(): boolean {
    return this.state.unmatched > this.forgiven.length;
  }

  /** Reports the last try of each test, and returns how many differences have no patch. */
  report(isComplete: boolean): number {
    unreported = undefined;
    const lastTries = this.seen.filter(({ test, invocation }) => test?.invocations === invocation);
    const assertions = withRepair(
      lastTries.map(({ assertion }) => assertion),
      this.damage,
    );
    const { unfinished, failed } = this.tests.outcome();
    const unchecked = isComplete ? this.state.getUncheckedKeys() : [];
    const report = { ...this.file, assertions, unchecked, unfinished, failed: failed || !isComplete };
    return recordReport(report, this.options).unsaved.length;
  }
}

/** Reports a test file that did not finish, because it threw while loading or ended the process. */
export function reportBrokenOff(): void {
  unreported?.report(false);
}

/** A test that calls `process.exit(0)` keeps Jest from failing the run for the snapshots before it. */
function onExit(): void {
  if (unreported?.hasUnmatched) process.exitCode ||= 1;
  reportBrokenOff();
}

/** Whether the runner's own `-u` is to be left alone. A run that only observes writes nothing, whatever its flags. */
export const isUpdating = (updateSnapshot: unknown): boolean => updateSnapshot === "all" && purpose !== "observe";

const LAYOUT = { compare: "exact", indent: "file" } as const;

/** `global` is the test file's. Returns false if the state was left as it is. */
export function wrapJestState(global: object, mode: HookMode, project: string): boolean {
  const expectState: ExpectState | undefined = jestExpectState(global);
  const circus = jestCircusState(global) as CircusState | undefined;
  const state = expectState?.snapshotState as JestState | undefined;
  if (state && WRAPPED in state) return true;
  if (isUpdating(state?._updateSnapshot)) return false;
  if (!circus?.rootDescribeBlock) {
    recordProblem("jest", "its testRunner is not jest-circus");
    return false;
  }
  const isLate = (state?._counters?.size ?? 0) > 0;
  const problem =
    whyShapeDiffers(state, SHAPE)?.problem ?? (isLate && "a snapshot was taken before test-better/jest ran");
  if (problem || !state || !expectState?.testPath) {
    recordProblem("jest", problem || "it does not name its test file");
    return false;
  }
  reportBrokenOff();
  if (!process.listeners("exit").includes(onExit)) process.on("exit", onExit);
  const dialect = { ...USUAL_DIALECT, header: currentHeader(state) };
  const file = {
    runner: "jest",
    testFile: expectState.testPath,
    project,
    snapFile: state._snapshotPath,
    dialect,
    layout: LAYOUT,
  };
  const options = { mode, startedAt: now(), obsoleteFails: true };
  const tests = new CircusTests(global, circus, expectState);
  unreported = new HookedFile(global as typeof globalThis, state, tests, file, options);
  setHookedTest(global, unreported);
  return true;
}
