// What the commands that start other programs need of the system.

import { Refusal, reasonOf } from "../base/refusal";
import { fs, path } from "../host/builtins";

const os = (): typeof import("node:os") => process.getBuiltinModule("node:os");

/** The exit code that a shell gives for a signal. */
export const codeOfSignal = (signal: NodeJS.Signals): number => 128 + os().constants.signals[signal];

/** Runs `work` with a temp folder, which only its owner can read, since it holds snapshots' values. */
export async function withTempFolder<T>(purpose: string, work: (folder: string) => Promise<T>): Promise<T> {
  let folder: string;
  try {
    folder = fs.mkdtempSync(path.join(os().tmpdir(), `tb-${purpose}-`));
  } catch (error) {
    throw new Refusal(`cannot make a temp folder in ${os().tmpdir()}: ${reasonOf(error)}. Set TMPDIR to another place`);
  }
  try {
    return await work(folder);
  } finally {
    // A worker that outlives its runner may still be writing.
    fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}
