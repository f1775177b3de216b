// Wraps the snapshot state of one Jest test file, so that it writes nothing and reports what it compared.
import { fs, now, path } from "../../host/builtins";
import { readBytes } from "../../host/files";
import { hasPendingPatches, recordProblem, recordReport } from "../record";
import {
  type CallPosition,
  type HookMode,
  isMatchResult,
  type MatchResult,
  positionIn,
  type RunnerAssertion,
  type Shape,
  whyUnknown,
} from "../report";

interface MatchOptions {
  testName: string;
  testIdentity?: object;
  testFailing?: boolean;
  isInline?: boolean;
  error?: Error;
}

interface JestState {
  _updateSnapshot: string;
  _snapshotPath: string;
  _inlineSnapshots: Array<{ frame: CallPosition }>;
  unmatched: number;
  _addSnapshot(key: string, text: string, options: Partial<MatchOptions>): void;
  match(options: MatchOptions): MatchResult & { expected?: string };
  clear(testIdentity?: object): void;
  save(): { deleted: boolean; saved: boolean };
  getUncheckedKeys(): string[];
  getUncheckedCount(): number;
}

const SHAPE: Shape = {
  _updateSnapshot: "string",
  _snapshotPath: "string",
  _snapshotData: "object",
  _inlineSnapshots: "object",
  _addSnapshot: "function",
  match: "function",
  clear: "function",
  save: "function",
  getUncheckedKeys: "function",
};

/** A test or a `describe` block of jest-circus. */
interface CircusNode {
  name: string;
  children?: CircusNode[];
  status?: string | null;
  errors?: unknown[];
  failing?: boolean;
}

interface CircusState {
  rootDescribeBlock: CircusNode;
  currentlyRunningTest?: CircusNode | null;
  unhandledErrors?: unknown[];
}

interface ExpectState {
  snapshotState?: JestState;
  testPath: string;
  currentTestName?: string;
  currentConcurrentTestName?(): string | undefined;
}

const WRAPPED = Symbol.for("test-better.wrapped");

export const expectStateOf = (global: object): ExpectState | undefined =>
  Reflect.get(global, Symbol.for("$$jest-matchers-object"))?.state;

function circusStateOf(global: object): CircusState | undefined {
  const key = Object.getOwnPropertySymbols(global).find(({ description }) => description === "JEST_STATE_SYMBOL");
  return key && Reflect.get(global, key);
}

function testsIn({ children = [] }: CircusNode, prefix = ""): Array<{ title: string; test: CircusNode }> {
  return children.flatMap((each) =>
    each.children ? testsIn(each, `${prefix}${each.name} `) : { title: prefix + each.name, test: each },
  );
}

/** A copy of the state that takes the writes of Jest's own methods. */
const scratchOf = (state: JestState, members: object = {}): JestState =>
  Object.assign(Object.create(state), { _inlineSnapshots: [], ...members });

/** The test file's own `Error` applies its source maps, once the stack is read. */
function stackAbove(callee: JestState["match"], global: object): Error {
  const holder = {} as Error;
  (global as typeof globalThis).Error.captureStackTrace(holder, callee);
  return holder;
}

/** Jest's own search of the stack also sees through custom matchers. */
function inlinePosition(state: JestState, error: Error | undefined): CallPosition | undefined {
  const scratch = scratchOf(state);
  try {
    scratch._addSnapshot("", "", { isInline: true, error });
  } catch {
    return undefined; // The stack has no frame in the project.
  }
  const { file, line, column } = scratch._inlineSnapshots[0]?.frame ?? {};
  return file && line && column ? { file, line, column } : undefined;
}

let knownHeader: string | undefined;

