// The changes that some filters pick.

import { UsageError } from "../base/refusal";
import type { Reporter } from "../base/reporter";
import { didYouMean } from "../base/suggest";
import type { Change } from "../changes/change";
import { path } from "../host/builtins";
import { realPath } from "../host/files";
import { tbHint } from "../host/package-manager";
import { isInside } from "../host/paths";
import { displayPath } from "../host/project";
import type { Inbox, Listing } from "./inbox";

/** So much of an id is enough to name a change. */
const SHORTEST_ID = 6;

/** The path as it was typed, and where its links lead. A long name is no path at all. */
function readings(filter: string | undefined): string[] {
  if (!filter) return [];
  const typed = path.resolve(filter);
  try {
    return [...new Set([typed, realPath(typed)])];
  } catch {
    return [typed];
  }
}

function matcherFor(filter: string): (change: Change) => boolean {
  const [, file, line] = /^(.+?):(\d+)(?::\d+)?$/.exec(filter) ?? [];
  const [whole, withLine] = [readings(filter), readings(file)];
  return ({ id, name, source, file, from, testFile }) => {
    if (name === filter || (filter.length >= SHORTEST_ID && id.startsWith(filter))) return true;
    if (source.line === Number(line) && withLine.includes(source.file)) return true;
    const files = new Set([source.file, file, from?.file ?? file, testFile ?? file]);
    return whole.some((each) => [...files].some((own) => isInside(each, own)));
  };
}

/** The changes that any of the filters picks, or all of them if there is no filter. */
export function changesMatching<C extends Change>(changes: readonly C[], filters: readonly string[]): C[] {
  const matchers = filters.map(matcherFor);
  return changes.filter((change) => matchers.length === 0 || matchers.some((matches) => matches(change)));
}

/** Lists the changes that the filters pick, and names the files that could not be read. */
export function selectChanges<C extends Change>(
  inbox: Inbox<C>,
  filters: readonly string[],
  reporter: Reporter,
): Listing<C> {
  const { changes, skipped } = reporter.progress(`reading ${inbox.nouns[1]}`, (report) => inbox.list(report));
  for (const { file, reason } of skipped) reporter.warn(`skipped ${displayPath(file)}: ${reason}`);
  if (filters.length === 0) return { changes, skipped };
  const byId = new Map(changes.map((change) => [change.id, change]));
  const picked = new Set<C>();
  for (const filter of filters) {
    const exact = byId.get(filter);
    const found = exact && byId.size === changes.length ? [exact] : changes.filter(matcherFor(filter));
    if (found.length === 0) {
      const names = changes.flatMap(({ name, source }) => [name ?? [], displayPath(source.file)].flat());
      const hint = changes.length === 0 ? inbox.emptyMessage : `${tbHint(inbox.listCommand)} lists them.`;
      throw new UsageError(`no ${inbox.nouns[0]} matches "${filter}"${didYouMean(filter, new Set(names))}. ${hint}`);
    }
    for (const change of found) picked.add(change);
  }
  return { changes: changes.filter((change) => picked.has(change)), skipped: [] };
}
