// Whether a change is a picture, and of which type. A large patch's bytes are read only by `pictureBytes`.

import { Buffer } from "../../host/builtins";
import type { Change } from "../change";

export type PictureSide = "old" | "new";

/** The picture types, recognised by their first bytes, read as Latin-1. */
const SIGNATURES: Array<[type: string, start: RegExp]> = [
  ["png", /^\x89PNG/],
  ["jpeg", /^\xff\xd8\xff/],
  ["gif", /^GIF8[79]a/],
  ["webp", /^RIFF.{4}WEBP/s],
  ["avif", /^.{4}ftypavi[fs]/s],
  ["bmp", /^BM.{4}\0{4}/s],
];

interface PictureFile {
  /** The media subtype, such as `png`. Undefined if the bytes are no picture. */
  type?: string;
  size: number;
  /** The first bytes, as Latin-1. */
  start: string;
}

const encodingOf = ({ format }: Change): BufferEncoding => (format === "bytes" ? "base64" : "utf8");

function sizeAndStart(change: Change, side: PictureSide): { size: number; start: string } | null {
  if (change.digests) return change.digests[side];
  const text = change[side];
  return text === null ? null : { size: Buffer.byteLength(text, encodingOf(change)), start: text.slice(0, 64) };
}

/** Returns undefined if the change lacks this side, or if the snapshot is not a whole file. */
export function pictureFileOf(change: Change, side: PictureSide): PictureFile | undefined {
  const file = change.storage === "plain" ? sizeAndStart(change, side) : null;
  if (file === null) return undefined;
  const start = Buffer.from(file.start, encodingOf(change)).toString("latin1");
  const signed = change.format === "bytes" ? SIGNATURES.find(([, signature]) => signature.test(start)) : undefined;
  return { type: signed?.[0] ?? (/\.svg$/i.test(change.file) ? "svg+xml" : undefined), size: file.size, start };
}

/** A file with a picture's ending counts even if it is broken, so that the page can say so. */
export const isPicture = (change: Change): boolean =>
  (change.storage === "plain" && /\.(png|jpe?g|gif|webp|avif|bmp)$/i.test(change.file)) ||
  (["new", "old"] as const).some((side) => pictureFileOf(change, side)?.type !== undefined);

export const pictureBytes = (change: Change, side: PictureSide): Buffer =>
  Buffer.from(change[side] ?? "", encodingOf(change));
