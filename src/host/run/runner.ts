// What Jest and Vitest show of a run on the global object. Every member is optional, so another shape says nothing.
interface VitestWorker {
  filepath?: string;
  ctx?: object;
  config?: { watch?: boolean; snapshotOptions?: { updateSnapshot?: string } };
}

interface Globals {
  __vitest_worker__?: VitestWorker;
  [key: symbol]: { state?: { testPath?: string; snapshotState?: { _updateSnapshot?: string } } } | undefined;
}

const globals = globalThis as Globals;
const JEST = Symbol.for("$$jest-matchers-object");

export const vitestWorker = (): VitestWorker | undefined => globals.__vitest_worker__;

export function currentTestFile(): string | undefined {
  return vitestWorker()?.filepath ?? globals[JEST]?.state?.testPath;
}

/** Whether the runner was told to update its own snapshots, by a flag or by a key in watch mode. */
export function isUpdateRun(): boolean {
  const update =
    vitestWorker()?.config?.snapshotOptions?.updateSnapshot ?? globals[JEST]?.state?.snapshotState?._updateSnapshot;
  return update === "all" || process.execArgv?.includes("--test-update-snapshots") === true;
}
