// The patches that some filters pick.

import { UsageError } from "../../base/refusal";
import { didYouMean } from "../../base/suggest";
import { visible } from "../../failure/visible";
import { path } from "../../host/builtins";
import { realPath } from "../../host/files";
import { tbHint } from "../../host/package-manager";
import { isInside } from "../../host/paths";
import { displayPath } from "../../host/project";
import { movedFolder, PENDING } from "../../pending/folder";
import { type Listing, listPatches, sourcePath, targetPath } from "../../pending/list";
import type { StoredPatch } from "../../pending/patch";
import type { Reporter } from "../reporter";

/** So much of an id is enough to name a patch. */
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

function matcherFor(filter: string): (stored: StoredPatch) => boolean {
  const [, file, line] = /^(.+?):(\d+)(?::\d+)?$/.exec(filter) ?? [];
  const [whole, withLine] = [readings(filter), readings(file)];
  return (stored) => {
    const { id, name } = stored.patch;
    if (name === filter || (filter.length >= SHORTEST_ID && id.startsWith(filter))) return true;
    if (stored.patch.line === Number(line) && withLine.includes(sourcePath(stored))) return true;
    return whole.some((each) => isInside(each, sourcePath(stored)) || isInside(each, targetPath(stored)));
  };
}

export function nothingPending(root: string): string {
  return visible(`No pending patches in any ${movedFolder() ?? PENDING} folder at or below ${root}.`);
}

/** Lists the patches that the filters pick, and names the files that are not patches. */
export function selectPatches(root: string, filters: readonly string[], reporter: Reporter): Listing {
  const { patches, skipped } = reporter.progress("reading patches", (report) => listPatches(root, report));
  for (const { file, reason } of skipped) reporter.warn(`skipped ${displayPath(file)}: ${reason}`);
  if (filters.length === 0) return { patches, skipped };
  const byId = new Map(patches.map((stored) => [stored.patch.id, stored]));
  const picked = new Set<StoredPatch>();
  for (const filter of filters) {
    const exact = byId.get(filter);
    const found = exact && byId.size === patches.length ? [exact] : patches.filter(matcherFor(filter));
    if (found.length === 0) {
      const names = patches.flatMap((stored) => [stored.patch.name ?? [], displayPath(sourcePath(stored))].flat());
      const hint = patches.length === 0 ? nothingPending(root) : `${tbHint("pending")} lists them.`;
      throw new UsageError(`no patch matches "${filter}"${didYouMean(filter, new Set(names))}. ${hint}`);
    }
    for (const stored of found) picked.add(stored);
  }
  return { patches: patches.filter((stored) => picked.has(stored)), skipped: [] };
}
