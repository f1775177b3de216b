// Works out which added line of a change is the new form of which removed line.
import { commonPrefixLength, commonSuffixLength } from "./word-diff";

/** Beyond so many comparisons, lines are paired by their order. */
const MOST_TRIED = 2500;

/** How similar two lines are. A common start counts double, since that is where the key is. Indentation is ignored. */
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
