// Within one change, which added line is the new form of which removed one.
import { commonPrefixLength, commonSuffixLength } from "./word-diff";

/** Beyond so many comparisons, lines are paired by their order. */
const MOST_TRIED = 2500;

/** A line's start counts most, since that is where its key stands. Indentation does not count. */
function likeness(one: string, other: string): number {
  const [a, b] = [one.trimStart(), other.trimStart()];
  const prefix = commonPrefixLength(a, b);
  return 2 * prefix + commonSuffixLength(a, b, prefix);
}

/** Pairs each line of the shorter side with the most similar line of the longer, keeping their order. */
export function pairLines(olds: readonly string[], news: readonly string[]): Array<[old: number, new: number]> {
  const isGrowing = olds.length <= news.length;
  const [few, many] = isGrowing ? [olds, news] : [news, olds];
  const spare = few.length * (many.length - few.length) > MOST_TRIED ? 0 : many.length - few.length;
  let next = 0;
  return few.map((line, index) => {
    let best = next;
    for (let other = next + 1; other <= index + spare; other++) {
      if (likeness(line, many[other] as string) > likeness(line, many[best] as string)) best = other;
    }
    next = best + 1;
    return isGrowing ? [index, best] : [best, index];
  });
}
