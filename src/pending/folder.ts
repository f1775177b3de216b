// Where patches are stored, and how their files are named.

import { hash } from "../base/hash";
import { memoized } from "../base/memoized";
import { fs, path } from "../host/builtins";
import { env } from "../host/env";
import { listFolder, writeAtomically } from "../host/files";
import { portablePath } from "../host/paths";
import { workspaceRoot } from "../host/project";
import type { Patch, PatchFields, StoredPatch } from "./patch";
import { encodePatch, readHead } from "./patch-bytes";
import { recordedNow } from "./recorded";

export const PENDING = ".pending";

/** Patches are JSON, but with the ending `.json` each saved patch would make Jest's watcher start another run. */
export const PATCH_ENDING = ".patch";

export function movedFolder(): string | undefined {
  return env("TB_PENDING_DIR") || undefined;
}

export function pendingFolder(root: string): string {
  return path.resolve(root, movedFolder() ?? PENDING);
}

/** Creates the pending folder, with a .gitignore that hides it. A custom folder that already has files gets none. */
export function ensureFolder(folder: string): void {
  const ignore = path.join(folder, ".gitignore");
  if (fs.existsSync(ignore)) return;
  if (path.basename(folder) === PENDING || listFolder(folder).length === 0) writeAtomically(ignore, "*\n");
}

/** The package's path in its workspace. It is part of each id, so that several packages can share one folder. */
export const packagePath = memoized((root): string => portablePath(workspaceRoot(root), root));

const idOf = (...identity: Array<string | number>): string => hash(JSON.stringify(identity), 12);

export const patchId = (root: string, ...identity: Array<string | number>): string =>
  idOf(packagePath(root), ...identity);

/** Whether a patch's id was made from these fields, which shows that they were not edited since. */
export const hasIdOf = (patch: PatchFields, ...identity: string[]): boolean =>
  patch.id === idOf(patch.package, ...identity);

/** The patches for the literals of one source file share this suffix, so a test finds them by file name alone. */
export function inlineSuffix(root: string, source: string): string {
  return `.${patchId(root, source).slice(0, 8)}${PATCH_ENDING}`;
}

/** The suffix that the patches for a runner's own snapshots in one file share. */
export const runnerSuffix = (root: string, target: string): string => inlineSuffix(root, `runner\0${target}`);

export function patchFileName(root: string, { id, runner, name, target }: Patch): string {
  if (runner !== undefined) return id + runnerSuffix(root, target);
  return id + (name === null ? inlineSuffix(root, target) : PATCH_ENDING);
}

/** Whether a patch's file still holds what was read from it. A test run replaces patches without taking the lock. */
export const isPatchUnchanged = ({ file, bytes }: StoredPatch): boolean => readHead(file)?.equals(bytes) === true;

export function writePatch(file: string, patch: Patch, root: string): void {
  ensureFolder(path.dirname(file));
  writeAtomically(file, encodePatch({ ...patch, recorded: patch.recorded ?? recordedNow(root, patch) }));
}
