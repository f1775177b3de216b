// How alike two texts are, and which items of two lists are worth comparing at all.

export type Words = ReadonlySet<string>;

export const wordsIn = (text: string): Words => new Set(text.match(/[\p{L}\p{N}_$]+/gu));

/** The Dice coefficient: 0 if no word is shared, 1 if all are. */
export function similarity(a: Words, b: Words): number {
  if (a.size > b.size) return similarity(b, a);
  let shared = 0;
  for (const word of a) if (b.has(word)) shared++;
  return shared === 0 ? 0 : (2 * shared) / (a.size + b.size);
}

/** Up to this many pairs, every item is compared with every other. */
const ALL_PAIRS = 10_000;
/** In longer lists, how many index entries an item looks at, and how many of the items found it is compared with. */
const [LOOKED_AT, COMPARED] = [200, 8];

/**
 * For each of `left`, the indexes in `right` that could be its best match. In long lists those are the few that share
 * the most of its rarest words, which keeps the work linear.
 */
export function likelyMatches(left: readonly Words[], right: readonly Words[]): number[][] {
  const all = right.map((_, index) => index);
  if (left.length * right.length <= ALL_PAIRS) return left.map(() => all);
  const holders = new Map<string, number[]>();
  right.forEach((words, index) => {
    for (const word of words) if (!holders.get(word)?.push(index)) holders.set(word, [index]);
  });
  return left.map((words) => {
    const lists = [...words].map((word) => holders.get(word) ?? []).sort((a, b) => a.length - b.length);
    const votes = new Map<number, number>();
    let budget = LOOKED_AT;
    for (const list of lists) {
      if (list.length > budget) break;
      for (const index of list) votes.set(index, (votes.get(index) ?? 0) + 1 / list.length);
      budget -= list.length;
    }
    return [...votes]
      .sort((a, b) => b[1] - a[1])
      .slice(0, COMPARED)
      .map(([index]) => index);
  });
}
