import { memoized } from "../base/memoized";
import { Refusal, reasonOf } from "../base/refusal";
import { path } from "../host/builtins";
import { entriesOf, listFolder, realPath, statOf } from "../host/files";
import { fastGlob } from "../host/libraries";
import { ancestors, isInside, whyOffLimits } from "../host/paths";
import { packageRoot, workspaceRoot } from "../host/project";
import { compareText } from "../value/quote";
import { movedFolder, PENDING, pendingFolder, readPatch } from "./folder";
import type { Patch, StoredPatch } from "./patch";

/** A file in a pending folder that cannot be used as a patch. */
export interface Skipped {
  file: string;
  reason: string;
}

export interface Listing {
  /** By source file and line. */
  patches: StoredPatch[];
  skipped: Skipped[];
}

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

export const sourcePath = ({ root, patch }: StoredPatch): string => resolverFor(root)(patch.source);

/** The file that accepting the patch writes. */
export const targetPath = ({ root, patch }: StoredPatch): string =>
  resolverFor(root)(patch.kind === "file" ? patch.target : patch.source);

/** Whether accepting the patch edits its source file. */
export const editsSource = (patch: Patch): boolean => patch.kind === "inline" || patch.naming !== undefined;

/** Every file that accepting the patch writes or removes. */
export function filesChangedBy(stored: StoredPatch): string[] {
  const { patch, root } = stored;
  if (patch.kind === "inline") return [sourcePath(stored)];
  const moved = patch.movedFrom ? [path.resolve(root, patch.movedFrom.target)] : [];
  return [targetPath(stored), ...(patch.naming ? [sourcePath(stored)] : []), ...moved];
}

/** `sound` has the paths that passed before: many patches name one file. */
function checkPaths(stored: StoredPatch, sound: Set<string>): void {
  const { root, patch } = stored;
  const moved = patch.kind === "file" && patch.movedFrom ? [patch.movedFrom.target, patch.movedFrom.source] : [];
  for (const name of patch.kind === "file" ? [patch.source, patch.target, ...moved] : [patch.source]) {
    if (sound.has(`${root}\0${name}`)) continue;
    const reason = whyOffLimits(root, path.resolve(root, name));
    if (reason) throw new Refusal(`it names ${name}, but ${reason}: delete the patch`);
    sound.add(`${root}\0${name}`);
  }
  // Reviewers see the name, so it has to be the file that is written.
  if (patch.kind !== "file" || patch.managed) return;
  const named = path.resolve(path.dirname(sourcePath(stored)), patch.name.replaceAll("\\", "/"));
  if (named !== path.resolve(root, patch.target.replaceAll("\\", "/"))) {
    throw new Refusal(`it is called ${patch.name}, but would write ${patch.target}: delete the patch`);
  }
}

/** The package that a moved pending folder was made for. A nested package need not be part of a workspace. */
function ownerOf(folder: string, root: string): string {
  return (
    ancestors(folder).find(
      (each) => isInside(root, each) && pendingFolder(each) === folder && packageRoot(each) === each,
    ) ?? root
  );
}

export function listPatches(root: string, onProgress?: (done: number, total: number) => void): Listing {
  const files = pendingFolders(root).flatMap((folder) =>
    listFolder(folder).flatMap((name) => (name.startsWith(".") ? [] : path.join(folder, name))),
  );
  const workspaceOf = memoized((folder) => (movedFolder() ? workspaceRoot(ownerOf(folder, root)) : undefined));
  const listing: Listing = { patches: [], skipped: [] };
  const sound = new Set<string>();
  for (const [index, file] of files.entries()) {
    onProgress?.(index, files.length);
    try {
      const stored = readPatch(file, path.dirname(path.dirname(file)));
      if (stored === undefined) continue;
      const workspace = workspaceOf(path.dirname(file));
      if (workspace !== undefined) {
        // A moved folder can serve several packages, so there the patch says which is its own.
        stored.root = path.resolve(workspace, stored.patch.package);
        if (whyOffLimits(workspace, stored.root))
          throw new Refusal("its package lies outside the project: delete the patch");
        if (!isInside(root, stored.root)) continue;
      }
      checkPaths(stored, sound);
      listing.patches.push(stored);
    } catch (error) {
      listing.skipped.push({ file, reason: reasonOf(error) });
    }
  }
  listing.patches.sort(
    ({ root: aRoot, patch: a }, { root: bRoot, patch: b }) =>
      compareText(aRoot, bRoot) ||
      compareText(a.source, b.source) ||
      a.line - b.line ||
      a.column - b.column ||
      compareText(a.name ?? a.id, b.name ?? b.id),
  );
  return listing;
}
