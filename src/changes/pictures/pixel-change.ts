// A summary of what changed between two PNG files, which depends neither on their size nor on where the change is.

import type { Hash } from "node:crypto";
import { hash } from "../../base/hash";
import { unlessRefused } from "../../base/refusal";
import { plural } from "../../failure/visible";
import { Buffer } from "../../host/builtins";
import { type InflatedPng, inflatePng, type Picture } from "../../image/read-png";
import { encodePng, type Strip, stripsThatDiffer } from "./strips";

export interface PixelChange {
  /** Equal only for pictures in which the same pixels went from the same old colours to the same new ones. */
  key: string;
  /** A key for each changed area. Two pictures with the same new logo share a key, whatever else has changed. */
  areas: string[];
  /** Such as `1,204 pixels changed`. */
  summary: string;
}

/** Changed rows with no long gap between them, such as a logo. Positions count from its first changed pixel. */
interface Area {
  x: number;
  y: number;
  lastRow: number;
  positions: Hash;
  oldColours: Hash;
  newColours: Hash;
}

/** Changes with this many unchanged rows between them are two areas, such as a page's header and its footer. */
const GAP = 100;

/** The chunks that change how the same pixels look. */
const DISPLAY_CHUNKS = ["gAMA", "cHRM", "sRGB", "iCCP", "cICP", "eXIf"];

function rowOf({ width, height, data }: Picture, row: number): Uint32Array {
  return row < height ? new Uint32Array(data.buffer, data.byteOffset + 4 * width * row, width) : new Uint32Array();
}

function newArea(x: number, y: number): Area {
  const start = (): Hash => process.getBuiltinModule("node:crypto").createHash("sha256");
  return { x, y, lastRow: y, positions: start(), oldColours: start(), newColours: start() };
}

/** Adds a strip's changed pixels to the areas, and returns their number. A pixel that one side lacks is changed. */
function collectPixels({ top, before, after }: Strip, areas: Area[]): number {
  const width = Math.max(before.width, after.width);
  const [columns, olds, news] = [new Int32Array(width), new Uint32Array(width), new Uint32Array(width)];
  let total = 0;
  for (let row = 0; row < Math.max(before.height, after.height); row++) {
    const [oldRow, newRow, y] = [rowOf(before, row), rowOf(after, row), top + row];
    const [common, longer] = [Math.min(oldRow.length, newRow.length), Math.max(oldRow.length, newRow.length)];
    let count = 0;
    for (let x = 0; x < longer; x++) {
      if (x < common && oldRow[x] === newRow[x]) continue;
      columns[count] = x;
      olds[count] = x < oldRow.length ? (oldRow[x] as number) : 0;
      news[count++] = x < newRow.length ? (newRow[x] as number) : 0;
    }
    if (count === 0) continue;
    if (y - (areas.at(-1)?.lastRow ?? Number.NEGATIVE_INFINITY) > GAP) areas.push(newArea(columns[0] as number, y));
    const area = areas.at(-1) as Area;
    area.lastRow = y;
    area.positions.update(Int32Array.of(y - area.y, count, longer - common));
    area.positions.update(columns.subarray(0, count).map((x) => x - area.x));
    area.oldColours.update(olds.subarray(0, count));
    area.newColours.update(news.subarray(0, count));
    total += count;
  }
  return total;
}

const areaHashes = ({ positions, oldColours, newColours }: Area): string[] =>
  [positions, oldColours, newColours].map((each) => each.digest("hex"));

function describeAreas(areas: readonly Area[], hashes: string[][]): unknown[] {
  // If what one area lost appears in another, something has moved, and the distance is part of the change.
  const lost = new Set(hashes.map(([, oldColours]) => oldColours));
  const isMove = hashes.some(([, , newColours]) => lost.has(newColours));
  const [first] = areas as [Area];
  return isMove ? [hashes, areas.map(({ x, y }) => [x - first.x, y - first.y])] : hashes;
}

function comparePngs(before: InflatedPng, after: InflatedPng): PixelChange {
  const areas: Area[] = [];
  let count = 0;
  for (const strip of stripsThatDiffer(before, after)) count += collectPixels(strip, areas);
  const growth = [0, 4].map((offset) => after.header.readUInt32BE(offset) - before.header.readUInt32BE(offset));
  const display = [before, after].map(({ chunks }) =>
    chunks.flatMap(({ type, body }) => (DISPLAY_CHUNKS.includes(type) ? [type, hash(body)] : [])),
  );
  const hashes = areas.map(areaHashes);
  const changed = `${plural(count, "pixel")}${growth.some(Boolean) ? " and the size" : ""} changed`;
  return {
    key: hash(JSON.stringify([growth, display, describeAreas(areas, hashes)]), 64),
    areas: [...new Set(hashes.map((each) => hash(each.join())))],
    summary: count === 0 ? "other bytes with the same pixels" : changed,
  };
}

function inflateIfSound(base64: string): InflatedPng | undefined {
  const bytes = Buffer.from(base64, "base64");
  const png = inflatePng(bytes);
  // The decoder rounds 16 bits to 8, which could hide a changed pixel.
  const isRounded = png.header[8] === 16;
  // Encoding the chunks again reveals a wrong checksum, or bytes after the file's end.
  return isRounded || !encodePng(png.chunks).equals(bytes) ? undefined : png;
}

/** Takes both files as base64. Returns undefined if one is broken, too large, animated or has 16 bits a channel. */
export function findPixelChange(oldFile: string, newFile: string): PixelChange | undefined {
  return unlessRefused(() => {
    const [before, after] = [inflateIfSound(oldFile), inflateIfSound(newFile)];
    return before && after && comparePngs(before, after);
  });
}
