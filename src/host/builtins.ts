// fs and timers are captured at load, past the module registry, so mocks, spies and fake timers cannot reach them.

import { type Original, originals } from "./globals";
import { runState } from "./run/state";
import { isBun } from "./runtime";

const realFs = process.getBuiltinModule("node:fs");
const realTimers = process.getBuiltinModule("node:timers");
const { performance } = process.getBuiltinModule("node:perf_hooks");

/**
 * Copies the named members of a module. The first copy is kept: `jest.resetModules()` runs this file again, by which
 * time a test's spies are in place.
 */
function pick<T, K extends keyof T & string>(label: string, from: T, ...names: K[]): Pick<T, K> {
  const picked = {} as Pick<T, K>;
  for (const name of names) {
    const member = from[name] as T[K] & { clock?: Record<string, T[K]> };
    // The fake timers of Vitest and Sinon, which a set-up file may have installed, keep the real function on their clock.
    picked[name] = member?.clock?.[`_${name}`] ?? member;
  }
  return runState.part(label, picked);
}

const pickedFs = pick(
  "fs",
  realFs,
  "accessSync",
  "chmodSync",
  "close",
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

export const fs: typeof pickedFs = {
  ...pickedFs,
  existsSync(file) {
    try {
      return pickedFs.existsSync(file);
    } catch {
      return false; // Under `node --permission`, `existsSync` throws for a path that may not be read.
    }
  },
};

const STUBBABLE: Original[] = [[realFs, pickedFs], ...originals];

/** Runs `work` with the stubs taken off `fs` and the globals, for code that is not ours, such as Node's `require`. */
export function withoutStubs<T>(work: () => T): T {
  const stubs: Array<[owner: object, name: string, stub: unknown]> = [];
  for (const [owner, members] of STUBBABLE) {
    for (const name of Object.keys(members)) {
      const current: unknown = Reflect.get(owner, name);
      if (current !== members[name] && Reflect.set(owner, name, members[name])) stubs.push([owner, name, current]);
    }
  }
  try {
    return work();
  } finally {
    for (const [owner, name, stub] of stubs) Reflect.set(owner, name, stub);
  }
}

export const path: typeof import("node:path") = { ...process.getBuiltinModule("node:path") };
export const util: typeof import("node:util") = process.getBuiltinModule("node:util");
export { Buffer } from "../base/buffer";
export const os = pick("os", process.getBuiltinModule("node:os"), "homedir", "hostname", "tmpdir");
export const timers = pick("timers", realTimers, "setTimeout", "clearTimeout", "setImmediate");

/** Real milliseconds since this thread started. */
export const elapsed: () => number = performance.now.bind(performance);

const origin = performance.timeOrigin;

// Whether `Date.now` has not been faked. Bun fakes the native function itself, so it cannot be trusted there.
const isDateReal = !isBun && String(Date.now) === "function now() { [native code] }";

/**
 * Real milliseconds since the epoch, to compare with a file's times. It prefers `Date.now`, because `elapsed` stops
 * while a laptop sleeps.
 */
export const now: () => number = isDateReal ? Date.now : () => origin + elapsed();

/** Blocks this thread. */
export function sleepSync(ms: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
}
