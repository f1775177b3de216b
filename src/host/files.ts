// Reading and writing go through descriptors: `readFileSync` and its kin call other members of `fs`, spies included.
import type { Stats } from "node:fs";
import { Buffer, fs, path } from "./builtins";
import { randomId } from "./hash";
import { errorCode } from "./refusal";

function unlessMissing<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (errorCode(error) === "ENOENT" || errorCode(error) === "ENOTDIR") return undefined;
    throw error;
  }
}

function withDescriptor<T>(descriptor: number, work: (descriptor: number) => T): T {
  try {
    return work(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** A file's bytes, or `undefined` if there is no such file. Any other failure throws. */
export function readBytes(file: string): Buffer | undefined {
  return unlessMissing(() =>
    withDescriptor(fs.openSync(file, "r"), (descriptor) => {
      // Files in /proc report no size.
      const bytes = Buffer.allocUnsafe(fs.fstatSync(descriptor).size || 4096);
      let length = 0;
      while (length < bytes.length) {
        const count = fs.readSync(descriptor, bytes, length, bytes.length - length, null);
        if (count === 0) break;
        length += count;
      }
      return bytes.subarray(0, length);
    }),
  );
}

/** A file read as UTF-8 by one native call, for a quick comparison. Bytes that are not UTF-8 become U+FFFD. */
export function readUtf8(file: string): string | undefined {
  return unlessMissing(() => fs.readFileSync(file, "utf8"));
}

export function statOf(file: string): Stats | undefined {
  return unlessMissing(() => fs.statSync(file, { throwIfNoEntry: false }));
}

/** The names in a folder; none if there is no such folder. */
export function listFolder(folder: string): string[] {
  return unlessMissing(() => fs.readdirSync(folder)) ?? [];
}

export function removeFile(file: string): void {
  unlessMissing(() => fs.unlinkSync(file));
}

/** Where a write to `file` lands once every symbolic link is followed. The file need not exist. */
export function realPath(file: string): string {
  const real = unlessMissing(() => fs.realpathSync.native(file));
  if (real !== undefined || path.dirname(file) === file) return real ?? file;
  const folder = realPath(path.dirname(file));
  const link = unlessMissing(() => fs.readlinkSync(file));
  return link === undefined ? path.join(folder, path.basename(file)) : realPath(path.resolve(folder, link));
}

function writeAll(descriptor: number, data: string | Uint8Array): void {
  const bytes = typeof data === "string" ? Buffer.from(data) : data;
  for (let done = 0; done < bytes.length; ) done += fs.writeSync(descriptor, bytes, done, bytes.length - done);
}

export function appendToFile(file: string, text: string): void {
  withDescriptor(fs.openSync(file, "a"), (descriptor) => writeAll(descriptor, text));
}

export interface WriteOptions {
  /** The caller holds a lock. The temp file then has a fixed name, so a killed writer's is reused and not left. */
  locked?: boolean;
  /** Flush to the disk before the rename, for a file that no test run can make again. */
  durable?: boolean;
}

let writer: string | undefined;

/** Replaces a file as a whole or not at all, keeping its mode, its owner and any symbolic link to it. */
export function writeAtomically(file: string, data: string | Uint8Array, options: WriteOptions = {}): void {
  const target = realPath(file);
  const old = statOf(target);
  // A rename would replace a read-only file without asking.
  if (old) fs.accessSync(target, fs.constants.W_OK);
  else fs.mkdirSync(path.dirname(target), { recursive: true });
  writer ??= randomId();
  const temp = path.join(path.dirname(target), `.tb-${options.locked ? "write" : writer}.tmp`);
  try {
    if (options.locked && fs.lstatSync(temp, { throwIfNoEntry: false })) removeFile(temp);
    withDescriptor(fs.openSync(temp, "wx", old?.mode), (descriptor) => {
      writeAll(descriptor, data);
      if (old) keepOwnerAndMode(descriptor, old);
      if (options.durable) fs.fsyncSync(descriptor);
    });
    fs.renameSync(temp, target);
  } catch (error) {
    if (fs.existsSync(temp)) removeFile(temp);
    throw error;
  }
}

function keepOwnerAndMode(descriptor: number, old: Stats): void {
  try {
    fs.fchownSync(descriptor, old.uid, old.gid);
  } catch {
    // Only root may give a file away. Anyone else becomes its owner, as with any editor.
  }
  fs.fchmodSync(descriptor, old.mode & 0o7777);
}
