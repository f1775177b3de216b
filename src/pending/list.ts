import { path } from "../host/builtins";
import { listFolder, realPath, statOf } from "../host/files";
import { fastGlob } from "../host/libraries";
import { isInside, whyOffLimits } from "../host/paths";
import { workspaceRoot } from "../host/project";
import { Refusal, reasonOf } from "../host/refusal";
import { compareText } from "../value/quote";
import { movedFolder, PENDING, pendingFolder, readPatch } from "./folder";
import type { StoredPatch } from "./patch";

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

/** The paths below `root` that fit a glob, without those in dependencies. Links to folders are not followed. */
export function findBelow(root: string, pattern: string): string[] {
  const options = { cwd: root, dot: true, onlyFiles: false, followSymbolicLinks: false, suppressErrors: true };
  const found = fastGlob().sync(pattern, { ...options, ignore: ["**/node_modules", "**/.git"] });
  return found.sort().map((each) => path.join(root, each));
}

/** Every pending folder at or below a package root, each once. */
export function pendingFolders(root: string): string[] {
  const below = movedFolder()
    ? findBelow(root, "**/package.json").map((file) => pendingFolder(path.dirname(file)))
    : findBelow(root, `**/${PENDING}`);
  const folders = [pendingFolder(root), ...below].filter((folder) => statOf(folder)?.isDirectory());
  return [...new Map(folders.toReversed().map((folder) => [realPath(folder), folder])).values()].reverse();
}

export const sourcePath = ({ root, patch }: StoredPatch): string => path.resolve(root, patch.source);

/** The file that accepting the patch writes. */
export const targetPath = ({ root, patch }: StoredPatch): string =>
  path.resolve(root, patch.kind === "file" ? patch.target : patch.source);

function checkPaths(stored: StoredPatch): void {
  for (const file of [sourcePath(stored), targetPath(stored)]) {
    const reason = whyOffLimits(stored.root, file);
    if (reason) throw new Refusal(`it names ${path.relative(stored.root, file)}, but ${reason}: delete the patch`);
  }
}

export function listPatches(root: string, onProgress?: (done: number, total: number) => void): Listing {
  const files = pendingFolders(root).flatMap((folder) =>
    listFolder(folder).flatMap((name) => (name.startsWith(".") ? [] : path.join(folder, name))),
  );
  const workspace = movedFolder() ? workspaceRoot(root) : undefined;
  const listing: Listing = { patches: [], skipped: [] };
  for (const [index, file] of files.entries()) {
    onProgress?.(index, files.length);
    try {
      const stored = readPatch(file, path.dirname(path.dirname(file)));
      if (stored === undefined) continue;
      if (workspace !== undefined) {
        // A moved folder can serve several packages, so there the patch says which is its own.
        stored.root = path.resolve(workspace, stored.patch.package);
        if (whyOffLimits(workspace, stored.root))
          throw new Refusal("its package lies outside the project: delete the patch");
        if (!isInside(root, stored.root)) continue;
      }
      checkPaths(stored);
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
