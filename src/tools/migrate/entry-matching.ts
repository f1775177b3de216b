// Works out which entries of an old snapshot file belong to which calls. The runners number a test's snapshots, inline
// ones included, in the order in which they run. So calls that share a counter are converted together or not at all.

import { groupBy } from "../../base/group-by";
import type { Surroundings } from "./call-surroundings";
import type { KeyPattern } from "./key-pattern";
import type { OldCall } from "./old-calls";
import type { OldSnapEntry } from "./old-snap-file";
import type { Repeat } from "./rows";

export interface Site {
  call: OldCall;
  line: number;
  around: Surroundings;
  pattern: KeyPattern;
}

/** A group of named calls, and all the entries that may belong to them. */
export interface EntryMatch {
  sites: Site[];
  entries: OldSnapEntry[];
  /** No key has more entries than there are calls for it, so no title is used twice and no call repeats in a test. */
  hasDistinctKeys: boolean;
  reason?: string;
}

const product = (repeats: readonly Repeat[]): number => repeats.reduce((all, { turns = Infinity }) => all * turns, 1);
const most = ({ around, call }: Site): number =>
  call.isForeign ? Infinity : product([...around.outer, ...around.inner]);
const least = (site: Site): number =>
  site.around.isConditional || site.call.isForeign ? 0 : Number.isFinite(most(site)) ? most(site) : 1;
const sum = (sites: readonly Site[], count: (site: Site) => number): number =>
  sites.reduce((all, site) => all + count(site), 0);

/** Whether the calls make exactly `count` entries, so that none can come from a helper. */
const makeExactly = (sites: readonly Site[], count: number): boolean =>
  sum(sites, least) === count && sum(sites, most) === count;

function whyCountsDiffer({ sites, entries }: EntryMatch, helper: string | undefined): string | undefined {
  if (entries.length < Math.max(1, sum(sites, least))) {
    return "the old snapshot file lacks an entry for it or for a call beside it: record that with the runner first";
  }
  if (makeExactly(sites, entries.length)) return undefined;
  if (helper !== undefined) return `its test may also call the helper in ${helper}, whose snapshot numbers would shift`;
  if (entries.length <= sum(sites, most)) return undefined;
  return "its test has more old snapshots than calls: a helper makes them, or they are obsolete and the runner can remove them";
}

/** `sites` are the named calls in tests. `helper` is the place of a named call outside any test, if this file can reach one. */
export function matchEntriesToCalls(
  sites: readonly Site[],
  entries: readonly OldSnapEntry[],
  helper: string | undefined,
): EntryMatch[] {
  const matches = new Map(
    sites.map((site): [Site, EntryMatch] => [site, { sites: [site], entries: [], hasDistinctKeys: true }]),
  );
  for (const [key, ofKey] of groupBy(entries, (entry) => entry.key)) {
    const matching = sites.filter(({ pattern }) => pattern.matches(key));
    const exact = matching.filter(({ pattern }) => pattern.isExact);
    const owners = makeExactly(exact, ofKey.length) ? exact : matching;
    const [match, ...others] = new Set(owners.map((site) => matches.get(site) as EntryMatch));
    if (match === undefined) continue;
    for (const other of others) {
      match.sites.push(...other.sites);
      match.entries.push(...other.entries);
      match.hasDistinctKeys &&= other.hasDistinctKeys;
      for (const site of other.sites) matches.set(site, match);
    }
    match.entries.push(...ofKey);
    // A key that fits several tests may belong to any one of them, so each test must have enough calls.
    const callsOf = ({ around }: Site): number => owners.filter((other) => other.around.test === around.test).length;
    match.hasDistinctKeys &&= owners.every((site) => ofKey.length <= callsOf(site));
  }
  return [...new Set(matches.values())].map((match) => ({ ...match, reason: whyCountsDiffer(match, helper) }));
}
