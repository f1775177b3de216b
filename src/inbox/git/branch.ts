// The snapshots that differ between two states of a repository. It remembers what it has read, so that after one file
// was written only that file is read again.

import { memoized } from "../../base/memoized";
import { isForeseen, reasonOf } from "../../base/refusal";
import type { OnProgress } from "../../base/reporter";
import { path } from "../../host/builtins";
import type { Listing } from "../inbox";
import { assertedFiles } from "./asserted-files";
import { differencesIn } from "./compare";
import { type Content, readBlobs, readWorkingFile, resolveLfs, workingFileStamp } from "./contents";
import { type FileRole, isInUsualPlace, otherRole } from "./file-roles";
import { splitIntoSnapshots, type Versions } from "./file-snapshots";
import { filesInSettings } from "./golden-files";
import type { Repository } from "./repository";
import type { RevisionSpan } from "./revisions";
import type { FileSnapshots, GitDifference } from "./snapshot";
import { type TouchedFile, touchedFiles } from "./touched-files";

export interface BranchFile extends Versions {
  snapshots: FileSnapshots;
  /** The content in the base commit. For a file in LFS that is the pointer, while `before` is the real content. */
  committed: Content | undefined;
  /** The `workingFileStamp` the working file just before it was read. */
  stamp: string;
}

export class Branch {
  readonly files = new Map<string, BranchFile>();
  skipped: Listing["skipped"] = [];

  /** `isAdded` says whether the user has named a file as a snapshot. */
  constructor(
    readonly repository: Repository,
    readonly span: RevisionSpan,
    private readonly isAdded: (file: string) => boolean,
  ) {}

  private readonly lfsStore = memoized<string, void>(() => {
    const [folder = ""] = this.repository.lines(["rev-parse", "--git-common-dir"]);
    return path.resolve(this.repository.root, folder, "lfs", "objects");
  });

  private withRoles(touched: readonly TouchedFile[]): Array<TouchedFile & { role: FileRole }> {
    const { repository, span } = this;
    const others = touched.filter(({ file }) => !isInUsualPlace(file) && !this.isAdded(file));
    const commits = [span.base ?? [], span.head ?? []].flat();
    const unnamed = new Set(others.map(({ file }) => file));
    for (const file of filesInSettings(repository, commits, [...unnamed])) unnamed.delete(file);
    for (const file of assertedFiles(repository, span.head, others)) unnamed.delete(file);
    return touched.flatMap((each) => {
      const role = unnamed.has(each.file) ? otherRole(each.file) : "snapshots";
      return role ? { ...each, role } : [];
    });
  }

  /** Asks git which files differ, and reads those that can hold snapshots. */
  read(onProgress?: OnProgress): void {
    const { repository, span } = this;
    const touched = this.withRoles(touchedFiles(repository, span));
    const contentOf = readBlobs(
      repository,
      touched.flatMap(({ base, head }) => [base ?? [], head ?? []].flat()),
    );
    const stored = touched.filter(({ role }) => role === "snapshots").map(({ file }) => file);
    const textAttributes = repository.attribute("text", stored);
    this.files.clear();
    this.skipped = [];
    for (const [index, { file, role, base, head }] of touched.entries()) {
      onProgress?.(index, touched.length);
      const known = { file, role, committed: base && contentOf(base), isExact: textAttributes.get(file) === "unset" };
      // A sparse checkout has some files only in the index.
      const indexed = head && contentOf(head);
      this.load(known, () => (span.head === null ? readWorkingFile(repository.absolute(file)) : undefined) ?? indexed);
      if (file.includes("\ufffd") && !this.files.get(file)?.after && span.head === null) {
        this.skip(file, "its name is not UTF-8: commit it and give a range, or rename it");
      }
    }
  }

  private skip(file: string, reason: string): void {
    this.files.delete(file);
    this.skipped.push({ file: this.repository.absolute(file), reason });
  }

  private load(
    known: Pick<BranchFile, "file" | "role" | "committed" | "isExact">,
    read: () => Content | undefined,
  ): void {
    const { file, committed } = known;
    try {
      const stamp = workingFileStamp(this.repository.absolute(file));
      const current = read();
      const [old, fresh] = [
        resolveLfs(committed, current, this.lfsStore),
        resolveLfs(current, committed, this.lfsStore),
      ];
      const versions = { ...known, before: old && { ...old, file }, after: fresh && { ...fresh, file } };
      this.files.set(file, { ...versions, stamp, snapshots: splitIntoSnapshots(versions) });
    } catch (error) {
      if (!isForeseen(error)) throw error;
      this.skip(file, reasonOf(error));
    }
  }

  /** Reads working files again if they were saved since, or with `always` in any case. Returns whether it read any. */
  reread(files: Iterable<string>, { always = false } = {}): boolean {
    if (this.span.head !== null) return false;
    const stale = [...new Set(files)].flatMap((file) => {
      const known = this.files.get(file);
      return known && (always || known.stamp !== workingFileStamp(this.repository.absolute(file))) ? known : [];
    });
    for (const known of stale) this.load(known, () => readWorkingFile(this.repository.absolute(known.file)));
    return stale.length > 0;
  }

  differences(): GitDifference[] {
    return differencesIn([...this.files.values()].map(({ snapshots }) => snapshots));
  }
}
