// The ledger's rules for the entries of a runner's `.snap` files whose keys have changed.

import { compareSnapshots } from "../renames/compare-snapshots";
import type { Named } from "../renames/pair-renames";
import { compareText } from "../value/quote";

export interface StoredEntry extends Named {
  isProvenUnused: boolean;
}

export interface Renaming<Proposed> {
  proposed: Proposed;
  /** The entry that held the snapshot before. Null for a new snapshot that takes the key of an older one. */
  from: StoredEntry | null;
}

const entryId = ({ file, name }: Named): string => `${file}\0${name}`;
const sortedById = <T extends Named>(list: Iterable<T>): T[] =>
  [...list].sort((a, b) => compareText(entryId(a), entryId(b)));

/**
 * Returns the proposed entries that belong to another stored entry than the one with their own key: their test or file
 * was renamed, or an assertion was added or removed before them. `stored` holds all entries of the files in question.
 */
export function findRenames<Proposed extends Named>(
  stored: readonly StoredEntry[],
  proposals: readonly Proposed[],
): Renaming<Proposed>[] {
  const before = new Map(stored.map((entry) => [entryId(entry), entry]));
  const proposed = new Map(proposals.map((entry) => [entryId(entry), entry]));
  const kept = stored.filter((entry) => !entry.isProvenUnused && !proposed.has(entryId(entry)));
  const after = [...kept.map((entry): Named => ({ ...entry })), ...proposals];
  const { pairs, added, removed } = compareSnapshots(sortedById(stored), sortedById(after));
  const lost = new Set<Named | undefined>(removed);
  return [...pairs, ...added.map((entry) => [null, entry] as const)].flatMap(([from, entry]) => {
    const [proposal, replaced] = [proposed.get(entryId(entry)), before.get(entryId(entry))];
    // A patch that overwrites the last copy of a stored text has to show that text, so it stays an ordinary change.
    if (proposal === undefined || (from ?? undefined) === replaced || lost.has(replaced)) return [];
    return { proposed: proposal, from };
  });
}
