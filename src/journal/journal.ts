// Every change that `tb` makes to a file goes through a journal, which first records what `tb undo` needs.

import { hash, randomId } from "../base/hash";
import { Refusal } from "../base/refusal";
import { Buffer, fs, now, path } from "../host/builtins";
import { appendToFile, readBytes, realPath, removeFile, removeOneOfMany, statOf, writeAtomically } from "../host/files";
import { ancestors, portablePath, whyOffLimits } from "../host/paths";
import { ensureFolder, pendingFolder } from "../pending/folder";
import {
  checkoutMarks,
  JOURNAL_VERSION,
  JOURNALS,
  type JournalEntry,
  type JournalHead,
  journalsIn,
  timeOf,
} from "./journal-file";
import { splicesBetween } from "./splices";

/** How many commands `tb undo` can go back. */
const MOST_KEPT = 10;

/** The notes of one change can be longer than a string may be, so they are written in parts. */
const LONGEST_NOTE = 16_000_000;

/** Refuses a file outside the project or in its dependencies, also where a symbolic link leads there. */
export function checkWritable(root: string, file: string): void {
  const reason = whyOffLimits(root, file) ?? whyOffLimits(realPath(root), realPath(file));
  if (reason !== undefined) throw new Refusal(reason);
}

interface JournalWriteOptions {
  /** Files with the same group are undone together. The default is the file itself. */
  group?: string;
  /** Flushes to the disk, for a file that no test run can make again. */
  durable?: boolean;
  /** The bytes that undo is to put back, if a program that `tb` ran has already replaced them. */
  before?: Buffer;
}

export class Journal {
  /** The journal's own file. Undefined until the first change. */
  file: string | undefined;
  /** The number of the current decision. A review increments it, so that it can undo one decision at a time. */
  step = 0;
  private readonly madeFolders = new Set<string>();
  private readonly folderPaths = new Map<string, string>();

  /** Nothing is written until the first change. */
  constructor(
    readonly root: string,
    private readonly command: string,
  ) {}

  /** The caller holds the lock of the file's package. */
  write(file: string, data: Uint8Array, { group = file, durable = false, before }: JournalWriteOptions = {}): void {
    checkWritable(this.root, file);
    // The note names the file that changes, and not a link that leads to it.
    const target = path.join(this.root, path.relative(realPath(this.root), realPath(file)));
    const old = before ?? readBytes(target);
    const entry = this.entry(target, group, old, { after: hash(data), folder: this.folderMadeFor(target) }, data);
    this.change([entry], () => writeAtomically(file, data, { locked: true, durable }));
  }

  remove(file: string, group = file): void {
    for (const error of this.removeAll([{ file }], group).values()) throw error;
  }

  /**
   * Notes all the files at once, and then removes them. `bytes` saves reading a file that the caller has just read.
   * Returns the error for each file that could not be removed.
   */
  removeAll(files: ReadonlyArray<{ file: string; bytes?: Buffer }>, group?: string): Map<string, unknown> {
    const errors = new Map<string, unknown>();
    const entries = new Map<string, JournalEntry>();
    const attempt = (file: string, work: () => void): void => {
      try {
        work();
      } catch (error) {
        errors.set(file, error);
      }
    };
    for (const { file, bytes } of files) {
      attempt(file, () => {
        const stats = fs.lstatSync(file, { throwIfNoEntry: false });
        if (stats === undefined) return;
        const link = stats.isSymbolicLink() || undefined;
        const before = link ? Buffer.from(fs.readlinkSync(file)) : (bytes ?? readBytes(file));
        entries.set(file, this.entry(file, group ?? file, before, { after: null, link, mode: stats.mode & 0o7777 }));
      });
    }
    if (entries.size === 0) return errors;
    this.change([...entries.values()], () => {
      for (const file of entries.keys()) attempt(file, () => (entries.size > 1 ? removeOneOfMany : removeFile)(file));
      return [...entries.keys()].some((file) => !errors.has(file));
    });
    return errors;
  }

  private folderMadeFor(file: string): string | undefined {
    let outermost: string | undefined;
    for (const folder of ancestors(path.dirname(file))) {
      if (!this.madeFolders.has(folder) && fs.existsSync(folder)) break;
      this.madeFolders.add(folder);
      outermost = folder;
    }
    return outermost && portablePath(this.root, outermost);
  }

  /** Thousands of patches share a folder, and working out a relative path costs more than removing a file. */
  private pathOf(file: string): string {
    const folder = path.dirname(file);
    if (!this.folderPaths.has(folder)) this.folderPaths.set(folder, portablePath(this.root, folder));
    return `${this.folderPaths.get(folder)}/${path.basename(file)}`.replace(/^\//, "");
  }

  private entry(
    file: string,
    group: string,
    before: Buffer | undefined,
    facts: Pick<JournalEntry, "after" | "link" | "mode" | "folder">,
    data?: Uint8Array,
  ): JournalEntry {
    const { splices, removed } = (before && data && splicesBetween(before, data)) || {};
    return {
      file: this.pathOf(file),
      group: this.pathOf(group),
      step: this.step,
      before: (removed ?? before)?.toString("base64") ?? null,
      was: before ? hash(before) : null,
      splices,
      removed: removed && hash(removed),
      ...facts,
    };
  }

  /** Records the entries, and then calls `make`, which must throw or return false if it changed no file. */
  private change(entries: readonly JournalEntry[], make: () => unknown): void {
    // During a review, an undo may have removed the journal with its last entry.
    const size = this.file === undefined ? 0 : (statOf(this.file)?.size ?? 0);
    const notes = size > 0 ? (this.file as string) : this.newFile();
    let happened = false;
    try {
      let text = size > 0 ? "" : JSON.stringify(this.head());
      for (const entry of entries) {
        text += `\n${JSON.stringify(entry)}`;
        if (text.length < LONGEST_NOTE && entry !== entries.at(-1)) continue;
        appendToFile(notes, text);
        text = "";
      }
      happened = make() !== false;
    } finally {
      // A change that failed is taken out of the notes again.
      if (happened) this.file = notes;
      else if (size > 0) process.getBuiltinModule("node:fs").truncateSync(notes, size);
      else removeFile(notes);
    }
    if (!happened || size > 0) return;
    for (const old of journalsIn(pendingFolder(this.root)).slice(0, -MOST_KEPT)) removeFile(old);
  }

  private head(): JournalHead {
    const root = portablePath(pendingFolder(this.root), this.root);
    return { version: JOURNAL_VERSION, command: this.command, root, checkout: checkoutMarks(this.root) };
  }

  private newFile(): string {
    const pending = pendingFolder(this.root);
    ensureFolder(pending);
    fs.mkdirSync(path.join(pending, JOURNALS), { recursive: true });
    // The new journal must sort last, even if the clock was set back.
    const time = Math.max(Math.floor(now()), ...journalsIn(pending).map((file) => timeOf(file) + 1));
    return path.join(pending, JOURNALS, `${time}-${randomId()}.jsonl`);
  }
}
