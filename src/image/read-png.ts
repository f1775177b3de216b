// A small PNG file can claim a huge picture, so its chunks are checked before anything is inflated.

import { Refusal, reasonOf } from "../base/refusal";
import { Buffer } from "../host/builtins";
import { lazyLibrary } from "../host/libraries";

export interface Picture {
  width: number;
  height: number;
  /** Red, green, blue and alpha, a byte each. */
  data: Uint8Array;
}

export interface Chunk {
  type: string;
  body: Buffer;
}

/** A PNG file that is checked and inflated, but whose rows are still filtered. */
export interface InflatedPng {
  chunks: Chunk[];
  /** The body of the IHDR chunk. */
  header: Buffer;
  rows: Buffer;
}

// The full path is needed: given only the package name, a runner that imitates a browser picks the browser build.
const pngjs = lazyLibrary<typeof import("pngjs")>("pngjs/lib/png.js");

/** A picture of this size takes 200 MB, and a comparison holds two. */
const MOST_PIXELS = 50_000_000;

const SIGNATURE = "\x89PNG\r\n\x1a\n";

/** The number of channels for each colour type of PNG. */
const CHANNELS: Record<number, number> = { 0: 1, 2: 3, 3: 1, 4: 2, 6: 4 };

/** Each pass over the picture: its first column and row, and its steps across and down. */
type Pass = [left: number, top: number, across: number, down: number];

const PLAIN: Pass[] = [[0, 0, 1, 1]];
const INTERLACED: Pass[] = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];

const broken = (reason: string): Refusal => new Refusal(`is a broken PNG: ${reason}`);

function chunksOf(bytes: Buffer): Chunk[] {
  const chunks = [];
  for (let offset = SIGNATURE.length; chunks.at(-1)?.type !== "IEND"; ) {
    const end = offset + 12 + (offset + 4 > bytes.length ? 0 : bytes.readUInt32BE(offset));
    if (end > bytes.length) throw broken("it is cut off");
    chunks.push({ type: bytes.toString("latin1", offset + 4, offset + 8), body: bytes.subarray(offset + 8, end - 4) });
    offset = end;
  }
  return chunks;
}

/** How many bytes the pixel data of a picture with this header has, once it is inflated. */
function inflatedSize(header: Buffer): number {
  const [width, height] = [header.readUInt32BE(0), header.readUInt32BE(4)];
  const [depth = 0, colourType = 0, , , isInterlaced] = header.subarray(8);
  const bits = depth * (CHANNELS[colourType] ?? 0);
  if (width * height * bits === 0 || depth > 16) throw broken("its header is wrong");
  if (width * height > MOST_PIXELS) {
    throw new Refusal(`is too large: it has ${width}×${height} pixels, and the most is 50 million in all`);
  }
  return (isInterlaced ? INTERLACED : PLAIN).reduce((sum, [left, top, across, down]) => {
    const [columns, rows] = [Math.ceil((width - left) / across), Math.ceil((height - top) / down)];
    return sum + (columns > 0 ? rows * (1 + Math.ceil((columns * bits) / 8)) : 0);
  }, 0);
}

/** Throws a Refusal whose message has no subject, such as "is not a PNG". The caller puts the image's name first. */
export function inflatePng(bytes: Buffer): InflatedPng {
  if (bytes.toString("latin1", 0, SIGNATURE.length) !== SIGNATURE) {
    const isPointer = bytes.toString("latin1", 0, 40).includes("git-lfs");
    throw new Refusal(isPointer ? "is not a PNG but a pointer of Git LFS: run `git lfs pull`" : "is not a PNG");
  }
  const chunks = chunksOf(bytes);
  const bodies = (wanted: string): Buffer[] => chunks.flatMap(({ type, body }) => (type === wanted ? [body] : []));
  const [header, second] = bodies("IHDR");
  if (header?.length !== 13 || second) throw broken("its header is wrong");
  if (bodies("acTL").length > 0) throw new Refusal("is animated, and only a still picture can be compared");
  const size = inflatedSize(header);
  try {
    // pngjs inflates interlaced data without a limit, and fills up data that is too short with whatever memory held.
    const { inflateSync } = process.getBuiltinModule("node:zlib");
    const rows = inflateSync(Buffer.concat(bodies("IDAT")), { maxOutputLength: size, chunkSize: size + 64 });
    if (rows.length < size) throw new RangeError();
    return { chunks, header, rows };
  } catch {
    throw broken("its pixel data is damaged, or does not fit its size");
  }
}

/** Decodes a file that `inflatePng` has checked. */
export function decodePng(bytes: Buffer): Picture {
  const { PNG } = pngjs();
  try {
    // Viewers ignore whatever follows the last chunk, but pngjs refuses it.
    const size = chunksOf(bytes).reduce((sum, { body }) => sum + 12 + body.length, SIGNATURE.length);
    return PNG.sync.read(bytes.subarray(0, size));
  } catch (error) {
    throw broken(`it cannot be decoded (${reasonOf(error)})`);
  }
}

export function readPng(data: Uint8Array): Picture {
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  inflatePng(bytes);
  return decodePng(bytes);
}
