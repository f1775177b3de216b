// A test run's side of the pending folder: it finds and saves the patches of the snapshots that the run meets.

import { unlessRefused } from "../base/refusal";
import { fs, path } from "../host/builtins";
import { currentOrigin } from "../host/run/loads";
import { inlineSuffix, PATCH_ENDING, patchFileName, pendingFolder, runnerSuffix, writePatch } from "./folder";
import type { Patch, StoredPatch } from "./patch";
import { readPatch } from "./patch-bytes";
import { PatchNames } from "./patch-names";

export class Recorder {
  private readonly folder: string;
  private listing: PatchNames | undefined;
  private hasSaved = false;

  constructor(private readonly root: string) {
    this.folder = pendingFolder(root);
  }

  /** Listed once, so that a passing assertion touches the disk only while patches wait. */
  private get names(): PatchNames {
    this.listing ??= new PatchNames(this.folder);
    return this.listing;
  }

  get isEmpty(): boolean {
    return !this.hasSaved && this.names.isEmpty;
  }

  /** The patch of a snapshot file or a plain file. */
  filePatch(id: string): StoredPatch | undefined {
    return this.read(this.folder + path.sep + id + PATCH_ENDING);
  }

  /** The patches for this library's literals in a source file. */
  inlinePatches(source: string): StoredPatch[] {
    return this.names.isEmpty ? [] : this.endingIn(inlineSuffix(this.root, source));
  }

  /** The patches for a runner's own snapshots that would change a file. */
  runnerPatches(target: string): StoredPatch[] {
    return this.names.isEmpty ? [] : this.endingIn(runnerSuffix(this.root, target));
  }

  private endingIn(suffix: string): StoredPatch[] {
    return this.names.endingIn(suffix).flatMap((name) => this.read(path.join(this.folder, name)) ?? []);
  }

  /** Where a patch is saved. */
  fileOf(patch: Patch): string {
    return path.join(this.folder, patchFileName(this.root, patch));
  }

  save(patch: Patch): void {
    writePatch(this.fileOf(patch), { ...patch, origin: patch.origin ?? currentOrigin() }, this.root);
    this.hasSaved = true;
  }

  /** Returns undefined for a file that is missing or not a readable patch. `tb` reports unreadable ones. */
  read(file: string): StoredPatch | undefined {
    // Checked first, because throwing for a missing file takes longer than a whole passing assertion.
    return fs.existsSync(file) ? unlessRefused(() => readPatch(file, this.root)) : undefined;
  }
}
