// Reads every waiting patch, and sets aside those that no test run can have saved.

import { memoized } from "../base/memoized";
import { Refusal, reasonOf } from "../base/refusal";
import { path } from "../host/builtins";
import { listFolder } from "../host/files";
import { ancestors, isInside, portablePath, whyOffLimits } from "../host/paths";
import { packageRoot, workspaceRoot } from "../host/project";
import { movedFolder, pendingFolder } from "../pending/folder";
import { pendingFolders, sourcePath } from "../pending/locations";
import type { StoredPatch } from "../pending/patch";
import { readPatch } from "../pending/patch-bytes";
import { compareText } from "../value/quote";
import { targetOf } from "./target-of";

/** A file in a pending folder that cannot be used as a patch. */
export interface Skipped {
  file: string;
  reason: string;
}

export interface PatchListing {
  /** Sorted by source file and line. */
  patches: StoredPatch[];
  skipped: Skipped[];
}

/** Refuses a patch that no test run can have saved. `sound` caches the checked paths, since many patches share one. */
function checkPatch(stored: StoredPatch, sound: Set<string>): void {
  const { root } = stored;
  const { writes, flaw } = targetOf(stored);
  for (const file of [sourcePath(stored), ...writes.map((write) => write.file)]) {
    if (sound.has(`${root}\0${file}`)) continue;
    const reason = whyOffLimits(root, file);
    if (reason) throw new Refusal(`it names ${portablePath(root, file)}, but ${reason}: delete the patch`);
    sound.add(`${root}\0${file}`);
  }
  if (flaw !== undefined) throw new Refusal(`${flaw}: delete the patch`);
}

/** The package whose pending folder this is under TB_PENDING_DIR. A nested package need not be part of a workspace. */
function ownerOf(folder: string, root: string): string {
  return (
    ancestors(folder).find(
      (each) => isInside(root, each) && pendingFolder(each) === folder && packageRoot(each) === each,
    ) ?? root
  );
}

export function listPatches(root: string, onProgress?: (done: number, total: number) => void): PatchListing {
  const files = pendingFolders(root).flatMap((folder) =>
    listFolder(folder).flatMap((name) => (name.startsWith(".") ? [] : path.join(folder, name))),
  );
  const workspaceOf = memoized((folder) => (movedFolder() ? workspaceRoot(ownerOf(folder, root)) : undefined));
  const listing: PatchListing = { patches: [], skipped: [] };
  const sound = new Set<string>();
  for (const [index, file] of files.entries()) {
    onProgress?.(index, files.length);
    try {
      const stored = readPatch(file, path.dirname(path.dirname(file)));
      if (stored === undefined) continue;
      const workspace = workspaceOf(path.dirname(file));
      if (workspace !== undefined) {
        // A folder set by TB_PENDING_DIR can serve several packages, so there each patch names its package.
        stored.root = path.resolve(workspace, stored.patch.package);
        if (whyOffLimits(workspace, stored.root))
          throw new Refusal("its package lies outside the project: delete the patch");
        if (!isInside(root, stored.root)) continue;
      }
      checkPatch(stored, sound);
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
