// The obsolete entries of Jest's and Vitest's `.snap` files, and deleting them.
import { Refusal, reasonAgainst } from "../../base/refusal";
import { readBytes } from "../../host/files";
import { isInside } from "../../host/paths";
import { checkWritable, type Journal } from "../../journal/journal";
import { withoutEntries } from "../../pending/snap-entries";
import { compareText } from "../../value/quote";
import type { Run } from "../test-run/logged-run";
import type { ObsoleteEntries } from "../test-run/runner-results";

export interface PrunedEntries extends ObsoleteEntries {
  deleted?: boolean;
  /** Why deleting them failed. */
  error?: string;
}

export function obsoleteEntries(root: string, { obsolete }: Run): PrunedEntries[] {
  return obsolete.filter(({ file }) => isInside(root, file)).sort((a, b) => compareText(a.file, b.file));
}

/** A file goes with its last entry, as it does under `-u`. The caller holds the lock. */
export function deleteEntries(entries: PrunedEntries, journal: Journal): void {
  const { file, keys } = entries;
  entries.error = reasonAgainst(() => {
    checkWritable(journal.root, file);
    const before = readBytes(file);
    if (before === undefined) throw new Refusal("it no longer exists");
    const rest = withoutEntries(file, before, new Set(keys));
    if (!readBytes(file)?.equals(before)) throw new Refusal("it changed just now: prune again");
    if (rest === undefined) journal.remove(file);
    else journal.write(file, rest);
    entries.deleted = true;
  });
}
