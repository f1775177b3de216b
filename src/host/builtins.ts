// Tests mock `fs`, spy on it and fake the clock. What is taken here, once and past the module registry, stays real.
const realFs = process.getBuiltinModule("node:fs");
const realTimers = process.getBuiltinModule("node:timers");
const { performance } = process.getBuiltinModule("node:perf_hooks");

function pick<T, K extends keyof T>(from: T, ...names: K[]): Pick<T, K> {
  return Object.fromEntries(names.map((name) => [name, from[name]])) as Pick<T, K>;
}

export const fs = pick(
  realFs,
  "accessSync",
  "closeSync",
  "constants",
  "copyFileSync",
  "existsSync",
  "fchmodSync",
  "fchownSync",
  "fstatSync",
  "fsyncSync",
  "lstatSync",
  "mkdirSync",
  "mkdtempSync",
  "openSync",
  "readdirSync",
  "readFileSync",
  "readlinkSync",
  "readSync",
  "realpathSync",
  "renameSync",
  "rmdirSync",
  "rmSync",
  "statSync",
  "symlinkSync",
  "unlinkSync",
  "writeSync",
);

export const path: typeof import("node:path") = { ...process.getBuiltinModule("node:path") };
export const util: typeof import("node:util") = process.getBuiltinModule("node:util");
export const { Buffer } = process.getBuiltinModule("node:buffer");
export const timers = pick(realTimers, "setTimeout", "clearTimeout", "setImmediate");

/** Real milliseconds since this thread started. */
export const elapsed: () => number = performance.now.bind(performance);

const origin = performance.timeOrigin;

/** Real milliseconds since the epoch. */
export const now = (): number => origin + elapsed();

/** Blocks this thread. */
export function sleepSync(ms: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
}
