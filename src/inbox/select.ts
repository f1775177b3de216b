// The changes that some filters pick.

import { groupBy } from "../base/group-by";
import { UsageError } from "../base/refusal";
import type { Reporter } from "../base/reporter";
import { didYouMean } from "../base/suggest";
import { pinnedId, resolvePin } from "../changes/accept-command";
import type { Change } from "../changes/change";
import { fs, path } from "../host/builtins";
import { realPath } from "../host/files";
import { tbHint } from "../host/package-manager";
import { isInside } from "../host/paths";
import { displayPath } from "../host/project";
import type { Inbox, Listing } from "./inbox";

/** This many characters of an id are enough to name a change. */
const SHORTEST_ID = 6;

/** The paths that a filter can mean: as it was typed, and with its links resolved if that is possible. */
function readings(filter: string | undefined): string[] {
  if (!filter) return [];
  const typed = path.resolve(filter);
  try {
    return [...new Set([typed, realPath(typed)])];
  } catch {
    return [typed];
  }
}

function filterTest(filter: string): (change: Change) => boolean {
  const [, file, line] = /^(.+?):(\d+)(?::\d+)?$/.exec(filter) ?? [];
  const [whole, withLine] = [readings(filter), readings(file)];
  return ({ id, name, source, file, from, testFile }) => {
    if (name === filter || (filter.length >= SHORTEST_ID && id.startsWith(filter))) return true;
    if (id === pinnedId(filter)) return true;
    if (source.line === Number(line) && withLine.includes(source.file)) return true;
    const files = new Set([source.file, file, from?.file ?? file, testFile ?? file]);
    return whole.some((each) => [...files].some((own) => isInside(each, own)));
  };
}

/** The changes that any of the filters picks, or all of them if there is no filter. */
export function changesMatching<C extends Change>(changes: readonly C[], filters: readonly string[]): C[] {
  const matchers = filters.map(filterTest);
  return changes.filter((change) => matchers.length === 0 || matchers.some((matches) => matches(change)));
}

export interface Selection<C extends Change> extends Listing<C> {
  /** The changes that a pin picks, but no longer with the values that it names. */
  outdated: Set<C>;
  /** The pins whose changes are gone. It is an error if no other filter picks anything. */
  gone: string[];
}

/** Lists the changes that the filters pick, and names the files that could not be read. */
export function selectChanges<C extends Change>(
  inbox: Inbox<C>,
  filters: readonly string[],
  reporter: Reporter,
): Selection<C> {
  const { changes, skipped } = reporter.progress(`reading ${inbox.nouns[1]}`, (report) => inbox.list(report));
  for (const { file, reason } of skipped) reporter.warn(`skipped ${displayPath(file)}: ${reason}`);
  const [picked, outdated, gone] = [new Set<C>(), new Set<C>(), new Set<string>()];
  if (filters.length === 0) return { changes, skipped, outdated, gone: [] };
  const noMatch = (filter: string): UsageError => {
    const names = changes.flatMap(({ name, source }) => [name ?? [], displayPath(source.file)].flat());
    const hint = changes.length === 0 ? inbox.emptyMessage : `${tbHint(inbox.listCommand)} lists them.`;
    return new UsageError(`no ${inbox.nouns[0]} matches "${filter}"${didYouMean(filter, new Set(names))}. ${hint}`);
  };
  const byId = groupBy(changes, ({ id }) => id);
  for (const filter of filters) {
    const id = pinnedId(filter);
    const found = byId.get(id ?? filter) ?? (id === undefined ? changes.filter(filterTest(filter)) : []);
    if (found.length === 0) {
      if (id !== undefined) gone.add(filter);
      // As for `git diff`, a path with no changes in git is a result and not a mistake.
      else if (!inbox.hasCommands && fs.existsSync(filter)) reporter.warn(`no ${inbox.nouns[0]} is in "${filter}"`);
      else throw noMatch(filter);
    }
    for (const first of found) {
      const pinned = id === undefined ? { changes: [first], holds: true } : resolvePin(filter, first, changes);
      for (const change of pinned.changes) picked.add(change);
      if (!pinned.holds) for (const change of pinned.changes) outdated.add(change);
    }
  }
  if (picked.size === 0 && gone.size > 0) throw noMatch(filters[0] as string);
  // An unreadable file in git is reported if a filter covers it, since it may hold a change. An unreadable patch has no
  // known path.
  const paths = inbox.hasCommands || skipped.length === 0 ? [] : filters.flatMap(readings);
  return {
    changes: changes.filter((change) => picked.has(change)),
    skipped: skipped.filter(({ file }) => paths.some((each) => isInside(each, file))),
    outdated,
    gone: [...gone],
  };
}
