// File access goes through descriptors here, because `readFileSync` and similar functions call other members of `fs`,
// which a test may have spied on.
import type { Dirent, Stats } from "node:fs";
import { randomId } from "../base/hash";
import { errorCode, Refusal } from "../base/refusal";
import { Buffer, elapsed, fs, path, sleepSync } from "./builtins";

function unlessMissing<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (errorCode(error) === "ENOENT" || errorCode(error) === "ENOTDIR") return undefined;
    throw error;
  }
}

const PATIENCE_MS = 5000;

/** On Windows a file cannot be replaced or removed while another process, such as a virus scanner, has it open. */
function retryWhileBusy<T>(work: () => T, codes = /^(EPERM|EBUSY|EACCES)$/): T {
  if (process.platform !== "win32") return work();
  for (const deadline = elapsed() + PATIENCE_MS; ; sleepSync(50)) {
    try {
      return work();
    } catch (error) {
      if (!codes.test(errorCode(error) ?? "") || elapsed() > deadline) throw error;
    }
  }
}

/** Retries only on EBUSY: an EPERM from opening a file does not go away. */
const open = (file: string, flags: string | number): number =>
  retryWhileBusy(() => fs.openSync(file, flags), /^EBUSY$/);

function withDescriptor<T>(descriptor: number, work: (descriptor: number) => T): T {
  try {
    return work(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Reads into `bytes` from the offset `length` on, and returns the filled part. */
function readInto(descriptor: number, bytes: Buffer, length = 0): Buffer {
  while (length < bytes.length) {
    const count = fs.readSync(descriptor, bytes, length, bytes.length - length, null);
    if (count === 0) break;
    length += count;
  }
  return bytes.subarray(0, length);
}

let scratch: Buffer | undefined;

/**
 * Returns a file's bytes, or undefined if there is no such file. Any other failure throws. If `isEnough` accepts the
 * start of a large file, only that start is returned.
 */
export function readBytes(file: string, isEnough?: (start: Buffer) => boolean): Buffer | undefined {
  return unlessMissing(() =>
    // Opening a named pipe would otherwise wait for a writer.
    withDescriptor(open(file, fs.constants.O_RDONLY | (fs.constants.O_NONBLOCK ?? 0)), (descriptor) => {
      // Asking for the size costs more than reading a small file, and files in /proc report none.
      scratch ??= Buffer.allocUnsafe(32_768);
      const start = readInto(descriptor, scratch);
      if (start.length < scratch.length || isEnough?.(start)) return Buffer.from(start);
      const bytes = Buffer.allocUnsafe(Math.max(fs.fstatSync(descriptor).size, start.length));
      return readInto(descriptor, bytes, start.copy(bytes));
    }),
  );
}

// Reused, because Node would build an options object from a plain "utf8" on each call.
const UTF8 = { encoding: "utf8" } as const;

/** Reads a file as UTF-8 in one native call. Returns undefined on any failure. Invalid bytes become U+FFFD. */
export function quickRead(file: string): string | undefined {
  try {
    return fs.readFileSync(file, UTF8);
  } catch {
    return undefined;
  }
}

export function statOf(file: string): Stats | undefined {
  return unlessMissing(() => fs.statSync(file, { throwIfNoEntry: false }));
}

/** The names in a folder. Empty if there is no such folder. */
export function listFolder(folder: string): string[] {
  return unlessMissing(() => fs.readdirSync(folder)) ?? [];
}

/** The entries of a folder. Empty if it cannot be listed, for any reason. */
export function folderEntries(folder: string): Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

export function removeFile(file: string): void {
  unlessMissing(() => retryWhileBusy(() => fs.unlinkSync(file)));
}

/** The system hands out the lowest free descriptor, so this limits how many files are waiting to be closed. */
const HIGHEST_HELD = 128;

/**
 * A faster `removeFile` for removing many files. Freeing a file's blocks can take ten times as long as unlinking it,
 * and happens when the file is last closed. So we unlink it while it is open, and close it on another thread.
 */
export function removeOneOfMany(file: string): void {
  let held: number | undefined;
  try {
    // Windows would keep the file's name until it is closed.
    if (process.platform !== "win32") held = fs.openSync(file, fs.constants.O_NOFOLLOW | fs.constants.O_NONBLOCK);
  } catch {
    // A link, or a file that cannot be read, is removed all the same.
  }
  try {
    removeFile(file);
  } finally {
    if (held !== undefined && held > HIGHEST_HELD) fs.closeSync(held);
    else if (held !== undefined) fs.close(held, () => {});
  }
}

function linkAt(file: string): string | undefined {
  try {
    return unlessMissing(() => fs.readlinkSync(file));
  } catch (error) {
    // Another process has just made the file.
    if (errorCode(error) === "EINVAL") return undefined;
    throw error;
  }
}

/** Where a write to `file` lands once every symbolic link is followed. The file need not exist. */
export function realPath(file: string, linksLeft = 40): string {
  const real = unlessMissing(() => fs.realpathSync.native(file));
  if (real !== undefined || path.dirname(file) === file) return real ?? file;
  const folder = realPath(path.dirname(file), linksLeft);
  const link = linkAt(file);
  if (link === undefined) return path.join(folder, path.basename(file));
  if (linksLeft === 0) throw new Refusal("its symbolic links form a loop");
  return realPath(path.resolve(folder, link), linksLeft - 1);
}

/**
 * Normalises a path on Windows, where programs report one path in different spellings, such as `c:\app` and `C:\App`.
 */
export function canonicalPath(file: string): string {
  if (process.platform !== "win32") return file;
  try {
    return realPath(file).replace(/^[a-z]:/, (drive) => drive.toUpperCase());
  } catch {
    return file; // Some virtual drives cannot resolve a real path.
  }
}

function writeToDescriptor(descriptor: number, data: string | Uint8Array): void {
  const bytes = typeof data === "string" ? Buffer.from(data) : data;
  for (let done = 0; done < bytes.length; ) done += fs.writeSync(descriptor, bytes, done, bytes.length - done);
}

export function appendToFile(file: string, text: string): void {
  withDescriptor(open(file, "a"), (descriptor) => writeToDescriptor(descriptor, text));
}

export interface WriteOptions {
  /** The caller holds the lock, so any temp file of a locked write in the folder was left by a killed process. */
  locked?: boolean;
  /** Flush to the disk before the rename. For files that a test run cannot recreate. */
  durable?: boolean;
}

const swept = new Set<string>();

/** Removes the temp files that killed processes left in a folder while they held the lock. The caller must hold it. */
export function removeLeftovers(folder: string): void {
  if (swept.has(folder)) return;
  swept.add(folder);
  try {
    for (const name of listFolder(folder)) {
      if (/^\.tb-write-[\da-f]+\.tmp(\.\w+)?$/.test(name)) removeFile(path.join(folder, name));
    }
  } catch {
    // A leftover temp file does no harm.
  }
}

/** Throws if a file exists and must not be written. A rename would replace it without asking. */
export function checkNotReadOnly(file: string): void {
  try {
    unlessMissing(() => fs.accessSync(file, fs.constants.W_OK));
  } catch (error) {
    // Deno's `accessSync` needs the permission to read the user's id. Opening the file for writing checks the same.
    if ((error as Error).name !== "NotCapable") throw error;
    unlessMissing(() => fs.closeSync(fs.openSync(file, "r+")));
  }
}

let writer: string | undefined;

/** Replaces a file as a whole or not at all, keeping its mode, its owner and any symbolic link to it. */
export function writeAtomically(file: string, data: string | Uint8Array, options: WriteOptions = {}): void {
  const target = realPath(file);
  const folder = path.dirname(target);
  const old = statOf(target);
  if (old) checkNotReadOnly(target);
  else fs.mkdirSync(folder, { recursive: true });
  if (options.locked) removeLeftovers(folder);
  // The temp name is unique even under the lock, since a container and its host can share a folder but not a lock.
  writer ??= randomId();
  const temp = path.join(folder, `.tb-${options.locked ? "write-" : ""}${writer}.tmp`);
  try {
    withDescriptor(fs.openSync(temp, "wx", old?.mode), (descriptor) => {
      writeToDescriptor(descriptor, data);
      if (old) keepOwnerAndMode(temp, descriptor, old);
      if (options.durable) flush(descriptor);
    });
    retryWhileBusy(() => fs.renameSync(temp, target));
  } catch (error) {
    if (fs.existsSync(temp)) removeFile(temp);
    throw error;
  }
}

function flush(descriptor: number): void {
  try {
    fs.fsyncSync(descriptor);
  } catch (error) {
    // Some shared folders of virtual machines cannot flush at all, and `node --permission` does not allow it.
    if (!/^(EINVAL|ENOTSUP|ENOSYS|ERR_ACCESS_DENIED)$/.test(errorCode(error) ?? "")) throw error;
  }
}

/** Copies the old file's owner and mode, but only if they differ: file systems such as FAT refuse to set either. */
function keepOwnerAndMode(file: string, descriptor: number, old: Stats): void {
  const made = fs.fstatSync(descriptor);
  if (made.uid !== old.uid || made.gid !== old.gid) {
    for (const uid of [old.uid, made.uid]) {
      try {
        fs.fchownSync(descriptor, uid, old.gid);
        break;
      } catch {
        // Only root may give a file to another user. For anyone else, the second attempt keeps at least the group.
      }
    }
  }
  // A new owner clears the set-user-id and set-group-id bits.
  if (made.mode === old.mode && !(old.mode & 0o6000)) return;
  try {
    fs.fchmodSync(descriptor, old.mode & 0o7777);
  } catch (error) {
    // Node's permission model allows this only by the file's name.
    if (errorCode(error) !== "ERR_ACCESS_DENIED") throw error;
    fs.chmodSync(file, old.mode & 0o7777);
  }
}
