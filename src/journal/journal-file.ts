// A journal on disk: one line of JSON for the command, then one for each file that it was about to change.

import { linesOf } from "../base/buffer";
import { hash } from "../base/hash";
import { Refusal } from "../base/refusal";
import { Buffer, fs, path } from "../host/builtins";
import { listFolder, readBytes, realPath, removeFile, writeAtomically } from "../host/files";

export const JOURNALS = ".undo";
export const JOURNAL_VERSION = 1;

export interface JournalHead {
  version: typeof JOURNAL_VERSION;
  command: string;
  /** The package root that the paths start from, relative to the pending folder. */
  root: string;
  /** See `checkoutMarks`. */
  checkout: string[];
}

export interface JournalEntry {
  file: string;
  /** Files of one group are restored together or not at all, as a source file and its patches are. */
  group: string;
  /** Which of the command's decisions changed it. */
  step: number;
  /** Its bytes as base64, and their hash; `null` if it did not exist. */
  before: string | null;
  was: string | null;
  /** It was a symbolic link, and `before` is where that led. */
  link?: true;
  mode?: number;
  /** The outermost folder that the command made for it. */
  folder?: string;
  /** The hash of its new bytes; `null` if it is removed. */
  after: string | null;
}

export interface JournalFile {
  file: string;
  head: JournalHead;
  entries: JournalEntry[];
  /** The lines that are not entries. */
  unreadable: number;
}

/** A checkout that was moved keeps its inode, and one that was mounted again its path. A copy keeps neither. */
export function checkoutMarks(root: string): string[] {
  const { ino, birthtimeNs } = fs.statSync(root, { bigint: true });
  return [hash(realPath(root)), hash(`${ino} ${birthtimeNs}`)];
}

/** Each journal's name starts with the time of its command. */
export const timeOf = (file: string): number => Number.parseInt(path.basename(file), 10);

/** The journals of a pending folder, the oldest first. */
export function journalsIn(pending: string): string[] {
  return listFolder(path.join(pending, JOURNALS))
    .filter((name) => /^\d{1,15}-\w+\.jsonl$/.test(name))
    .map((name) => path.join(pending, JOURNALS, name))
    .sort((a, b) => timeOf(a) - timeOf(b));
}

function parseLine(line: Buffer): Record<string, unknown> {
  try {
    return JSON.parse(line.toString()) ?? {};
  } catch {
    return {};
  }
}

const isPath = (value: unknown): boolean => typeof value === "string" && !value.includes("\0");

function isEntry({ file, group, step, before, was, mode, folder, after }: Record<string, unknown>): boolean {
  return (
    [file, group, folder ?? ""].every(isPath) &&
    [step, mode ?? 0].every(Number.isSafeInteger) &&
    (after === null || typeof after === "string") &&
    (typeof before === "string" ? was === hash(Buffer.from(before, "base64")) : before === null && was === null)
  );
}

/** Nothing if the file is gone, or if its command was killed before it wrote a byte. */
export function readJournal(file: string): JournalFile | undefined {
  const [head, ...lines] = Array.from(linesOf(readBytes(file) ?? Buffer.alloc(0)), parseLine);
  if (head === undefined) return undefined;
  const { version, command, root, checkout } = head;
  if (typeof version === "number" && version > JOURNAL_VERSION) {
    throw new Refusal(`it has version ${version}, and this test-better reads version ${JOURNAL_VERSION}`);
  }
  if (version !== JOURNAL_VERSION || typeof command !== "string" || !isPath(root) || !Array.isArray(checkout)) {
    throw new Refusal("it is damaged");
  }
  const entries = lines.filter(isEntry) as unknown as JournalEntry[];
  return { file, head: head as unknown as JournalHead, entries, unreadable: lines.length - entries.length };
}

/** Leaves only these entries in a journal. Without any it goes. */
export function keepOnly({ file, head }: JournalFile, entries: readonly JournalEntry[]): void {
  if (entries.length === 0) removeFile(file);
  else {
    const lines = entries.map((entry) => Buffer.from(`\n${JSON.stringify(entry)}`));
    writeAtomically(file, Buffer.concat([Buffer.from(JSON.stringify(head)), ...lines]));
  }
}