/** The header differs between releases, and Jest shows it only by writing a file. */
function headerOf(state: JestState, save: JestState["save"]): string {
  if (knownHeader !== undefined) return knownHeader;
  const folder = fs.mkdtempSync(path.join(process.getBuiltinModule("node:os").tmpdir(), "tb-header-"));
  try {
    const file = path.join(folder, "header.snap");
    save.call(scratchOf(state, { _snapshotPath: file, _snapshotData: { "a 1": "" }, _dirty: true }));
    knownHeader = String(readBytes(file)).split("\n")[0] as string;
    return knownHeader;
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

interface Seen {
  assertion: RunnerAssertion;
  options: Pick<MatchOptions, "error" | "testIdentity">;
  /** Jest 29 does not say which test it retries, so the next assertion with this key takes this one's place. */
  replaceable?: boolean;
}

/** `global` is the test file's. A run with `-u` is left alone. */
export function wrapJestState(global: object, mode: HookMode, project: string): void {
  const [expectState, circus, startedAt] = [expectStateOf(global), circusStateOf(global), now()];
  const state = expectState?.snapshotState;
  const unknown = circus?.rootDescribeBlock ? whyUnknown(state, SHAPE) : { problem: "it does not run on jest-circus" };
  if (unknown || !expectState || !state || !circus) {
    recordProblem("jest", unknown?.problem ?? "");
    return;
  }
  if (state._updateSnapshot === "all" || WRAPPED in state) return;
  const { match, clear, save } = state;
  const testFile = expectState.testPath;
  let seen: Seen[] = [];
  let wasCleared = false;
  Object.assign(state, { [WRAPPED]: true, _updateSnapshot: "none" });

  state.match = (options) => {
    const result = match.call(state, options);
    // A difference is what `test.failing` expects. Jest 29 does not tell `match` about it.
    if (options.testFailing ?? circus.currentlyRunningTest?.failing) return result;
    if (!isMatchResult(result)) {
      recordProblem("jest", "its snapshot state answers in another form");
      return result;
    }
    const { pass, key, actual, expected = null } = result;
    const { isInline, testIdentity } = options;
    const error = options.error ?? (isInline || !pass ? stackAbove(state.match, global) : undefined);
    const test = expectState.currentConcurrentTestName?.() ?? expectState.currentTestName ?? "";
    const assertion: RunnerAssertion = { kind: isInline ? "inline" : "entry", test, key };
    if (!pass) assertion.change = { old: expected, new: actual, padded: actual.includes("\n") };
    if (!pass && !isInline) assertion.position = positionIn(testFile, error?.stack);
    if (wasCleared) seen = seen.filter((each) => !each.replaceable || each.assertion.key !== key);
    seen.push({ assertion, options: { error: isInline ? error : undefined, testIdentity } });
    return mode === "collect" ? { ...result, pass: true } : result;
  };

  state.clear = (testIdentity) => {
    clear.call(state, testIdentity);
    wasCleared ||= testIdentity === undefined;
    if (testIdentity === undefined) for (const each of seen) each.replaceable = true;
    else seen = seen.filter(({ options }) => options.testIdentity !== testIdentity);
  };

  // Under `collect`, `tb` answers for the obsolete entries, so that they do not stand in the way of `--accept`.
  if (mode === "collect") state.getUncheckedCount = () => 0;

  state.save = () => {
    const assertions = seen.map(({ assertion }) => assertion);
    const differs = assertions.some(({ change }) => change);
    // Reading a stack is slow, and a literal that passes needs its position only to be set against a patch.
    if (differs || hasPendingPatches(testFile)) {
      for (const { assertion, options } of seen) {
        if (assertion.kind === "inline") assertion.position = inlinePosition(state, options.error);
      }
    }
    const tests = testsIn(circus.rootDescribeBlock);
    const hasFailed = ({ errors, failing }: CircusNode): boolean => Boolean(errors?.length) && !failing;
    const unfinished = tests.filter(({ test }) => test.status !== "done" || test.failing || hasFailed(test));
    const report = {
      runner: "jest" as const,
      testFile,
      project,
      snapFile: state._snapshotPath,
      header: differs ? headerOf(state, save) : "",
      assertions,
      unchecked: state.getUncheckedKeys(),
      unfinished: unfinished.filter(({ test }) => test.status !== "todo").map(({ title }) => title),
      failed: Boolean(circus.unhandledErrors?.length) || tests.some(({ test }) => hasFailed(test)),
    };
    recordReport(report, { mode, startedAt, obsoleteFails: true });
    if (mode === "collect") state.unmatched = 0;
    return { deleted: false, saved: false };
  };
}
