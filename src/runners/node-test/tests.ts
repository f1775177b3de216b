// The tests of node:test. Its public context says neither whether a test is expected to fail nor which ones were left
// out, but each test is an async resource, which a hook can see as it is made.
import type { FileReport } from "../report";

interface NodeTest {
  name: string;
  parent?: NodeTest | null;
  hookType?: string;
  entryFile?: string;
  signal?: AbortSignal;
  passed?: boolean;
  skipped?: boolean;
  filtered?: boolean;
  /** Set under `--test-rerun-failures` for a test that passed before, and so is not run again. */
  passedAttempt?: number;
  isTodo?: boolean;
  expectFailure?: unknown;
}

const tests: NodeTest[] = [];

export function watchTests(): void {
  const init = (_id: number, type: string, _trigger: number, resource: object): void => {
    if (type === "Test") tests.push(resource as NodeTest);
  };
  process.getBuiltinModule("node:async_hooks").createHook({ init }).enable();
}

const mayFail = (test: NodeTest): boolean => Boolean(test.isTodo || test.expectFailure);

const nodeTestTitle = ({ name, parent }: NodeTest): string =>
  parent?.parent ? `${nodeTestTitle(parent)} > ${name}` : name;

/** Whether a failure of the test with this signal would not fail the run. */
export function isAllowedToFail(signal: AbortSignal): boolean {
  const test = tests.findLast((each) => each.signal === signal);
  return test !== undefined && mayFail(test);
}

export function fileOutcome(testFile: string): Pick<FileReport, "unfinished" | "failed"> {
  const own = tests.filter((test) => test.parent && test.hookType === undefined && test.entryFile === testFile);
  const isLeftOut = (test: NodeTest): boolean =>
    Boolean(test.skipped || test.filtered) || test.passedAttempt !== undefined || mayFail(test);
  return {
    unfinished: own.filter((test) => isLeftOut(test) || !test.passed).map(nodeTestTitle),
    failed: own.length === 0 || own.some((test) => !isLeftOut(test) && !test.passed),
  };
}
