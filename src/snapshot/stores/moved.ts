// Finds the snapshot file that a moved or renamed test left behind. This runs only when a snapshot is missing.

import { memoizedWeakly } from "../../base/memoized";
import { ENDING } from "../../formats/file-name";
import type { SnapshotFile } from "../../formats/snapshot-file";
import { path } from "../../host/builtins";
import { packageRoot, projectFiles } from "../../host/project";
import { purpose } from "../../host/run/log";
import { type MoveFinder, moveFinder } from "../usage/moves";
import { SnapshotUsage } from "../usage/usage";
import type { Caller } from "./caller";
import type { Stored } from "./slot";

/** A caller's move finders, by snapshotDir. */
const findersOf = memoizedWeakly((_caller: Caller) => new Map<string | undefined, MoveFinder>());

function finderFor(caller: Caller, snapshotDir: string | undefined, name: string, target: string): MoveFinder {
  const { root, file } = caller;
  const isOwn = (each: string): boolean => each.endsWith(ENDING) && packageRoot(path.dirname(each)) === root;
  const files = [...projectFiles(path.resolve(root, snapshotDir ?? ""))].filter(isOwn);
  // Passing this assertion tells `SnapshotUsage` which snapshotDir is in force.
  const usage = new SnapshotUsage(root, [{ kind: "named", status: "new", file, name, target }], []);
  return moveFinder(usage, files);
}

/**
 * The content of the file that a missing snapshot has moved from. Returns undefined while `tb` records a run, since
 * `tb` looks for moves after the run.
 */
export function findMoved(
  caller: Caller,
  snapshotDir: string | undefined,
  target: string,
  { name, text, format }: SnapshotFile,
): Stored | undefined {
  if (purpose === "record") return undefined;
  const finders = findersOf(caller);
  const find = finders.get(snapshotDir) ?? finderFor(caller, snapshotDir, name, target);
  finders.set(snapshotDir, find);
  return find({ source: caller.file, target, name, text, format });
}
