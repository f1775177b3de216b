// A test run's side of the pending folder: it writes and removes the patches of the snapshots that it meets.

import { unlessRefused } from "../base/refusal";
import { fs, path } from "../host/builtins";
import { removeFile, statOf } from "../host/files";
import { currentOrigin, savedSince } from "../host/run/loads";
import {
  inlineSuffix,
  isUnchanged,
  PATCH_ENDING,
  patchFileName,
  pendingFolder,
  runnerSuffix,
  writePatch,
} from "./folder";
import type { Patch, PatchOf, StoredPatch } from "./patch";
import { readPatch } from "./patch-bytes";

export class Recorder {
  private readonly folder: string;
  /** Listed once, so that a passing assertion touches the disk only if it has a patch to remove. */
  private readonly names: Set<string>;

  constructor(private readonly root: string) {
    this.folder = pendingFolder(root);
    // The error for a missing folder costs more than a passing assertion.
    const names = fs.existsSync(this.folder) ? unlessRefused(() => fs.readdirSync(this.folder)) : [];
    this.names = new Set(names?.filter((name) => name.endsWith(PATCH_ENDING)));
  }

  get isEmpty(): boolean {
    return this.names.size === 0;
  }

  /** The patch of a file snapshot, if it had one when this run began or got one from it. */
  filePatch(id: string): StoredPatch | undefined {
    return this.names.has(id + PATCH_ENDING) ? this.latest(id) : undefined;
  }

  /** The same, as it is on disk now. */
  latest(id: string): StoredPatch | undefined {
    return this.read(id + PATCH_ENDING);
  }

  inlinePatches(source: string): Array<StoredPatch<PatchOf<"literal">>> {
    if (this.isEmpty) return [];
    return this.endingIn(inlineSuffix(this.root, source)).filter(
      (stored): stored is StoredPatch<PatchOf<"literal">> => stored.patch.kind === "literal",
    );
  }

  /** The patches for a runner's own snapshots that would change a file. */
  runnerPatches(target: string): StoredPatch[] {
    return this.isEmpty ? [] : this.endingIn(runnerSuffix(this.root, target));
  }

  private endingIn(suffix: string): StoredPatch[] {
    return [...this.names].flatMap((name) => (name.endsWith(suffix) && this.read(name)) || []);
  }

  /** What saving this patch would replace. Another process may have written it a moment ago. */
  predecessor(patch: Patch): StoredPatch | undefined {
    return this.read(patchFileName(this.root, patch));
  }

  /** Whether another test file of this very run recorded the patch. In watch mode a saved file starts the next run. */
  isFromThisRun({ patch: { origin }, file }: StoredPatch, own = currentOrigin()): boolean {
    if (origin?.run !== own.run || origin.entry === own.entry) return false;
    return !savedSince(this.root, statOf(file)?.mtimeMs ?? 0, /^(?!.*\.(log|snap\.txt)$)/);
  }

  save(patch: Patch): void {
    const name = patchFileName(this.root, patch);
    writePatch(path.join(this.folder, name), { ...patch, origin: patch.origin ?? currentOrigin() }, this.root);
    this.names.add(name);
  }

  /** Unless the file has been replaced since it was read. */
  remove(stored: StoredPatch): void {
    const { file } = stored;
    if (!unlessRefused(() => isUnchanged(stored))) return;
    removeFile(file);
    this.names.delete(path.basename(file));
  }

  /** What cannot be read cannot be a snapshot's patch. `tb` names such files. */
  private read(name: string): StoredPatch | undefined {
    return unlessRefused(() => readPatch(path.join(this.folder, name), this.root));
  }
}
