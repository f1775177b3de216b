// `tb test` has every Node process of the run load this script, so it loads nothing more until it meets a runner.
import type { FileRunner } from "./jest-circus";

const { env, argv } = process;
const path = process.getBuiltinModule("node:path");
const fs = process.getBuiltinModule("node:fs");

const hooks = (): typeof import("./hooks") => require(path.join(__dirname, "hooks.js"));

interface LoadedModule {
  exports: FileRunner | { default: FileRunner };
  load(file: string): void;
}

const JEST_FILE = /[\\/](?:(jest-circus[\\/](?:build[\\/])?runner)|(@jest[\\/]core)[\\/]build[\\/](?:index|jest))\.js$/;

/** Jest is started in many ways, by react-scripts and Nx among others, but each loads these files. */
function watchForJest(): void {
  const prototype = process.getBuiltinModule("node:module").prototype as unknown as LoadedModule;
  const { load } = prototype;
  let [isJest, isHooked] = [false, false];
  prototype.load = function (this: LoadedModule, file: string): void {
    load.call(this, file);
    isJest ||= /[\\/]jest-runner[\\/]build[\\/]/.test(file);
    const [, circus, core] = JEST_FILE.exec(file) ?? [];
    if (core) hooks().recordStart("jest");
    if (!circus) return;
    const { exports } = this;
    const runFile = typeof exports === "function" ? exports : exports.default;
    if (typeof runFile !== "function") return;
    this.exports = hooks().wrapFileRunner(runFile);
    isHooked = true;
  };
  process.on("exit", () => {
    // Jest sets this variable in each process that runs tests.
    if (isJest && env.JEST_WORKER_ID && !isHooked) hooks().recordProblem("jest", "it does not run on jest-circus");
  });
}

/** The folder of Vitest's code, if this process is its command. */
function vitestChunks(): string | undefined {
  const [, script = ""] = argv;
  if (!/vitest/.test(script) || !fs.existsSync(script)) return undefined;
  const [, home] = /^(.*)[\\/](?:vitest\.mjs|dist[\\/]cli\.js)$/.exec(fs.realpathSync(script)) ?? [];
  return home && [path.join(home, "dist", "chunks")].find((folder) => fs.existsSync(folder));
}

/** Vitest is made of ES modules, whose loading cannot be watched cheaply. So its main class is imported ahead of it. */
function watchForVitest(): void {
  const folder = vitestChunks();
  for (const name of folder ? fs.readdirSync(folder) : []) {
    if (!/^cli-api\..*js$/.test(name)) continue;
    import(process.getBuiltinModule("node:url").pathToFileURL(path.join(folder as string, name)).href).then(
      (exported) => hooks().wrapVitestStart(exported),
      () => {}, // Vitest's own import fails in the same way, and reports it.
    );
  }
  // Vitest sets this variable when it starts, and its workers inherit it.
  if (env.VITEST !== undefined) return;
  process.on("exit", () => {
    const isHooked = Symbol.for("test-better.vitest") in globalThis;
    if (env.VITEST && !isHooked) hooks().recordProblem("vitest", "it was not started by its own command");
  });
}

// A runner that a test of node:test starts is no part of this run.
if (env.NODE_TEST_CONTEXT !== undefined) env.TB_RUNNER_SNAPSHOTS = "off";
// Turborepo hides the variable from its tasks, and lets its copy through.
const mode = env.TB_RUNNER_SNAPSHOTS ?? env.TURBO_TB_TB_RUNNER_SNAPSHOTS;
if (mode === "collect" && !process.versions.bun && !process.versions.deno) {
  watchForJest();
  watchForVitest();
}
