// A test that was moved or renamed has left its snapshot file behind. Only a missing snapshot looks for that.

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

/** One for each snapshotDir. */
const findersOf = memoizedWeakly((_caller: Caller) => new Map<string | undefined, MoveFinder>());

function finderFor(caller: Caller, snapshotDir: string | undefined, name: string, target: string): MoveFinder {
  const { root, file } = caller;
  const isOwn = (each: string): boolean => each.endsWith(ENDING) && packageRoot(path.dirname(each)) === root;
  const files = [...projectFiles(path.resolve(root, snapshotDir ?? ""))].filter(isOwn);
  // This one assertion tells the proof which snapshotDir is in force.
  const usage = new SnapshotUsage(root, [{ kind: "named", status: "new", file, name, target }], []);
  return moveFinder(usage, files);
}

/** The content of the file that a missing snapshot has moved from. A recording `tb` looks for it after the run. */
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
