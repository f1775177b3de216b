// Where patches lie, and what their files are called.

import { hash } from "../base/hash";
import { memoized } from "../base/memoized";
import { decodeUnicode } from "../base/text-encoding";
import { fs, path } from "../host/builtins";
import { env } from "../host/env";
import { listFolder, readBytes, writeAtomically } from "../host/files";
import { portablePath } from "../host/paths";
import { workspaceRoot } from "../host/project";
import { type Patch, parsePatch, printPatch, type StoredPatch } from "./patch";

export const PENDING = ".pending";

/** Not `.json`, though it is JSON: Jest's watcher would start a run for each patch that the last one saved. */
export const PATCH_ENDING = ".patch";

export function movedFolder(): string | undefined {
  return env("TB_PENDING_DIR") || undefined;
}

export function pendingFolder(root: string): string {
  return path.resolve(root, movedFolder() ?? PENDING);
}

/** Makes the folder, which ignores itself in git. A folder that the user keeps other files in is left visible. */
export function ensureFolder(folder: string): void {
  const ignore = path.join(folder, ".gitignore");
  if (fs.existsSync(ignore)) return;
  if (path.basename(folder) === PENDING || listFolder(folder).length === 0) writeAtomically(ignore, "*\n");
}

/** The package's path in its workspace. It is part of each id, so that several packages can share one folder. */
export const packagePath = memoized((root): string => portablePath(workspaceRoot(root), root));

export function patchId(root: string, ...identity: Array<string | number>): string {
  return hash(JSON.stringify([packagePath(root), ...identity]), 12);
}

/** The names of inline patches end alike for one source file, so that a passing call finds them without reading any. */
export function inlineSuffix(root: string, source: string): string {
  return `.${patchId(root, source).slice(0, 8)}${PATCH_ENDING}`;
}

/** The same for the patches of a runner's own snapshots, by the file that they change. */
export const runnerSuffix = (root: string, target: string): string => inlineSuffix(root, `runner\0${target}`);

export function patchFileName(root: string, patch: Patch): string {
  if (patch.runner) return patch.id + runnerSuffix(root, patch.kind === "file" ? patch.target : patch.source);
  return patch.id + (patch.kind === "inline" ? inlineSuffix(root, patch.source) : PATCH_ENDING);
}

/** Nothing if there is no such file; a refusal if it is not a patch. */
export function readPatch(file: string, root: string): StoredPatch | undefined {
  const bytes = readBytes(file);
  return bytes && { patch: parsePatch(decodeUnicode(bytes).text), file, bytes, root };
}

export function writePatch(file: string, patch: Patch): void {
  ensureFolder(path.dirname(file));
  writeAtomically(file, printPatch(patch));
}
