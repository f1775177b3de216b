// The only place that reads what Jest and Vitest keep on the global object. Every member is optional, so a release
// with another shape gives undefined. This file has no imports, so a browser can run it.

export interface VitestWorker {
  filepath?: string;
  /** The running test or suite. */
  current?: unknown;
  ctx?: object;
  config?: { watch?: boolean; snapshotOptions?: { updateSnapshot?: string; snapshotEnvironment?: object } };
  /** The values that the main process provides to its tests. */
  providedContext?: Record<string, unknown>;
}

export interface VitestExpect {
  getState(): { assertionCalls: number };
  setState(state: { assertionCalls: number }): void;
  soft(value: unknown): { withTest(test: object): { toSatisfy(check: () => boolean): void } };
}

export interface JestExpectState {
  testPath?: string;
  snapshotState?: { _updateSnapshot?: string };
}

export interface JestCircusState {
  /** The errors that fail the test file, but belong to no test. */
  unhandledErrors?: unknown[];
}

/** What the hook in Jest or Vitest offers to this library's assertions, about the test that is running. */
export interface HookedTest {
  /**
   * Whether the runner will retry the test if it fails, or expects it to fail. Undefined if several tests are running
   * and that holds for only some of them.
   */
  isProvisional(): boolean | undefined;
  /** Lets the test go on, and fails it at its end. Returns false if it cannot tell which test is running. */
  failLater(error: Error): boolean;
}

const HOOKED_TEST = Symbol.for("test-better.hooked-test");
const JEST_EXPECT = Symbol.for("$$jest-matchers-object");

/** Also true with `injectGlobals: false`, where there is no `jest`. */
export const underJest = Symbol.for("jest-native-promise") in globalThis;

export const vitestWorker = (): VitestWorker | undefined => Reflect.get(globalThis, "__vitest_worker__");

export const vitestExpect = (): VitestExpect | undefined => Reflect.get(globalThis, Symbol.for("expect-global"));

/** `global` is the global object of a test file's sandbox. */
export const jestExpectState = (global: object = globalThis): JestExpectState | undefined =>
  Reflect.get(global, JEST_EXPECT)?.state;

const circusKeys = new WeakMap<object, symbol | undefined>();

export function jestCircusState(global: object = globalThis): JestCircusState | undefined {
  // The symbol is not a registered one, so it can only be found by its description.
  const key =
    circusKeys.get(global) ??
    Object.getOwnPropertySymbols(global).find(({ description }) => description === "JEST_STATE_SYMBOL");
  circusKeys.set(global, key);
  return key && Reflect.get(global, key);
}

/** Undefined unless a hook of this package is at work in the current test file. */
export const hookedTest = (global: object = globalThis): HookedTest | undefined => Reflect.get(global, HOOKED_TEST);

export function setHookedTest(global: object, value: HookedTest | undefined): void {
  Object.defineProperty(global, HOOKED_TEST, { value, configurable: true });
}

export const currentTestFile = (): string | undefined => vitestWorker()?.filepath ?? jestExpectState()?.testPath;

/** Whether the runner was told to update its own snapshots, by a flag or by a key in watch mode. */
export function isUpdateRun(): boolean {
  const update =
    vitestWorker()?.config?.snapshotOptions?.updateSnapshot ?? jestExpectState()?.snapshotState?._updateSnapshot;
  return update === "all" || process.execArgv?.includes("--test-update-snapshots") === true;
}
