// Every change that `tb` makes to a file goes through a journal, which first notes what `tb undo` needs.
import { Buffer, fs, now, path } from "../host/builtins";
import { appendToFile, readBytes, realPath, removeFile, statOf, writeAtomically } from "../host/files";
import { hash, randomId } from "../host/hash";
import { ancestors, portablePath, whyOffLimits } from "../host/paths";
import { Refusal } from "../host/refusal";
import { ensureFolder, pendingFolder } from "./folder";
import {
  checkoutMarks,
  JOURNAL_VERSION,
  JOURNALS,
  type JournalEntry,
  type JournalHead,
  journalsIn,
  timeOf,
} from "./journal-file";

/** How many commands `tb undo` can go back. */
const MOST_KEPT = 10;

/** Refuses a file outside the project or in its dependencies, also where a symbolic link leads there. */
export function checkWritable(root: string, file: string): void {
  const reason = whyOffLimits(root, file) ?? whyOffLimits(realPath(root), realPath(file));
  if (reason !== undefined) throw new Refusal(reason);
}

export class Journal {
  /** Where the notes are, from the first change on. */
  file: string | undefined;
  /** The decision that further changes belong to. A review counts it up, so that it can take back just one. */
  step = 0;
  private readonly madeFolders = new Set<string>();

  /** Nothing is written until the first change. */
  constructor(
    readonly root: string,
    private readonly command: string,
  ) {}

  /** The caller holds the lock of the file's package. `durable` is for a file that no test run can make again. */
  write(file: string, data: Uint8Array, { group = file, durable = false } = {}): void {
    checkWritable(this.root, file);
    // The note names the file that changes, and not a link that leads to it.
    const target = path.join(this.root, path.relative(realPath(this.root), realPath(file)));
    const facts = { after: hash(data), folder: this.folderMadeFor(target) };
    this.change(target, group, readBytes(target), facts, () => writeAtomically(file, data, { locked: true, durable }));
  }

  remove(file: string, group = file): void {
    const stats = fs.lstatSync(file, { throwIfNoEntry: false });
    if (stats === undefined) return;
    const link = stats.isSymbolicLink() || undefined;
    const before = link ? Buffer.from(fs.readlinkSync(file)) : readBytes(file);
    this.change(file, group, before, { after: null, link, mode: stats.mode & 0o7777 }, () => removeFile(file));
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

  private change(
    file: string,
    group: string,
    before: Buffer | undefined,
    facts: Pick<JournalEntry, "after" | "link" | "mode" | "folder">,
    make: () => void,
  ): void {
    const entry: JournalEntry = {
      file: portablePath(this.root, file),
      group: portablePath(this.root, group),
      step: this.step,
      before: before?.toString("base64") ?? null,
      was: before ? hash(before) : null,
      ...facts,
    };
    // An undo can have used up the journal while its review goes on.
    const size = this.file === undefined ? 0 : (statOf(this.file)?.size ?? 0);
    const notes = size > 0 ? (this.file as string) : this.newFile();
    try {
      appendToFile(notes, `${size > 0 ? "" : JSON.stringify(this.head())}\n${JSON.stringify(entry)}`);
      make();
    } catch (error) {
      // What did not happen is nothing to undo.
      if (size > 0) process.getBuiltinModule("node:fs").truncateSync(notes, size);
      else removeFile(notes);
      throw error;
    }
    this.file = notes;
    if (size === 0) for (const old of journalsIn(pendingFolder(this.root)).slice(0, -MOST_KEPT)) removeFile(old);
  }

  private head(): JournalHead {
    const root = portablePath(pendingFolder(this.root), this.root);
    return { version: JOURNAL_VERSION, command: this.command, root, checkout: checkoutMarks(this.root) };
  }

  private newFile(): string {
    const pending = pendingFolder(this.root);
    ensureFolder(pending);
    fs.mkdirSync(path.join(pending, JOURNALS), { recursive: true });
    // The newest comes last also after the clock was set back.
    const time = Math.max(Math.floor(now()), ...journalsIn(pending).map((file) => timeOf(file) + 1));
    return path.join(pending, JOURNALS, `${time}-${randomId()}.jsonl`);
  }
}
