// System functions for the commands that start other programs.

import type { spawn, spawnSync } from "node:child_process";
import { constants } from "node:os";
import { Refusal, reasonOf } from "../base/refusal";
import { fs, os, path } from "./builtins";
import { env } from "./env";
import { lazyLibrary } from "./libraries";
import { ancestors } from "./paths";

// On Windows npm and every package's command are batch files, which need cmd.exe and its own quoting.
export const crossSpawn = lazyLibrary<typeof spawn & { sync: typeof spawnSync }>("cross-spawn");

/** The exit code that a shell gives for a signal. */
export const codeOfSignal = (signal: NodeJS.Signals): number => 128 + constants.signals[signal];

/** Runs `work` with a temp folder, which only its owner can read, since it holds snapshots' values. */
export async function withTempFolder<T>(purpose: string, work: (folder: string) => Promise<T>): Promise<T> {
  let folder: string;
  try {
    folder = fs.mkdtempSync(path.join(os.tmpdir(), `tb-${purpose}-`));
  } catch (error) {
    throw new Refusal(`cannot make a temp folder in ${os.tmpdir()}: ${reasonOf(error)}. Set TMPDIR to another place`);
  }
  try {
    return await work(folder);
  } finally {
    // A worker that outlives its runner may still be writing.
    fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** A PATH variable that includes each `node_modules/.bin` at or above `from`, as in an npm script. */
export function searchPath(
  from: string,
  variables: Readonly<Record<string, string | undefined>> = {},
): Record<string, string> {
  const name = Object.keys(process.env).find((each) => each.toUpperCase() === "PATH") ?? "PATH";
  const folders = ancestors(from).map((folder) => path.join(folder, "node_modules", ".bin"));
  return { [name]: [...folders, variables[name] ?? env(name)].filter(Boolean).join(path.delimiter) };
}

/** Splits a command line into words. A word in quotes can contain spaces. */
export const splitCommand = (command: string): string[] =>
  (command.match(/"[^"]*"|'[^']*'|\S+/g) ?? []).map((word) => word.replace(/^(["'])(.*)\1$/, "$2"));
