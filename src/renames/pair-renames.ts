// Pairs each added snapshot with the removed one that it was renamed or moved from.

import { groupBy } from "../base/group-by";
import { memoizedWeakly } from "../base/memoized";
import { likelyMatches, similarity, type Words, wordsIn } from "./similarity";

export interface Named {
  readonly file: string;
  /** The key of an entry. For a snapshot that is a whole file, its name without the folder. */
  readonly name: string;
  readonly text: string;
  /** Whether the snapshot is binary. Its `text` then has no words to compare. */
  readonly isBinary?: boolean;
}

export type Pair<Old, New> = [old: Old, current: New];

const textWords = memoizedWeakly(({ text, isBinary }: Named) => wordsIn(isBinary ? "" : text));
const nameWords = memoizedWeakly(({ name }: Named) => wordsIn(name));
const fileWords = memoizedWeakly(({ file }: Named) => wordsIn(file));

const textSimilarity = (a: Named, b: Named): number => (a.text === b.text ? 1 : similarity(textWords(a), textWords(b)));
const nameSimilarity = (a: Named, b: Named): number => similarity(nameWords(a), nameWords(b));

/** Decides between equal scores: the nearer file, and then the name that starts more alike. */
function nearness(a: Named, b: Named): number {
  let shared = 0;
  while (shared < a.name.length && a.name[shared] === b.name[shared]) shared++;
  return similarity(fileWords(a), fileWords(b)) + shared / 1e6;
}

interface PairingRule {
  /** Only snapshots with the same key can pair. */
  keyOf(snapshot: Named): string;
  /** How well two snapshots fit. They can pair if the score is at least `least`. */
  score(a: Named, b: Named): number;
  least: number;
  /** Each must be the other's best. Without this, a snapshot whose best match is taken gets its next best. */
  isMutual?: boolean;
}

const SAME_NAME: PairingRule = {
  keyOf: ({ name }) => name,
  // A picture that moved and changed has only its name to go by.
  score: (a, b) => Math.max(textSimilarity(a, b), a.isBinary && b.isBinary ? 0.5 : 0),
  least: 0.5,
};
const SAME_TEXT: PairingRule = { keyOf: ({ text }) => text, score: nameSimilarity, least: 0 };
const ALIKE: PairingRule = {
  keyOf: () => "",
  score: (a, b) => textSimilarity(a, b) + nameSimilarity(a, b),
  least: 1.2,
  isMutual: true,
};

const allWords = (each: Named): Words => new Set([...textWords(each), ...nameWords(each), ...fileWords(each)]);

function bestPairs<Old extends Named, New extends Named>(
  rule: PairingRule,
  removed: Old[],
  added: New[],
): Pair<Old, New>[] {
  if (removed.length === 0 || added.length === 0) return [];
  const isSingle = removed.length === 1 && added.length === 1;
  const matches = isSingle ? [[0]] : likelyMatches(removed.map(allWords), added.map(allWords));
  const candidates = removed.flatMap((old, index) =>
    (matches[index] as number[]).flatMap((match) => {
      const current = added[match] as New;
      const score = rule.score(old, current);
      return score < rule.least ? [] : { old, current, score, nearness: nearness(old, current) };
    }),
  );
  candidates.sort((a, b) => b.score - a.score || b.nearness - a.nearness);
  const pairs: Pair<Old, New>[] = [];
  const taken = new Set<Named>();
  const best = new Map<Named, number>();
  for (const { old, current, score } of candidates) {
    for (const each of [old, current]) if (!best.has(each)) best.set(each, score);
    if (taken.has(old) || taken.has(current)) continue;
    if (rule.isMutual && (best.get(old) !== score || best.get(current) !== score)) continue;
    pairs.push([old, current]);
    taken.add(old).add(current);
  }
  // In a long list, snapshots with no rare word get no candidates. They are alike, so their order decides.
  const rest = added.filter((each) => !best.has(each));
  removed
    .filter((each) => !best.has(each))
    .forEach((old, index) => {
      const current = rest[index];
      if (current && rule.score(old, current) >= rule.least) pairs.push([old, current]);
    });
  return pairs;
}

/** The pairs whose texts and names are alike, where each snapshot is the other's best. */
export const pairAlike = <Old extends Named, New extends Named>(removed: Old[], added: New[]): Pair<Old, New>[] =>
  bestPairs(ALIKE, removed, added);

/** A test can get a wholly new title, so within one file the texts alone are enough. */
const SAME_FILE: PairingRule = { keyOf: ({ file }) => file, score: textSimilarity, least: 0.5, isMutual: true };

/**
 * Pairs removed snapshots with added ones, across files and the surest first: the same name with a similar text, then
 * the same text, then a similar name and text, then a similar text in the same file. No snapshot is in two pairs.
 */
export function pairRenames<Old extends Named, New extends Named>(
  removed: readonly Old[],
  added: readonly New[],
): Pair<Old, New>[] {
  const pairs: Pair<Old, New>[] = [];
  const taken = new Set<Named>();
  const isFree = (each: Named): boolean => !taken.has(each);
  for (const rule of [SAME_NAME, SAME_TEXT, ALIKE, SAME_FILE]) {
    const addedByKey = groupBy(added.filter(isFree), rule.keyOf);
    for (const [key, olds] of groupBy(removed.filter(isFree), rule.keyOf)) {
      for (const found of bestPairs(rule, olds, addedByKey.get(key) ?? [])) {
        pairs.push(found);
        taken.add(found[0]).add(found[1]);
      }
    }
  }
  return pairs;
}
