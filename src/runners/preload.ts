// `tb test` has every Node process of the run load this script, so it loads nothing more until it meets a runner.
import { RUNNERS } from "./registry";
import type { LoadedModule, Preload } from "./runner";

const { env } = process;

const listeners: Array<Parameters<Preload["onModule"]>> = [];

function watchModules(): void {
  const prototype = process.getBuiltinModule("node:module").prototype as unknown as { load(file: string): void };
  const { load } = prototype;
  prototype.load = function (this: LoadedModule, file: string): void {
    load.call(this, file);
    for (const [pattern, listener] of listeners) if (pattern.test(file)) listener(this, file);
  };
}

// A runner that a test of node:test starts is no part of this run.
if (env.NODE_TEST_CONTEXT !== undefined) env.TB_RUNNER_SNAPSHOTS = "off";
// Turborepo hides the variable from its tasks, and lets its copy through.
const mode = env.TB_RUNNER_SNAPSHOTS ?? env.TURBO_TB_TB_RUNNER_SNAPSHOTS;
if (mode === "collect" && !process.versions.bun && !process.versions.deno) {
  watchModules();
  for (const { name, watch } of RUNNERS) {
    watch?.({
      loadHook: () => require(`${__dirname}/hook-${name}.js`),
      onModule: (pattern, listener) => listeners.push([pattern, listener]),
    });
  }
}
