// A lock on a folder. Each process writes a ticket file there, and holds the lock if its ticket is the only live one.
// Unlike with a single lock file, removing a killed process's ticket cannot release a lock that another holds.

import { hash } from "../base/hash";
import { errorCode, Refusal, reasonOf } from "../base/refusal";
import { elapsed, path, sleepSync } from "../host/builtins";
import { appendToFile, listFolder, removeFile } from "../host/files";
import { processStat } from "../host/process-stat";
import { displayPath } from "../host/project";
import { ensureFolder } from "./folder";

const PATIENCE = 60_000;

/** The start time of a process, which tells it from a later one with the same id. Undefined if it has ended. */
function processStartTime(pid: number): string | undefined {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (errorCode(error) !== "EPERM") return undefined;
  }
  const { state, started } = processStat(pid);
  // Z: killed, but not yet collected by its parent.
  return state === "Z" ? undefined : started;
}

/** Whether the process behind a ticket is alive. `holder` is the `<start time>-<pid>` at the end of its name. */
function isRunning(holder: string): boolean {
  const [, started, pid] = /^(\d*)-([1-9]\d*)$/.exec(holder) ?? [];
  const found = pid && processStartTime(Number(pid));
  return found !== undefined && (found === started || !found || !started);
}

function acquire(folder: string): string {
  // Tickets from other machines are ignored, since they can only have come with a copy of the folder.
  const prefix = `.lock-${hash(process.getBuiltinModule("node:os").hostname(), 8)}-`;
  const ticket = path.join(folder, `${prefix}${processStartTime(process.pid)}-${process.pid}`);
  const deadline = elapsed() + PATIENCE;
  for (;;) {
    try {
      ensureFolder(folder);
      appendToFile(ticket, "");
    } catch (error) {
      throw new Refusal(`cannot write in ${displayPath(folder)}: ${reasonOf(error)}. Nothing was changed`);
    }
    const rivals = listFolder(folder).filter((name) => name.startsWith(prefix) && name !== path.basename(ticket));
    const live = rivals.filter((name) => isRunning(name.slice(prefix.length)));
    for (const name of rivals) if (!live.includes(name)) removeFile(path.join(folder, name));
    if (live[0] === undefined) return ticket;
    removeFile(ticket);
    if (elapsed() > deadline) {
      throw new Refusal(
        `another tb is at work here. If none is running, delete ${displayPath(path.join(folder, live[0]))}`,
      );
    }
    sleepSync(10 + Math.random() * 40);
  }
}

function release(ticket: string): void {
  try {
    removeFile(ticket);
  } catch {
    // The ticket expires when this process ends, and an error here would hide the result of the work.
  }
}

/** Runs `work` while no other `tb` changes the files that belong to these pending folders. */
export function withLocks<T>(folders: Iterable<string>, work: () => T): T {
  const tickets: string[] = [];
  try {
    for (const folder of [...new Set(folders)].sort()) tickets.push(acquire(folder));
    return work();
  } finally {
    for (const ticket of tickets) release(ticket);
  }
}
