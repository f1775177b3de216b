// Stores the old bytes of a large file compactly, as only the parts that a write replaced.

import { diffLines } from "../failure/line-diff";
import { Buffer } from "../host/builtins";

/** The new file's bytes from `start` to `end` took the place of `length` old bytes. */
export type Splice = [start: number, end: number, length: number];

/** Ranges of up to SMALL bytes are not worth diffing, and more than HUGE would not fit in a string. */
const [SMALL, HUGE] = [4096, 200_000_000];

/** The offset at which each line starts, and then the end of the last line's line feed. */
function offsetsOf(lines: readonly string[]): number[] {
  let offset = 0;
  return [0, ...lines.map((line) => (offset += line.length + 1))];
}

/** The ranges in which two texts differ, as offsets in the old and in the new text. */
function changedRanges(old: Buffer, next: Buffer): Array<[number, number, number, number]> {
  if (old.length <= SMALL || old.length + next.length > HUGE || old.includes(0))
    return [[0, old.length, 0, next.length]];
  const { oldLines, newLines, changes } = diffLines(old.toString("latin1"), next.toString("latin1"));
  const [from, to] = [offsetsOf(oldLines), offsetsOf(newLines)];
  return changes.map(({ oldStart, oldEnd, newStart, newEnd }) => {
    // The last line has no line feed, so a change that reaches it takes the line feed before it instead.
    const shift = oldEnd === oldLines.length && newEnd === newLines.length ? 1 : 0;
    const offsets = [from[oldStart], from[oldEnd], to[newStart], to[newEnd]] as number[];
    return offsets.map((offset) => Math.max(0, offset - shift)) as [number, number, number, number];
  });
}

/** Returns undefined for a small file, which is noted whole. `removed` has the old bytes of all the splices. */
export function splicesBetween(old: Buffer, data: Uint8Array): { splices: Splice[]; removed: Buffer } | undefined {
  if (old.length <= SMALL) return undefined;
  const next = Buffer.from(data.buffer, data.byteOffset, data.length);
  const shorter = Math.min(old.length, next.length);
  let [head, tail] = [0, 0];
  while (head < shorter && old[head] === next[head]) head++;
  while (head + tail < shorter && old[old.length - 1 - tail] === next[next.length - 1 - tail]) tail++;
  const [oldMiddle, newMiddle] = [old, next].map((bytes) => bytes.subarray(head, bytes.length - tail)) as [
    Buffer,
    Buffer,
  ];
  const ranges = changedRanges(oldMiddle, newMiddle);
  return {
    splices: ranges.map(([oldStart, oldEnd, start, end]) => [head + start, head + end, oldEnd - oldStart]),
    removed: Buffer.concat(ranges.map(([oldStart, oldEnd]) => oldMiddle.subarray(oldStart, oldEnd))),
  };
}

/** Rebuilds the old file from the new one. */
export function unspliced(next: Buffer, splices: readonly Splice[], removed: Buffer): Buffer {
  const parts: Buffer[] = [];
  let [copied, used] = [0, 0];
  for (const [start, end, length] of splices) {
    parts.push(next.subarray(copied, start), removed.subarray(used, used + length));
    [copied, used] = [end, used + length];
  }
  return Buffer.concat([...parts, next.subarray(copied)]);
}
