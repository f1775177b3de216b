// What counts as one run. Runners give no sign of it, and in watch mode one process serves many.

import { hash } from "../../base/hash";
import { elapsed, now, os, path } from "../builtins";
import { env } from "../env";
import { statOf } from "../files";
import { processStat } from "../process-stat";
import { projectFiles } from "../project";
import { currentTestFile, underJest, vitestWorker } from "./runner";
import { type Load, runState } from "./state";

/** Slow imports can lie between the reading of a test file and this library's load. A watcher's thread may be old. */
function firstRead(): number {
  const runsOnce = env("NODE_TEST_CONTEXT") !== undefined || vitestWorker()?.config?.watch === false;
  return runsOnce ? now() - elapsed() : now();
}

runState.loadsSince ??= firstRead();

// Jest gives each run of a file a new sandbox, in which its `require.cache` and every global are slow to read.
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
  // A first load came with this library's own. Of a later one nothing is known but that it has happened.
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
  // Containers hand out the same few process ids again and again; Linux also tells when the process started.
  const local = `${pid} ${processStat(pid).started}`;
  try {
    return `${os.hostname()} ${local}`;
  } catch {
    return local; // Deno may not be allowed to look.
  }
}

/** Mocha, Playwright and AVA do not tell a worker's test file, but two workers that run at once have two files. */
function worker(): string {
  const { threadId } = process.getBuiltinModule("node:worker_threads");
  return `${process.argv[1]} ${env("MOCHA_WORKER_ID") ?? env("TEST_PARALLEL_INDEX") ?? threadId}`;
}

export function currentOrigin(): RunOrigin {
  runState.id ??= hash(runnerProcess());
  return { run: runState.id, entry: hash(currentTestFile() ?? worker()) };
}

/** Whether a file of the project whose name fits was saved after a time, as one is before each rerun in watch mode. */
export function savedSince(root: string, time: number, names: RegExp): boolean {
  const present = now();
  for (const file of projectFiles(root)) {
    const modified = names.test(path.basename(file)) ? (statOf(file)?.mtimeMs ?? 0) : 0;
    if (modified > time && modified <= present) return true;
  }
  return false;
}
