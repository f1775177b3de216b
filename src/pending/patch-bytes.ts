// A patch for a large binary file is one line of JSON, followed by the old and the new bytes. Listing reads only that
// line, and the patch's `old` and `new` are getters that read the rest.

import { hash } from "../base/hash";
import { Refusal } from "../base/refusal";
import { decodeUnicode } from "../base/text-encoding";
import { Buffer } from "../host/builtins";
import { readBytes } from "../host/files";
import type { Patch, StoredPatch } from "./patch";
import { areDigests } from "./patch-schema";
import { PATCH_VERSION, parsePatch, printPatch } from "./patch-versions";

/** A summary of one side of a patch, which is enough to list it. */
export interface Digest {
  hash: string;
  size: number;
  /** The first bytes as base64, which tell the type of a picture. */
  start: string;
}

type PatchSide = "old" | "new";

interface Attachment extends Record<PatchSide, Digest | null> {
  stored: StoredPatch;
  /** The whole patch file, read into memory before it is removed. */
  kept?: Buffer;
}

const OPENING = `{"version":${PATCH_VERSION},"attached":`;
const LONGEST_INLINE = 65_536;

const attachments = new WeakMap<Patch, Attachment>();

const digest = (bytes: Buffer): Digest => ({
  hash: hash(bytes, 32),
  size: bytes.length,
  start: bytes.toString("base64", 0, 48),
});

/** The first line of a patch file with attached bytes, if `start` holds all of that line. */
function headIn(start: Buffer): Buffer | undefined {
  const end = start.toString("latin1", 0, OPENING.length) === OPENING ? start.indexOf("\n") : -1;
  return end < 0 ? undefined : Buffer.from(start.subarray(0, end + 1));
}

/** A patch file without its attached bytes. Returns undefined if there is no such file. */
export function readHead(file: string): Buffer | undefined {
  const bytes = readBytes(file, (start) => headIn(start) !== undefined);
  return bytes && (headIn(bytes) ?? bytes);
}

/** The bytes of one side of a patch, or null if that is the old side of a new snapshot. */
export function patchBytes(patch: Patch, side: PatchSide): Buffer | null {
  const attachment = attachments.get(patch);
  if (attachment === undefined) {
    const text = patch[side];
    return text === null ? null : Buffer.from(text, patch.format === "bytes" ? "base64" : "utf8");
  }
  const { [side]: wanted, old, stored, kept } = attachment;
  if (wanted === null) return null;
  const start = stored.bytes.length + (side === "new" ? (old?.size ?? 0) : 0);
  const bytes = (kept ?? readBytes(stored.file))?.subarray(start, start + wanted.size);
  if (bytes !== undefined && hash(bytes, 32) === wanted.hash) return bytes;
  throw new Refusal("its patch was replaced, removed or cut off: run the tests again");
}

export function digestOf(patch: Patch, side: PatchSide): Digest | null {
  const attachment = attachments.get(patch);
  if (attachment !== undefined) return attachment[side];
  const bytes = patchBytes(patch, side);
  return bytes && digest(bytes);
}

/** The whole file of a patch that is about to be removed. The patch's `old` and `new` stay readable afterwards. */
export function keepInMemory({ patch, file, bytes }: StoredPatch): Buffer | undefined {
  const attachment = attachments.get(patch);
  if (attachment === undefined) return bytes;
  attachment.kept = readBytes(file);
  return attachment.kept;
}

export function encodePatch(patch: Patch): string | Buffer {
  if (patch.format !== "bytes" || patch.new.length + (patch.old ?? "").length <= LONGEST_INLINE)
    return printPatch(patch);
  const [old, next] = [patchBytes(patch, "old"), patchBytes(patch, "new") as Buffer];
  const attached = { old: old && digest(old), new: digest(next) };
  const head = JSON.stringify({ version: PATCH_VERSION, attached, ...patch, old: null, new: "" });
  return Buffer.concat([Buffer.from(`${head}\n`), old ?? Buffer.alloc(0), next]);
}

/** Returns undefined if there is no such file. Throws a `Refusal` if it is not a patch. */
export function readPatch(file: string, root: string): StoredPatch | undefined {
  const bytes = readHead(file);
  if (bytes === undefined) return undefined;
  const parsed: Patch & { attached?: unknown } = parsePatch(decodeUnicode(bytes).text);
  if (parsed.attached === undefined) return { patch: parsed, file, bytes, root };
  const { attached, ...patch } = parsed;
  if (!areDigests(attached)) throw new Refusal('it is not a patch (its "attached" is wrong): delete it');
  const stored = { patch, file, bytes, root };
  attachments.set(patch, { ...(attached as Record<PatchSide, Digest | null>), stored });
  for (const side of ["old", "new"] as const) {
    Object.defineProperty(patch, side, { get: () => patchBytes(patch, side)?.toString("base64") ?? null });
  }
  return stored;
}
