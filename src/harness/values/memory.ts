// A process that runs out of memory crashes without naming the test, so input that cannot fit is refused up front.

const MB = 2 ** 20;

/** A lower bound, because Bun reports the current size of its heap as the limit. */
const SMALLEST_HEAP = 512 * MB;

/** The longest string that V8 can make is a little longer. */
const LONGEST_TEXT = 500 * MB;

/** The largest input in bytes that fits in memory, if each byte needs up to `overhead` bytes to become a snapshot. */
export function roomFor(overhead: number): number {
  const limit = process.getBuiltinModule("node:v8").getHeapStatistics().heap_size_limit;
  return Math.min(LONGEST_TEXT, Math.max(limit, SMALLEST_HEAP) / overhead);
}

export const inMegabytes = (bytes: number): string => `${Math.floor(bytes / MB)} MB`;
