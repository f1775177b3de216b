// What the server knows: the workspace's patches, the open files, and where each patch stands in them.
import type { TextDocument } from "vscode-languageserver-textdocument";
import { path } from "../../host/builtins";
import { isInside } from "../../host/paths";
import { packageRoot } from "../../host/project";
import { pendingFolder } from "../../pending/folder";
import type { StoredPatch } from "../../pending/patch";
import { Buffers, fileKey, fileOf, modifiedAt } from "./buffers";
import { PatchIndex } from "./patch-index";
import { type Place, placesInBuffer, placesOnDisk } from "./places";

export class Workspace {
  readonly buffers = new Buffers();
  index = new PatchIndex();
  /** Where `tb` would work from, if it were run in each folder of the workspace. */
  roots: string[] = [];
  /** Every pending folder that has had a patch. */
  private readonly seen = new Set<string>();
  /** By `fileKey`, with the buffer's text or the file's time that they were found in. */
  private readonly placed = new Map<string, { basis: string | number; places: Place[] }>();

  setFolders(folders: readonly string[]): void {
    const roots = [...new Map(folders.map(packageRoot).map((root) => [fileKey(root), root]))];
    this.roots = roots.flatMap(([key, root]) =>
      roots.some(([other]) => other !== key && isInside(other, key)) ? [] : root,
    );
  }

  /** Reads the patches again. True if they have changed. */
  reload(): boolean {
    const before = this.index;
    this.index = before.reloaded(this.roots);
    if (this.index === before) return false;
    for (const { file } of this.index.patches) this.seen.add(path.dirname(file));
    for (const key of this.placed.keys()) if (!this.index.bySource.has(key)) this.placed.delete(key);
    return true;
  }

  /** The pending folders in which a change is likely, whether they exist or not. */
  likelyFolders(): string[] {
    const edited = this.buffers.files().map((file) => packageRoot(path.dirname(file)));
    return [...this.seen, ...[...this.roots, ...edited].map(pendingFolder)];
  }

  /** The places of the patches of a `fileKey`. It is the same array for as long as they stay the same. */
  placesOf(key: string): Place[] {
    const patches = this.index.bySource.get(key);
    if (patches === undefined) return [];
    const [document] = this.buffers.documentsOf(key);
    const basis = document?.getText() ?? modifiedAt(key);
    const known = this.placed.get(key);
    if (known?.basis === basis && areOf(known.places, patches)) return known.places;
    const places = document ? placesInBuffer(document, patches, known?.places ?? []) : placesOnDisk(patches);
    this.placed.set(key, { basis, places });
    return places;
  }

  placesIn({ uri }: TextDocument): Place[] {
    const file = fileOf(uri);
    return file === undefined ? [] : this.placesOf(fileKey(file));
  }
}

const areOf = (places: readonly Place[], patches: readonly StoredPatch[]): boolean =>
  places.length === patches.length && places.every(({ stored }, index) => stored === patches[index]);
