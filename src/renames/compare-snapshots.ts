// Pairs up the snapshots of two states of a project, and finds the added and removed ones.

import { groupBy } from "../base/group-by";
import { diff } from "../host/libraries";
import { type Named, type Pair, pairAlike, pairRenames } from "./pair-renames";

export interface SnapshotChanges<Old, New> {
  /** The snapshots whose text, name or file differs. Those that stayed as they were are left out. */
  pairs: Pair<Old, New>[];
  removed: Old[];
  added: New[];
}

/** Runners end a key with a counter that starts anew in each test. */
const COUNTER = / (\d+)$/;

const testOf = ({ file, name }: Named): string => `${file}\0${name.replace(COUNTER, " ")}`;
const counterOf = ({ name }: Named): number => Number(COUNTER.exec(name)?.[1] ?? 0);

/** Beyond this many differences the search takes too long, and similarity finds the pairs instead. */
const MOST_EDITS = 1000;

/** Pairs equal texts by the longest common subsequence of the two lists. */
export function pairEqualTexts<Old extends Pick<Named, "text">, New extends Pick<Named, "text">>(
  before: readonly Old[],
  after: readonly New[],
): Pair<Old, New>[] {
  const textsOf = (list: ReadonlyArray<Old | New>): string[] => list.map(({ text }) => text);
  const [oldTexts, newTexts] = [new Set(textsOf(before)), new Set(textsOf(after))];
  const olds = before.filter(({ text }) => newTexts.has(text));
  const news = after.filter(({ text }) => oldTexts.has(text));
  if (olds.length === 0) return [];
  const pairs: Pair<Old, New>[] = [];
  let [from, to] = [0, 0];
  for (const part of diff().diffArrays(textsOf(olds), textsOf(news), { maxEditLength: MOST_EDITS }) ?? []) {
    if (part.added) to += part.count;
    else if (part.removed) from += part.count;
    else for (let left = part.count; left > 0; left--) pairs.push([olds[from++] as Old, news[to++] as New]);
  }
  return pairs;
}

/**
 * Pairs the snapshots of one test. While both sides have the same counters, the name decides. Otherwise an assertion was added or
 * removed and the later counters have shifted, so the texts are matched first.
 */
function pairInTest<Old extends Named, New extends Named>(before: Old[], after: New[]): Pair<Old, New>[] {
  let pairs: Pair<Old, New>[] = [];
  const free = <T extends Named>(list: T[]): T[] => {
    const taken = new Set<Named>(pairs.flat());
    return list.filter((each) => !taken.has(each));
  };
  const names = new Set(before.map(({ name }) => name));
  if (before.length !== after.length || after.some(({ name }) => !names.has(name))) {
    for (const list of [before, after]) list.sort((a, b) => counterOf(a) - counterOf(b));
    pairs = pairEqualTexts(before, after);
    // Leftover equal texts have swapped places. That can be a bug in the code under test, so they are not paired.
    pairs = pairs.concat(pairAlike(free(before), free(after)).filter(([old, current]) => old.text !== current.text));
  }
  const byName = new Map(free(after).map((each) => [each.name, each]));
  for (const old of free(before)) {
    const current = byName.get(old.name);
    if (byName.delete(old.name)) pairs.push([old, current as New]);
  }
  return pairs;
}

/** Compares whole files: each list holds all snapshots of its files, also those that did not change. */
export function compareSnapshots<Old extends Named, New extends Named>(
  before: readonly Old[],
  after: readonly New[],
): SnapshotChanges<Old, New> {
  const afterByTest = groupBy(after, testOf);
  const inTests = [...groupBy(before, testOf)].flatMap(([test, olds]) => {
    const news = afterByTest.get(test);
    return news ? pairInTest(olds, news) : [];
  });
  const taken = new Set<Named>(inTests.flat());
  const isFree = (each: Named): boolean => !taken.has(each);
  const renames = pairRenames(before.filter(isFree), after.filter(isFree)).filter(
    ([old, current]) => testOf(old) !== testOf(current),
  );
  for (const [old, current] of renames) taken.add(old).add(current);
  return {
    pairs: [...inTests.filter(([old, current]) => old.text !== current.text || old.name !== current.name), ...renames],
    removed: before.filter(isFree),
    added: after.filter(isFree),
  };
}
