import { memoized } from "../base/memoized";
import { path } from "../host/builtins";
import { realPath, statOf } from "../host/files";
import { type WalkEntry, walkProject } from "../host/walk";
import { movedFolder, PENDING, pendingFolder } from "./folder";
import type { RootedPatch } from "./patch";

/**
 * Finds the files and folders of this name below `root`, without descending into them: a pending folder can be large.
 */
function namedBelow(root: string, name: string): string[] {
  const found: string[] = [];
  const isFound = (entry: WalkEntry): boolean => entry.name === name && found.push(entry.file) > 0;
  Array.from(walkProject(root, isFound));
  return found.sort();
}

/** Every pending folder at or below a package root, each once. */
export function pendingFolders(root: string): string[] {
  const below = movedFolder()
    ? namedBelow(root, "package.json").map((file) => pendingFolder(path.dirname(file)))
    : namedBelow(root, PENDING);
  const folders = [pendingFolder(root), ...below].filter((folder) => statOf(folder)?.isDirectory());
  return [...new Map(folders.toReversed().map((folder) => [realPath(folder), folder])).values()].reverse();
}

const resolverFor = memoized((root) => memoized((name) => path.resolve(root, name)));

export const sourcePath = ({ root, patch }: RootedPatch): string => resolverFor(root)(patch.source);

/** The file that holds the patch's snapshot. */
export const targetPath = ({ root, patch }: RootedPatch): string => resolverFor(root)(patch.target);
