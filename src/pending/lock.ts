// Each process that wants a folder leaves a ticket and looks for others; it has the lock if its own is the only one.
// Unlike with a single lock file, clearing away the ticket of a killed process cannot free a lock that is held.
import { elapsed, path, sleepSync } from "../host/builtins";
import { appendToFile, listFolder, readBytes, removeFile } from "../host/files";
import { hash } from "../host/hash";
import { displayPath } from "../host/project";
import { errorCode, Refusal, reasonOf } from "../host/refusal";
import { ensureFolder } from "./folder";

const PATIENCE = 60_000;

function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
  // Killed, but not yet collected by its parent.
  return !/\) Z /.test(readBytes(`/proc/${pid}/stat`)?.toString() ?? "");
}

function acquire(folder: string): string {
  // A ticket from another machine came with a copy of the folder, and holds nothing here.
  const prefix = `.lock-${hash(process.getBuiltinModule("node:os").hostname(), 8)}-`;
  const ticket = path.join(folder, prefix + process.pid);
  const deadline = elapsed() + PATIENCE;
  for (;;) {
    try {
      ensureFolder(folder);
      appendToFile(ticket, "");
    } catch (error) {
      throw new Refusal(`cannot write in ${displayPath(folder)}: ${reasonOf(error)}. Nothing was changed`);
    }
    const rivals = listFolder(folder).filter((name) => name.startsWith(prefix) && name !== path.basename(ticket));
    const live = rivals.filter((name) => isRunning(Number(name.slice(prefix.length))));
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

/** Runs `work` while no other `tb` changes the files that belong to these pending folders. */
export function withLocks<T>(folders: Iterable<string>, work: () => T): T {
  const tickets: string[] = [];
  try {
    for (const folder of [...new Set(folders)].sort()) tickets.push(acquire(folder));
    return work();
  } finally {
    for (const ticket of tickets) removeFile(ticket);
  }
}
