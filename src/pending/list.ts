import { memoized } from "../base/memoized";
import { path } from "../host/builtins";
import { entriesOf, realPath, statOf } from "../host/files";
import { fastGlob } from "../host/libraries";
import { movedFolder, PENDING, pendingFolder } from "./folder";
import type { RootedPatch } from "./patch";

const FOREIGN = ["node_modules", ".git"];

/** The paths below `root` that fit a glob, without those in dependencies. Links to folders are not followed. */
export function findBelow(root: string, pattern: string): string[] {
  const options = { cwd: root, dot: true, onlyFiles: false, followSymbolicLinks: false, suppressErrors: true };
  const found = fastGlob().sync(pattern, { ...options, ignore: FOREIGN.map((name) => `**/${name}`) });
  return found.sort().map((each) => path.join(root, each));
}

/** The entries of one name below `root`, as `findBelow` finds them. Every `tb` asks, and fast-glob is slow to load. */
function namedBelow(root: string, name: string): string[] {
  const [folders, found] = [[root], [] as string[]];
  for (const folder of folders) {
    for (const entry of entriesOf(folder)) {
      if (entry.name === name) found.push(path.join(folder, name));
      else if (entry.isDirectory() && !FOREIGN.includes(entry.name)) folders.push(path.join(folder, entry.name));
    }
  }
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
