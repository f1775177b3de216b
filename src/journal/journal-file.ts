// A journal on disk: one line of JSON for the command, then one for each file that it was about to change.

import { linesOf } from "../base/buffer";
import { hash } from "../base/hash";
import { Refusal } from "../base/refusal";
import { Buffer, fs, path } from "../host/builtins";
import { listFolder, readBytes, realPath, removeFile, writeAtomically } from "../host/files";
import type { Splice } from "./splices";

export const JOURNALS = ".undo";
/** Version 1 has no `splices`, and is read like version 2. */
export const JOURNAL_VERSION = 2;

export interface JournalHead {
  version: number;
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
  /** The number of the command's decision that changed the file. */
  step: number;
  /** The file's old bytes as base64, and their hash. Both are `null` if it did not exist. */
  before: string | null;
  was: string | null;
  /** For a large file, `before` has only the bytes that these splices replaced, and `removed` is the hash of those. */
  splices?: Splice[];
  removed?: string;
  /** The file was a symbolic link, and `before` is the path that it led to. */
  link?: true;
  mode?: number;
  /** The outermost folder that the command made for the file. */
  folder?: string;
  /** The hash of its new bytes; `null` if it is removed. */
  after: string | null;
}

/** An entry as it was read. Its `before` stays in `line`, since a journal can hold more than fits on the heap. */
export interface NotedChange extends Omit<JournalEntry, "before"> {
  line: Buffer;
}

export interface JournalFile {
  file: string;
  head: JournalHead;
  entries: NotedChange[];
  /** The number of lines that are cut off or damaged. */
  unreadable: number;
}

/** Two marks that tell a checkout from a copy of it: its path, and its inode, which it keeps when it is moved. */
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

const isSplice = (value: unknown): boolean =>
  Array.isArray(value) && value.length === 3 && value.every(Number.isSafeInteger);

function changeIn(line: Buffer): NotedChange | undefined {
  const { before, ...entry } = parseLine(line);
  const { file, group, step, was, splices, removed, mode, folder, after } = entry;
  const isSound =
    [file, group, folder ?? ""].every(isPath) &&
    [step, mode ?? 0].every(Number.isSafeInteger) &&
    (after === null || typeof after === "string") &&
    (splices === undefined || (Array.isArray(splices) && splices.every(isSplice))) &&
    (typeof before === "string"
      ? typeof was === "string" && (splices ? removed : was) === hash(Buffer.from(before, "base64"))
      : before === null && was === null);
  return isSound ? ({ ...entry, line } as NotedChange) : undefined;
}

/** The bytes of an entry's `before`. */
export const notedBytes = ({ line }: NotedChange): Buffer => Buffer.from(parseLine(line).before as string, "base64");

/** Returns undefined if the file is gone, or if its command was killed before it wrote a byte. */
export function readJournal(file: string): JournalFile | undefined {
  const [first, ...lines] = linesOf(readBytes(file) ?? Buffer.alloc(0));
  if (first === undefined) return undefined;
  const head = parseLine(first);
  const { version, command, root, checkout } = head;
  if (typeof version === "number" && version > JOURNAL_VERSION) {
    throw new Refusal(`it has version ${version}, and this test-better reads version ${JOURNAL_VERSION}`);
  }
  if (version !== 1 && version !== JOURNAL_VERSION) throw new Refusal("it is damaged");
  if (typeof command !== "string" || !isPath(root) || !Array.isArray(checkout)) {
    throw new Refusal(`it has version ${version}, but it is damaged`);
  }
  const entries = lines.flatMap((line) => changeIn(line) ?? []);
  return { file, head: head as unknown as JournalHead, entries, unreadable: lines.length - entries.length };
}

/** Rewrites a journal with only these entries, or removes it if there are none. */
export function keepOnly({ file, head }: JournalFile, entries: readonly NotedChange[]): void {
  const lines = entries.flatMap(({ line }) => [Buffer.from("\n"), line]);
  if (entries.length === 0) removeFile(file);
  else writeAtomically(file, Buffer.concat([Buffer.from(JSON.stringify(head)), ...lines]));
}
