// `tb test --check` writes nothing, so it removes the empty `.snap` files that a runner such as Bun creates even on CI.
import { fs, path } from "../../host/builtins";
import { listFolder, quickRead, removeFile } from "../../host/files";
import { walkProject } from "../../host/walk";
import { RUNNERS } from "../../runners/registry";
import { callsOf, workspaceLines } from "./script-lines";

export function mayLeaveEmptyFiles(root: string, command: readonly string[]): boolean {
  const lines = workspaceLines(root, command);
  return RUNNERS.some((runner) => runner.leavesEmptyFiles && callsOf(runner, lines).length > 0);
}

const isEmptySnap = (file: string): boolean =>
  file.endsWith(".snap") && /^(\/\/ \w+ Snapshot v\d.*\s*)?$/.test(quickRead(file) ?? "unreadable");

const snapshotPaths = (root: string): string[] =>
  [...walkProject(root)].flatMap(({ file }) => (file.split(path.sep).slice(-2).includes("__snapshots__") ? file : []));

/** Runs `work`, and removes the `.snap` files without an entry that it created, and the folders made for them. */
export async function leavingNoEmptyFiles<T>(root: string, work: () => Promise<T>): Promise<T> {
  const before = new Set(snapshotPaths(root));
  try {
    return await work();
  } finally {
    for (const file of snapshotPaths(root).filter((each) => !before.has(each) && isEmptySnap(each))) {
      removeFile(file);
      const folder = path.dirname(file);
      if (!before.has(folder) && listFolder(folder).length === 0) fs.rmdirSync(folder);
    }
  }
}
