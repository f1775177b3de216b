// Vitest makes a file's snapshot state after it has collected the tests, and shows it only once a test has begun. That
// is too late for fixtures and `aroundEach`, so this catches the state as it is made. Vitest does that in two steps:
//
//     client.setup(testFile, config.snapshotOptions)
//     states.set(testFile, await create(testFile, options))
import { vitestWorker } from "../../host/run/runner";
import type { SnapshotEnvironment, VitestState } from "./snapshot-state";
import type { Task } from "./task";

interface Config {
  snapshotOptions?: { snapshotEnvironment?: object };
}

export interface Catcher {
  /** May replace the text of the `.snap` file before Vitest evaluates it. */
  onText(text: string): string;
  onState(state: VitestState): void;
}

/** In a browser page, the test file becomes the worker's current task only just after its state is made. */
function onceCurrent(testFile: string, work: () => void): void {
  const worker = vitestWorker() ?? {};
  const { current } = worker;
  if ((current as Task | undefined)?.file?.filepath === testFile) {
    work();
    return;
  }
  Object.defineProperty(worker, "current", {
    configurable: true,
    get: () => current,
    set(value) {
      Object.defineProperty(worker, "current", { value, writable: true, enumerable: true });
      work();
    },
  });
}

/** Returns a function that removes the traps again, for a test file that never makes its state. */
export function catchState(config: Config, testFile: string, { onText, onState }: Catcher): () => void {
  const { snapshotOptions } = config;
  const environment = snapshotOptions?.snapshotEnvironment as SnapshotEnvironment | undefined;
  if (typeof environment?.readSnapshotFile !== "function") return () => {};
  const [{ readSnapshotFile }, { set }] = [environment, Map.prototype];
  const member = { configurable: true, enumerable: true };

  function stop(): void {
    Object.defineProperty(config, "snapshotOptions", { ...member, writable: true, value: snapshotOptions });
    Object.assign(environment as object, { readSnapshotFile });
  }

  function setAndCatch(this: Map<unknown, unknown>, key: unknown, value: unknown): Map<unknown, unknown> {
    if (key === testFile && "pack" in Object(value)) {
      stop();
      onceCurrent(testFile, () => onState(value as VitestState));
    }
    return set.call(this, key, value);
  }

  // Vitest looks up `set` before it awaits the state, so `Map.prototype.set` can be restored right away.
  function get(): Config["snapshotOptions"] {
    Map.prototype.set = setAndCatch;
    Promise.resolve().then(() => Object.assign(Map.prototype, { set }));
    return snapshotOptions;
  }

  Object.defineProperty(config, "snapshotOptions", { ...member, get });
  environment.readSnapshotFile = async (file) => {
    const text = await readSnapshotFile.call(environment, file);
    return text && onText(text);
  };
  return stop;
}
