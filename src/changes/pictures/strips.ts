// Decoding a full-page screenshot takes ten times as long as inflating it, and most of its rows are usually unchanged.
// So this cuts two PNG files down to the rows that can differ, and decodes only those.

import { Buffer } from "../../host/builtins";
import { type Chunk, decodePng, type InflatedPng, type Picture } from "../../image/read-png";

/** The same rows of both pictures. One side has fewer rows, or none, where its picture ends sooner. */
export interface Strip {
  top: number;
  before: Picture;
  after: Picture;
}

const SIGNATURE = Buffer.from("\x89PNG\r\n\x1a\n", "latin1");
const NO_ROWS: Picture = { width: 0, height: 0, data: new Uint8Array() };

/** A row starts with the number of its filter. From this number on, a filter reads the row above. */
const FIRST_FILTER_ON_ROW_ABOVE = 2;

const heightOf = ({ header }: InflatedPng): number => header.readUInt32BE(4);
const isInterlaced = ({ header }: InflatedPng): boolean => header[12] !== 0;
const paletteOf = ({ chunks }: InflatedPng): Chunk[] => chunks.filter(({ type }) => ["PLTE", "tRNS"].includes(type));

/** Equal for two files in which the same bytes mean the same row of pixels. */
function rowFormatOf(png: InflatedPng): string {
  const parts = [png.header.subarray(0, 4), png.header.subarray(8), ...paletteOf(png).map(({ body }) => body)];
  return parts.map((part) => part.toString("hex")).join();
}

function encodeChunk({ type, body }: Chunk): Buffer {
  const chunk = Buffer.concat([Buffer.alloc(4), Buffer.from(type, "latin1"), body, Buffer.alloc(4)]);
  chunk.writeUInt32BE(body.length);
  chunk.writeUInt32BE(process.getBuiltinModule("node:zlib").crc32(chunk.subarray(4, -4)), chunk.length - 4);
  return chunk;
}

export const encodePng = (chunks: readonly Chunk[]): Buffer => Buffer.concat([SIGNATURE, ...chunks.map(encodeChunk)]);

/** Decodes the rows from `top` up to `end`, by making a small PNG file of them. Row `top` must not read the one above. */
function decodeRows(png: InflatedPng, top: number, end: number): Picture {
  const height = Math.min(end, heightOf(png)) - top;
  if (height <= 0) return NO_ROWS;
  const header = Buffer.from(png.header);
  header.writeUInt32BE(height, 4);
  const rowLength = png.rows.length / heightOf(png);
  const rows = height === heightOf(png) ? png.rows : png.rows.subarray(top * rowLength, (top + height) * rowLength);
  const chunks = [
    { type: "IHDR", body: header },
    ...paletteOf(png),
    { type: "IDAT", body: process.getBuiltinModule("node:zlib").deflateSync(rows, { level: 0 }) },
    { type: "IEND", body: Buffer.alloc(0) },
  ];
  return decodePng(encodePng(chunks));
}

/** The ranges of rows that can be decoded alone in both files, and whose bytes differ. */
function rangesThatDiffer(before: InflatedPng, after: InflatedPng): Array<[top: number, end: number]> {
  const height = Math.max(heightOf(before), heightOf(after));
  if (isInterlaced(before) || rowFormatOf(before) !== rowFormatOf(after)) return [[0, height]];
  const rowLength = before.rows.length / heightOf(before);
  const standsAlone = ({ rows }: InflatedPng, row: number): boolean =>
    (rows[row * rowLength] ?? 0) < FIRST_FILTER_ON_ROW_ABOVE;
  const ranges: Array<[top: number, end: number]> = [];
  for (let [top, end] = [0, 1]; end <= height; end++) {
    if (!standsAlone(before, end) || !standsAlone(after, end)) continue;
    const bytesIn = ({ rows }: InflatedPng): Buffer => rows.subarray(top * rowLength, end * rowLength);
    if (!bytesIn(before).equals(bytesIn(after))) {
      const last = ranges.at(-1);
      if (last?.[1] === top) last[1] = end;
      else ranges.push([top, end]);
    }
    top = end;
  }
  return ranges;
}

/** From top to bottom. Every pixel that differs lies in one of the strips. */
export function* stripsThatDiffer(before: InflatedPng, after: InflatedPng): Generator<Strip> {
  for (const [top, end] of rangesThatDiffer(before, after)) {
    yield { top, before: decodeRows(before, top, end), after: decodeRows(after, top, end) };
  }
}
