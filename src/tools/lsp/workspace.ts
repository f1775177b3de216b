// What the server knows: the workspace's patches, the open files, and where each patch stands in them.

import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Change } from "../../changes/change";
import { path } from "../../host/builtins";
import { isInside } from "../../host/paths";
import { packageRoot } from "../../host/project";
import type { Inbox } from "../../inbox/inbox";
import { PendingInbox } from "../../inbox/pending/pending-inbox";
import { Buffers, fileKey, fileOf, modifiedAt } from "./buffers";
import { PatchIndex } from "./patch-index";
import { type CallRanges, placesInBuffer, placesOnDisk } from "./places";

export class Workspace {
  readonly buffers = new Buffers();
  index = new PatchIndex();
  /** One for each root that `tb` would work from, if it were run in the folders of the workspace. */
  inboxes: Inbox[] = [];
  /** The places of each `fileKey`, cached until the buffer's text or the file's modification time changes. */
  private readonly placed = new Map<string, { basis: string | number; places: CallRanges[] }>();

  setFolders(folders: readonly string[]): void {
    const roots = [...new Map(folders.map(packageRoot).map((root) => [fileKey(root), root]))];
    this.inboxes = roots.flatMap(([key, root]) =>
      roots.some(([other]) => other !== key && isInside(other, key)) ? [] : new PendingInbox(root),
    );
  }

  /** Reads the patches again. True if they have changed. */
  reload(): boolean {
    const before = this.index;
    this.index = before.reloaded(this.inboxes);
    if (this.index === before) return false;
    for (const key of this.placed.keys()) if (!this.index.bySource.has(key)) this.placed.delete(key);
    return true;
  }

  /** The pending folders in which a change is likely, whether they exist or not. */
  likelyFolders(): string[] {
    const edited = this.buffers.files().map((file) => packageRoot(path.dirname(file)));
    return [...this.inboxes, ...edited.map((root) => new PendingInbox(root))].flatMap((inbox) =>
      inbox.watchedFolders(),
    );
  }

  /** The places of the patches of a `fileKey`. It is the same array for as long as they stay the same. */
  placesOf(key: string): CallRanges[] {
    const patches = this.index.bySource.get(key);
    if (patches === undefined) return [];
    const [document] = this.buffers.documentsOf(key);
    const basis = document?.getText() ?? modifiedAt(key);
    const known = this.placed.get(key);
    if (known?.basis === basis && areOf(known.places, patches)) return known.places;
    const places = document
      ? placesInBuffer(this.index, document, patches, known?.places ?? [])
      : placesOnDisk(this.index, patches);
    this.placed.set(key, { basis, places });
    return places;
  }

  placesIn({ uri }: TextDocument): CallRanges[] {
    const file = fileOf(uri);
    return file === undefined ? [] : this.placesOf(fileKey(file));
  }
}

const areOf = (places: readonly CallRanges[], patches: readonly Change[]): boolean =>
  places.length === patches.length && places.every(({ change }, index) => change === patches[index]);
