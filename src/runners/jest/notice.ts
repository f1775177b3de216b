// Detects Jest in a process, whether or not its snapshots are collected, and turns off its watch mode.
import type { LoadedModule, Preload } from "../runner";

type Method = (...args: never[]) => unknown;

interface ProjectConfig {
  automock?: boolean;
  runner?: string;
  testRunner?: string;
}

/** Jest's exports are getters that cannot be redefined, so the module gets a copy of them. */
export function wrapExport<F extends Method>(module: LoadedModule, name: string, wrap: (original: F) => F): void {
  const exported = module.exports as Record<string, F>;
  if (typeof exported[name] !== "function") return;
  const wrapped = { value: wrap(exported[name]), enumerable: true, writable: true };
  module.exports = Object.defineProperties({}, { ...Object.getOwnPropertyDescriptors(exported), [name]: wrapped });
}

function tellSettings(configs: readonly ProjectConfig[], { tell }: Preload): void {
  for (const runner of ["jest-jasmine2", "jest-light-runner"]) {
    if (configs.some((config) => `${config.runner} ${config.testRunner}`.split(/[\\/]/).includes(runner))) {
      tell({ type: "runner-start", runner, folder: process.cwd() });
    }
  }
  if (configs.some(({ automock }) => automock)) tell({ type: "automock" });
}

/** Jest is started in many ways, by react-scripts and Nx among others, but each loads these packages. */
export function noticeJest(preload: Preload): void {
  let isRunning = false;
  preload.onModule(/[\\/]@jest[\\/]core[\\/]build[\\/](?:index|jest)\.js$/, (module, file) => {
    wrapExport<(argv: object, projects: unknown) => unknown>(module, "runCLI", (runCLI) => (argv, projects) => {
      isRunning = preload.claim(file);
      // No hook guards an old Jest or an add-on's own files, but they follow these two options.
      const noWrites = preload.isCheck ? { ci: true, updateSnapshot: false } : {};
      return runCLI(isRunning ? { ...argv, ...noWrites, watch: false, watchAll: false } : argv, projects);
    });
  });
  preload.onModule(/[\\/]jest-config[\\/]build[\\/]index\.js$/, (module) => {
    wrapExport<(...args: never[]) => unknown>(module, "readConfigs", (readConfigs) => (...args) => {
      const result = readConfigs(...args);
      Promise.resolve(result as { configs?: ProjectConfig[] }).then(
        ({ configs = [] }) => isRunning && tellSettings(configs, preload),
        () => {}, // Jest reports the error.
      );
      return result;
    });
  });
}
