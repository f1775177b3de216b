// Every change that `tb` makes to a file goes through a journal, which first notes what `tb undo` needs.
import { fs, now, path } from "../host/builtins";
import { appendToFile, listFolder, readBytes, realPath, removeFile, statOf, writeAtomically } from "../host/files";
import { hash, randomId } from "../host/hash";
import { portablePath, whyOffLimits } from "../host/paths";
import { Refusal } from "../host/refusal";
import { ensureFolder, pendingFolder } from "./folder";

export const JOURNALS = ".undo";

/** How many commands `tb undo` can go back. */
const MOST_KEPT = 10;

/** The first line of a journal. */
export interface JournalHead {
  version: 1;
  command: string;
  /** The package root that the paths start from, relative to the pending folder. */
  root: string;
}

/** Each further line: one file, about to change. */
export interface JournalEntry {
  file: string;
  /** Files of one group are restored together or not at all, as a source file and its patches are. */
  group: string;
  /** Its bytes as base64; `null` if it did not exist. */
  before: string | null;
  mode?: number;
  /** The hash of its new bytes; `null` if it is removed. */
  after: string | null;
}

/** Refuses a file outside the project or in its dependencies, also where a symbolic link leads there. */
export function checkWritable(root: string, file: string): void {
  const reason = whyOffLimits(root, file) ?? whyOffLimits(realPath(root), realPath(file));
  if (reason !== undefined) throw new Refusal(reason);
}

export class Journal {
  private file: string | undefined;

  /** Nothing is written until the first change. */
  constructor(
    readonly root: string,
    private readonly command: string,
  ) {}

  /** The caller holds the lock of the file's package. `durable` is for a file that no test run can make again. */
  write(file: string, data: Uint8Array, { group = file, durable = false } = {}): void {
    checkWritable(this.root, file);
    this.note(file, group, hash(data));
    writeAtomically(file, data, { locked: true, durable });
  }

  remove(file: string, group = file): void {
    this.note(file, group, null);
    removeFile(file);
  }

  private note(file: string, group: string, after: string | null): void {
    const entry: JournalEntry = {
      file: portablePath(this.root, file),
      group: portablePath(this.root, group),
      before: readBytes(file)?.toString("base64") ?? null,
      mode: after === null ? statOf(file)?.mode : undefined,
      after,
    };
    this.file ??= this.begin();
    // The line break comes first, so that a line cut off by a full disk does not spoil the next.
    appendToFile(this.file, `\n${JSON.stringify(entry)}`);
  }

  private begin(): string {
    const pending = pendingFolder(this.root);
    const folder = path.join(pending, JOURNALS);
    ensureFolder(pending);
    fs.mkdirSync(folder, { recursive: true });
    for (const name of listFolder(folder)
      .sort()
      .slice(0, 1 - MOST_KEPT))
      removeFile(path.join(folder, name));
    const file = path.join(folder, `${Math.floor(now())}-${randomId()}.jsonl`);
    const head: JournalHead = { version: 1, command: this.command, root: portablePath(pending, this.root) };
    appendToFile(file, JSON.stringify(head));
    return file;
  }
}
