// Follows the pending folders by polling. A patch is written by a rename, which changes its folder's time, so
// one `stat`
// for each folder is enough. Unlike file events, that works in every editor, on network drives, and for a folder that
// is deleted and made again.
import { unlessRefused } from "../base/refusal";
import { elapsed, timers } from "../host/builtins";
import { statOf } from "../host/files";

const POLL_EVERY = 200;
const SWEEP_EVERY = 2000;

/** A large workspace is rescanned less often, so that an idle server works at most 1% of the time. */
const IDLE_SHARE = 100;

function folderStamp(folder: string): string {
  const stats = unlessRefused(() => statOf(folder));
  return stats ? `${folder} ${stats.ino} ${stats.mtimeMs} ${stats.ctimeMs}\n` : "";
}

/**
 * Returns a function that looks once, and returns the milliseconds to wait before it is called again. It calls `reload`
 * the first time and whenever a folder has changed. It also does so now and then without a change, which finds the
 * first patches of a package and those that were overwritten in place.
 */
export function folderPoller(folders: () => Iterable<string>, reload: () => void): () => number {
  let stamp = "";
  let nextSweep = 0;
  return () => {
    const start = elapsed();
    const current = Array.from(new Set(folders()), folderStamp).join("");
    if (current !== stamp || start >= nextSweep) {
      stamp = current;
      reload();
      nextSweep = elapsed() + Math.max(SWEEP_EVERY, IDLE_SHARE * (elapsed() - start));
    }
    // Waits longer after a slow reload, to leave the processor to a run that is writing thousands of patches.
    return Math.max(POLL_EVERY, 2 * (elapsed() - start));
  };
}

/** Polls for as long as the process runs. */
export function watchFolders(folders: () => Iterable<string>, reload: () => void): void {
  const look = folderPoller(folders, reload);
  const poll = (): void => void timers.setTimeout(poll, look());
  poll();
}
