// What a file holds in a commit or in the working tree.

import { hash } from "../../base/hash";
import { errorCode, Refusal } from "../../base/refusal";
import { Buffer, fs, path } from "../../host/builtins";
import { readBytes, realPath } from "../../host/files";
import { PARTIAL_CLONE, type Repository } from "./repository";
import type { Blob } from "./touched-files";

export interface Content {
  bytes: Buffer;
  /** Set if `bytes` only stand in for the content, as a link's target or an LFS pointer does. It says why. */
  standIn?: string;
}

/** The default size limit of a snapshot. */
const LARGEST = 64 * 2 ** 20;

const oversizedContent = (size: number, version: string): Content => ({
  bytes: Buffer.from(`${size} bytes, ${version}`),
  standIn: "it is larger than 64 MB, so its content is not shown",
});

/** Links are never followed, since a branch could point one at any of the reviewer's files. */
const link = (target: Buffer): Content => ({ bytes: target, standIn: "it is a symbolic link, and this is its target" });

/** Reads blobs by their ids, or by `commit:path`. One that does not exist is left out. */
export function readObjects(repository: Repository, all: readonly string[]): Map<string, Content> {
  const contents = new Map<string, Content>();
  // Git reads one name from each line.
  const names = all.filter((name) => !/[\r\n]/.test(name));
  if (names.length === 0) return contents;
  const heads = repository.lines(["cat-file", "--batch-check"], { input: `${names.join("\n")}\n` });
  const wanted = names.flatMap((name, index) => {
    const [, id, size] = /^([\da-f]+) blob (\d+)$/.exec(heads[index] ?? "") ?? [];
    if (Number(size) > LARGEST) contents.set(name, oversizedContent(Number(size), `blob ${id}`));
    return Number(size) <= LARGEST ? { name, id, size: Number(size) } : [];
  });
  const output = repository.run(["cat-file", "--batch"], { input: wanted.map(({ id }) => `${id}\n`).join("") });
  let at = 0;
  for (const { name, size } of wanted) {
    const start = output.indexOf("\n", at) + 1;
    contents.set(name, { bytes: output.subarray(start, start + size) });
    at = start + size + 1;
  }
  return contents;
}

export function readBlobs(repository: Repository, blobs: readonly Blob[]): (blob: Blob) => Content {
  const contents = readObjects(repository, [...new Set(blobs.map(({ id }) => id))]);
  return ({ id, isLink }) => {
    const content = contents.get(id);
    if (content === undefined) throw new Refusal(PARTIAL_CLONE);
    return isLink ? link(content.bytes) : content;
  };
}

function lstatIfExists(file: string): import("node:fs").Stats | undefined {
  try {
    return fs.lstatSync(file, { throwIfNoEntry: false });
  } catch (error) {
    if (errorCode(error) === "ENOTDIR") return undefined;
    throw error;
  }
}

/** A key that changes whenever the file is saved, replaced or removed. */
export function workingFileStamp(file: string): string {
  try {
    const stats = lstatIfExists(file);
    return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : "";
  } catch (error) {
    return String(errorCode(error));
  }
}

/** Undefined if there is no such file. As for git, a file behind a linked folder does not exist. */
export function readWorkingFile(file: string): Content | undefined {
  const stats = lstatIfExists(file);
  const folder = path.dirname(file);
  if (stats === undefined || isBehindLink(folder)) return undefined;
  if (stats.isSymbolicLink()) return link(Buffer.from(fs.readlinkSync(file)));
  if (!stats.isFile()) return undefined;
  if (stats.size > LARGEST) return oversizedContent(stats.size, `saved at ${stats.mtime.toISOString()}`);
  const bytes = readBytes(file);
  return bytes && { bytes };
}

/**
 * The comparison ignores case and Unicode normalization, since some file systems spell a real path in their own way.
 */
export const isBehindLink = (folder: string): boolean =>
  realPath(folder).normalize().toLowerCase() !== folder.normalize().toLowerCase();

const POINTER = /^version https:\/\/git-lfs\.github\.com\/spec\/v1\r?\n(?:ext-.*\r?\n)*oid sha256:([\da-f]{64})\r?\n/;

const lfsIdOf = ({ bytes }: Content): string | undefined =>
  bytes.length < 1024 ? POINTER.exec(bytes.toString("latin1"))?.[1] : undefined;

/**
 * Replaces a Git LFS pointer with the real content, if the other side or the clone's LFS store has it. Otherwise it
 * returns the pointer, with advice on how to fetch the content.
 */
export function resolveLfs(
  content: Content | undefined,
  other: Content | undefined,
  store: () => string,
): typeof content {
  const id = content && lfsIdOf(content);
  if (content === undefined || id === undefined) return content;
  if (other && hash(other.bytes, 64) === id) return other;
  const stored = readWorkingFile(path.join(store(), id.slice(0, 2), id.slice(2, 4), id));
  const standIn =
    "it is stored in Git LFS, and this clone has only its pointer: run `git lfs fetch --all`, " +
    "or `git lfs fetch origin` with both revisions";
  return stored ?? { bytes: content.bytes, standIn };
}
