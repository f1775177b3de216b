// The state of a run. It lives on the global object, since `jest.resetModules()` loads the library again in the middle
// of a test file, by which time the test may have changed the working folder or installed its spies.
/** One evaluation of a file that asserts. A watch-mode rerun evaluates the file again. */
export interface Load {
  readonly script: string;
  readonly scriptName: string;
  readonly module: unknown;
  readonly job: unknown;
  /** The runner read the file after this time. */
  readonly after: number;
}

class RunState {
  readonly startFolder = process.cwd();
  /** The latest load of each script. */
  readonly loads = new Map<string, Load>();
  /** The `after` time for the next script that is loaded. */
  loadsSince: number | undefined;
  /** A hash that is equal in all the processes of this run. */
  id: string | undefined;
  /** The file through which this thread reports to `tb`. */
  logFile: string | undefined;
  private readonly parts = new Map<string, unknown>();

  /** Keeps a piece of state for a higher layer, whose types are not known here. The first value for a name is kept. */
  part<T>(name: string, initial: T): T {
    if (!this.parts.has(name)) this.parts.set(name, initial);
    return this.parts.get(name) as T;
  }
}

const KEY = Symbol.for("test-better.run");

if (!(KEY in globalThis)) Object.defineProperty(globalThis, KEY, { value: new RunState(), configurable: true });

export const runState: RunState = Reflect.get(globalThis, KEY);
