// Fails a test file at its end with the errors that were not withdrawn by then. Runners stop their workers without
// waiting for promises or calling exit handlers, and a hook cannot be added while a test runs, so each runner needs its
// own workaround.
import { isBun, isDeno } from "../runtime";
import { jestCircusState, underJest, type VitestWorker, vitestWorker } from "./runner";
import { runState } from "./state";

/** Creates the error lazily, since most are withdrawn before the file ends. */
type LateError = () => Error;

interface Runners {
  after?: (hook: () => void) => void;
  Bun: { main: string; jest(file: string): { onTestFinished(hook: () => void): void } };
  addEventListener(type: string, listener: () => void): void;
}

const runners = globalThis as unknown as Runners;
const { errors, watched } = runState.part("file end", { errors: new Set<LateError>(), watched: new WeakSet<object>() });

function takeErrors(): Error[] {
  const made = [...errors].map((make) => make());
  errors.clear();
  return made;
}

function watchOnce<T extends object>(runner: T, watch: (runner: T) => void): void {
  if (!watched.has(runner)) watch(runner);
  watched.add(runner);
}

/**
 * Adds a lazy error to Jest's list of unhandled errors, and returns a function that removes it. Jest reads that list
 * when the file ends, and treats any object with a stack as an error.
 */
function addToJest(list: unknown[], make: LateError): () => void {
  let error: Error | undefined;
  const entry = {
    get message() {
      error ??= make();
      return error.message;
    },
    get stack() {
      error ??= make();
      return error.stack;
    },
  };
  list.push(entry);
  return () => list.includes(entry) && list.splice(list.indexOf(entry), 1);
}

/** Vitest clears its current task after the file's last hook, while it still reports unhandled rejections. */
function watchVitest(worker: VitestWorker): void {
  let { current } = worker;
  Object.defineProperty(worker, "current", {
    configurable: true,
    enumerable: true,
    get: () => current,
    set(task) {
      current = task;
      if (task === undefined) for (const error of takeErrors()) Promise.reject(error);
    },
  });
}

function throwFirst(): void {
  const [first] = takeErrors();
  if (first) throw first;
}

function failProcess(): void {
  for (const error of takeErrors()) {
    process.stderr.write(`${error.stack}\n`);
    process.exitCode = 1;
  }
}

/** Mocha's `after` can be called while a test runs, and then adds a hook for the end of the run or the worker's file. */
function watchMocha(after: (hook: () => void) => void): void {
  after(function checkAwaited() {
    watched.delete(after);
    throwFirst();
  });
}

/** Bun offers no hook for the end of a file, so this uses the end of the running test or hook. */
function watchBun(make: LateError): void {
  try {
    runners.Bun.jest(runners.Bun.main).onTestFinished(() => {
      if (errors.delete(make)) throw make();
    });
  } catch {
    // Bun refuses the hook outside `bun test`, and in a concurrent test.
  }
}

/** Fails the test file at its end. Returns a function that withdraws the failure. */
export function failAtFileEnd(make: LateError): () => void {
  const list = underJest ? jestCircusState()?.unhandledErrors : undefined;
  if (list) return addToJest(list, make);
  const [vitest, { after }] = [vitestWorker(), runners];
  if (vitest) watchOnce(vitest, watchVitest);
  else if (isDeno) watchOnce(runners, () => runners.addEventListener("unload", throwFirst));
  else watchOnce(process, () => process.on("exit", failProcess));
  // Only Mocha has `xspecify`. The hook is added a tick later, because while Mocha loads a file `after` would attach it
  // to the open `describe`.
  if (after && "xspecify" in runners) Promise.resolve().then(() => watchOnce(after, watchMocha));
  if (isBun && !vitest) watchBun(make);
  errors.add(make);
  return () => errors.delete(make);
}
