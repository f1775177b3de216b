// Pairs old literals with current ones. A literal has no name, so this goes by its test, its text and the value that it
// checks.

import { groupBy } from "../../base/group-by";
import { pairEqualTexts } from "../../renames/compare-snapshots";
import { type Pair, pairRenames } from "../../renames/pair-renames";
import type { GitDifference, Literal } from "./snapshot";

type LiteralPairs = Pair<Literal, Literal>[];
type LiteralPairing = (before: Literal[], after: Literal[]) => LiteralPairs;

const inOrder: LiteralPairing = (before, after) =>
  before.slice(0, after.length).map((old, index) => [old, after[index] as Literal]);

const ifSameCount: LiteralPairing = (before, after) => (before.length === after.length ? inOrder(before, after) : []);

const ifUnique: LiteralPairing = (before, after) => (before.length === 1 ? ifSameCount(before, after) : []);

/** Applies rules to the literals that have the same key. Each rule gets what the rules before it have left. */
function groupedBy(keyOf: (literal: Literal) => string, ...rules: LiteralPairing[]): LiteralPairing {
  return (before, after) => {
    const afterByKey = groupBy(after, keyOf);
    return [...groupBy(before, keyOf)].flatMap(([key, olds]) => {
      const taken = new Set<Literal>();
      const isFree = (each: Literal): boolean => !taken.has(each);
      return rules.flatMap((rule) => {
        const [left, right] = [olds.filter(isFree), afterByKey.get(key)?.filter(isFree) ?? []];
        const pairs = left.length > 0 && right.length > 0 ? rule(left, right) : [];
        for (const [old, current] of pairs) taken.add(old).add(current);
        return pairs;
      });
    });
  };
}

const bySubject = (...rules: LiteralPairing[]): LiteralPairing => groupedBy(({ subject }) => subject, ...rules);

const ifUniqueAndEqual: LiteralPairing = (before, after) =>
  ifUnique(before, after).filter(([old, current]) => old.text === current.text);

const pairInFile = groupedBy(
  ({ file }) => file,
  groupedBy(
    ({ test }) => test,
    bySubject(ifUniqueAndEqual),
    ifSameCount,
    bySubject(pairEqualTexts, ifUnique),
    pairEqualTexts,
  ),
  // The remaining literals were in a test that was renamed.
  bySubject(
    groupedBy(({ text }) => text, inOrder),
    ifUnique,
  ),
);

/** The shortest text that identifies a snapshot. A shorter one, such as `true`, occurs in many unrelated tests. */
export const SHORTEST_IDENTIFYING_TEXT = 20;

const isPlausible = ([old, current]: Pair<Literal, Literal>): boolean =>
  old.test === current.test || old.subject === current.subject || old.text.length >= SHORTEST_IDENTIFYING_TEXT;

/** A literal with the same text is no change, even if it has moved within its file. */
export function compareLiterals(before: Literal[], after: Literal[]): GitDifference<Literal>[] {
  const pairs = pairInFile(before, after);
  const taken = new Set(pairs.flat());
  const left = (all: Literal[]): Literal[] => all.filter((each) => each.isWritten && !taken.has(each));
  const moves = pairRenames(left(before), left(after)).filter(isPlausible);
  for (const [old, current] of moves) taken.add(old).add(current);
  return [
    ...pairs.flatMap(([old, current]): GitDifference<Literal>[] => {
      if (!old.isWritten) return current.isWritten ? [{ current }] : [];
      if (!current.isWritten) return [{ old, emptyCall: current }];
      return old.text === current.text ? [] : [{ old, current }];
    }),
    ...moves.map(([old, current]) => ({ old, current })),
    ...left(before).map((old) => ({ old })),
    ...left(after).map((current) => ({ current })),
  ];
}
