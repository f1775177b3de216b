// A process that runs out of memory ends with no word of the test, so what cannot fit is refused before it is read.

const MB = 2 ** 20;

/** Bun reports the size of its heap so far as the limit. */
const SMALLEST_HEAP = 512 * MB;

/** The longest string that V8 can make is a little longer. */
const LONGEST_TEXT = 500 * MB;

/** The most bytes of input that fit, where each takes up to `overhead` bytes on its way into a snapshot. */
export function roomFor(overhead: number): number {
  const limit = process.getBuiltinModule("node:v8").getHeapStatistics().heap_size_limit;
  return Math.min(LONGEST_TEXT, Math.max(limit, SMALLEST_HEAP) / overhead);
}

export const inMegabytes = (bytes: number): string => `${Math.floor(bytes / MB)} MB`;
