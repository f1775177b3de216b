// The obsolete entries of Jest's and Vitest's `.snap` files, and deleting them.

import { isInside } from "../../host/paths";
import type { Journal } from "../../journal/journal";
import { checkedEntryWrite } from "../../targets/entry-writes";
import { writeAll } from "../../targets/write";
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
  const plan = keys.map((key) => checkedEntryWrite(file, { key, new: null }, () => {}));
  entries.error = writeAll([plan], { journal })[0]?.reason;
  if (entries.error === undefined) entries.deleted = true;
}
