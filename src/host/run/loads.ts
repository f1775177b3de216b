// Works out what counts as one run. `tb` gives each run an id. A run without `tb` has none, and in watch mode one
// process serves many runs.

import { hash } from "../../base/hash";
import { elapsed, now, os, path } from "../builtins";
import { env } from "../env";
import { statOf } from "../files";
import { processStat } from "../process-stat";
import { projectFiles } from "../project";
import { runId } from "./log";
import { currentTestFile, underJest, vitestWorker } from "./runner";
import { type Load, runState } from "./state";

/**
 * The earliest time at which the runner can have read the test file. Slow imports can come before this library's load,
 * so that is the start of the thread, unless a watcher may have kept the thread from an earlier run.
 */
function firstRead(): number {
  const runsOnce = env("NODE_TEST_CONTEXT") !== undefined || vitestWorker()?.config?.watch === false;
  return runsOnce ? now() - elapsed() : now();
}

runState.loadsSince ??= firstRead();

// Identifies Vitest's current run of a file. Jest needs no such check, since each run of a file gets a new sandbox, and
// reading globals or `require.cache` is slow there.
function currentJob(): unknown {
  return underJest ? undefined : vitestWorker()?.ctx;
}

function cachedModule(script: string): unknown {
  return underJest ? undefined : require.cache?.[script];
}

export function isCurrent(load: Load): boolean {
  if (runState.loads.get(load.script) !== load) return false;
  if (underJest) return true;
  if (currentJob() !== load.job) return false;
  const module = cachedModule(load.script);
  // An evicted module counts as current until it is reloaded.
  return module === undefined || module === load.module;
}

export function loadOf(script: string, scriptName: string): Load {
  const known = runState.loads.get(script);
  if (known?.scriptName === scriptName && isCurrent(known)) return known;
  const job = currentJob();
  // The first scripts were loaded together with this library. For a later load we only know that it has finished.
  if (known !== undefined || (runState.loads.size > 0 && Array.from(runState.loads.values()).at(-1)?.job !== job))
    runState.loadsSince = now();
  const load = { script, scriptName, module: cachedModule(script), job, after: runState.loadsSince ?? now() };
  runState.loads.set(script, load);
  return load;
}

/** The run and the test file that a patch came from, as hashes. */
export interface RunOrigin {
  run: string;
  entry: string;
}

function runnerProcess(): string {
  const { isMainThread } = process.getBuiltinModule("node:worker_threads");
  const isChild = env("NODE_TEST_CONTEXT") !== undefined || typeof process.send === "function";
  const pid = isMainThread && isChild ? process.ppid : process.pid;
  // Containers reuse the same few process ids, so on Linux the start time is added.
  const local = `${pid} ${processStat(pid).started}`;
  try {
    return `${os.hostname()} ${local}`;
  } catch {
    return local; // Deno may lack the permission to read the host name.
  }
}

/**
 * Identifies this worker, in place of the test file, which Mocha, Playwright and AVA do not expose. Two workers that
 * run at the same time run different files.
 */
function worker(): string {
  const { threadId } = process.getBuiltinModule("node:worker_threads");
  return `${process.argv[1]} ${env("MOCHA_WORKER_ID") ?? env("TEST_PARALLEL_INDEX") ?? threadId}`;
}

export function currentOrigin(): RunOrigin {
  runState.id ??= runId ?? hash(runnerProcess());
  return { run: runState.id, entry: hash(currentTestFile() ?? worker()) };
}

/** Whether this process may run the same tests again, without loading this library again. */
export function mayRerunInPlace(): boolean {
  if (runId !== undefined || underJest || env("NODE_TEST_CONTEXT") !== undefined) return false;
  const config = vitestWorker()?.config;
  if (config !== undefined) return config.watch !== false;
  const hasFlag = [...process.execArgv, ...process.argv].some((word) => /^(--watch|--hot|-w)$/.test(word));
  // Watch mode can also be set in a configuration file. Then a file watcher is among the process's active resources.
  return hasFlag || (process.getActiveResourcesInfo?.() ?? []).some((name) => /^(FSEventWrap|StatWatcher)$/.test(name));
}

/** Whether the runner's main process may start another run. Most runners do not tell their workers. */
function mayRerun(): boolean {
  if (env("NODE_TEST_CONTEXT") !== undefined) return env("WATCH_REPORT_DEPENDENCIES") !== undefined;
  return vitestWorker()?.config?.watch !== false;
}

/**
 * Whether a patch was saved by another test file of this same run, in a run without `tb`. In watch mode all runs share
 * one process, so a project file that is newer than the patch means that a new run has begun.
 */
export function isSameRun(
  origin: RunOrigin | undefined,
  own: RunOrigin,
  patch: { file: string; root: string },
): boolean {
  if (origin?.run !== own.run || origin.entry === own.entry) return false;
  return !mayRerun() || !savedSince(patch.root, statOf(patch.file)?.mtimeMs ?? 0, /^(?!.*\.(log|snap\.txt)$)/);
}

/** Whether a project file whose name matches was saved after `time`. In watch mode every rerun follows such a save. */
export function savedSince(root: string, time: number, names: RegExp): boolean {
  const present = now();
  for (const file of projectFiles(root)) {
    const modified = names.test(path.basename(file)) ? (statOf(file)?.mtimeMs ?? 0) : 0;
    if (modified > time && modified <= present) return true;
  }
  return false;
}
