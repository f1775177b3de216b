// The inbox of the patches that test runs have saved in the pending folders at or below a package root.

import { isForeseen, unlessRefused } from "../../base/refusal";
import type { OnProgress } from "../../base/reporter";
import { visible } from "../../failure/visible";
import { path } from "../../host/builtins";
import { statOf } from "../../host/files";
import { portablePath } from "../../host/paths";
import type { Call } from "../../inline/calls";
import type { SourceFile } from "../../inline/source-file";
import type { Journal } from "../../journal/journal";
import type { Restoration } from "../../journal/restore";
import { undoStep } from "../../journal/undo";
import { movedFolder, PENDING, pendingFolder } from "../../pending/folder";
import type { StoredPatch } from "../../pending/patch";
import { readPatch } from "../../pending/patch-bytes";
import { listPatches } from "../../targets/list";
import { filesChangedBy, targetOf } from "../../targets/target-of";
import type { Decision, DecisionOptions, DecisionOutcome, Inbox, Listing } from "../inbox";
import { changeOfPatch, type PendingChange } from "./change-of-patch";
import { decide } from "./decide";

export class PendingInbox implements Inbox<PendingChange> {
  readonly nouns = ["patch", "patches"] as const;
  readonly listCommand = "pending";
  readonly words = {
    accept: "accept",
    accepted: "accepted",
    reject: "reject",
    rejected: "rejected",
    waiting: "pending",
  };
  readonly hasCommands = true;
  /** The patches of the last listing, by their files. */
  private listed = new Map<string, StoredPatch>();
  /** Every pending folder that has had a patch. */
  private readonly folders: Set<string>;

  constructor(readonly root: string) {
    this.folders = new Set([pendingFolder(root)]);
  }

  get emptyMessage(): string {
    return visible(`No pending patches in any ${movedFolder() ?? PENDING} folder at or below ${this.root}.`);
  }

  commandFor(screen: string): string {
    return screen;
  }

  list(onProgress?: OnProgress): Listing<PendingChange> {
    const { patches, skipped } = listPatches(this.root, onProgress);
    const current = patches.map((stored) => {
      const known = this.listed.get(stored.file);
      this.folders.add(path.dirname(stored.file));
      return known?.bytes.equals(stored.bytes) ? known : stored;
    });
    this.listed = new Map(current.map((stored) => [stored.file, stored]));
    return { changes: current.map(changeOfPatch), skipped };
  }

  refresh(change: PendingChange): PendingChange | undefined {
    const { file, root, bytes } = change.stored;
    try {
      const stored = readPatch(file, root);
      return stored && (stored.bytes.equals(bytes) ? change : changeOfPatch(stored));
    } catch (error) {
      if (!isForeseen(error)) throw error;
      // The file no longer holds the bytes that were shown, so a decision on it will be refused.
      return change;
    }
  }

  decide(
    decision: Decision,
    changes: readonly PendingChange[],
    options: DecisionOptions,
  ): Array<DecisionOutcome<PendingChange>> {
    const patches = changes.map(({ stored }) => stored);
    return decide(decision, patches, options).map(({ stored, ...rest }) => ({
      change: changeOfPatch(stored),
      ...rest,
    }));
  }

  undo(journal: Journal, step: number, changes: readonly PendingChange[], onProgress?: OnProgress): Restoration[] {
    const folders = new Set(changes.map(({ stored }) => path.dirname(stored.file)));
    return undoStep(journal, step, [...folders], { onProgress });
  }

  filesWrittenBy(decision: Decision, { stored }: PendingChange): string[] {
    return decision === "accept" ? filesChangedBy(stored) : [];
  }

  findCall({ stored }: PendingChange, source: SourceFile): Call | undefined {
    return targetOf(stored).findCall(source);
  }

  recordedAt({ stored }: PendingChange): number {
    return unlessRefused(() => statOf(stored.file))?.mtimeMs ?? 0;
  }

  watchedFolders(): string[] {
    return [...this.folders];
  }

  toJson({ stored, status, storage, source, file }: PendingChange): Record<string, unknown> {
    const { id, line, name, old, format, runner = null, test } = stored.patch;
    return {
      id,
      kind: storage === "literal" ? "inline" : "file",
      source: portablePath(this.root, source.file),
      line,
      name,
      old,
      new: stored.patch.new,
      format,
      target: portablePath(this.root, file),
      status: status === "renamed" ? "changed" : status,
      runner,
      test,
      ...targetOf(stored).json?.((other) => portablePath(this.root, other)),
    };
  }
}
