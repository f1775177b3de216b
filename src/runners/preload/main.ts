// Every Node process of a run loads this script. It detects runners, and loads nothing more until it finds one.
import { RUNNERS, runnerNamed } from "../registry";
import type { LoadedModule, Preload, Runner } from "../runner";
import { adjustChildren } from "./children";
import { isCommandOf, isPartOf, Ownership } from "./owner";
import { packageFileAt } from "./packages";
import { runOnceArguments } from "./run-once";
import { refusalOfCache } from "./task-caches";
import { PURPOSE, readRunVariable } from "./variables";

const listeners: Array<Parameters<Preload["onModule"]>> = [];

function watchModules(): void {
  const prototype = process.getBuiltinModule("node:module").prototype as unknown as { load: (file: string) => void };
  prototype.load = new Proxy(prototype.load, {
    apply(load, module: LoadedModule, args: [string]) {
      Reflect.apply(load, module, args);
      for (const [pattern, listener] of listeners) if (pattern.test(args[0])) listener(module, args[0]);
    },
  });
}

/** Detects a runner's command by the path of the process's script, before any of its code has run. */
function noticeCommand(ownership: Ownership): void {
  const script = packageFileAt(process.argv[1]);
  if (script === undefined || script.commands.length === 0) return;
  const refusal = refusalOfCache(script.name, script.version);
  if (refusal !== undefined) {
    process.stderr.write(`tb: ${refusal}\n`);
    process.exit(2);
  }
  process.argv.push(...runOnceArguments(script.name, process.argv.splice(2)));
  const runner = RUNNERS.find(
    (each) => script.name === each.package || (isPartOf(each, script) && isCommandOf(each, script)),
  );
  // The command of a runner with a `workerVariable` runs no tests itself, so it stays a launcher.
  if (runner && runner.workerVariable === undefined) ownership.giveTo(runner, script.version);
}

function preloadFor(runner: Runner, ownership: Ownership, isWanted: () => boolean): Preload {
  return {
    isCheck: ownership.isCheck,
    loadHook: () => require(`${__dirname}/hook-${runner.name}.js`),
    onModule: (pattern, listener) => listeners.push([pattern, (...loaded) => isWanted() && listener(...loaded)]),
    claim: (file) => ownership.claim(runner, packageFileAt(file)?.version),
    allowsHook: () => ownership.allowsHook(runner),
    tell: (event) => ownership.tell(event),
  };
}

function start(): void {
  const ownership = new Ownership(runnerNamed("node-test"));
  watchModules();
  adjustChildren(
    (env, words) => ownership.prepareProcess(env, words),
    (env) => ownership.prepareThread(env),
  );
  const isMainThread = process.getBuiltinModule("node:worker_threads").isMainThread;
  if (!ownership.adoptWorker(RUNNERS) && isMainThread) noticeCommand(ownership);
  for (const runner of RUNNERS) runner.notice?.(preloadFor(runner, ownership, () => true));
  for (const runner of RUNNERS) {
    const allowsHook = (): boolean => ownership.allowsHook(runner);
    if (allowsHook()) runner.watch?.(preloadFor(runner, ownership, allowsHook));
  }
}

// If one `tb` runs another from a second install, both copies are preloaded. Only the first one starts.
const STARTED = Symbol.for("test-better.preload");

if (readRunVariable(process.env, PURPOSE) !== undefined && !(STARTED in process)) {
  Object.defineProperty(process, STARTED, { value: true, configurable: true });
  start();
}
