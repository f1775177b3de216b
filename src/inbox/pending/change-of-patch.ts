import { memoizedWeakly } from "../../base/memoized";
import type { Change } from "../../changes/change";
import { sourcePath, targetPath } from "../../pending/locations";
import type { StoredPatch } from "../../pending/patch";
import { digestOf } from "../../pending/patch-bytes";
import { branchWarning } from "../../pending/recorded";
import { targetOf } from "../../targets/target-of";

export interface PendingChange extends Change {
  readonly stored: StoredPatch;
}

export const changeOfPatch = memoizedWeakly((stored: StoredPatch): PendingChange => {
  const { patch } = stored;
  const { id, name, format, conflict, description, line, column, notes = [] } = patch;
  const { storage, test, shownOld, from, effects = [] } = targetOf(stored);
  const digests = format === "bytes" ? { old: digestOf(patch, "old"), new: digestOf(patch, "new") } : undefined;
  return {
    stored,
    id,
    status: conflict ? "conflict" : from ? "renamed" : (digests ?? patch).old === null ? "new" : "changed",
    storage,
    file: targetPath(stored),
    name,
    test,
    source: { file: sourcePath(stored), line, column },
    format,
    get old() {
      return conflict?.value ?? shownOld ?? patch.old;
    },
    get new() {
      return patch.new;
    },
    digests: conflict ? undefined : digests,
    from,
    description,
    warnings: [
      ...notes,
      branchWarning(stored),
      conflict && `given different values in one run, so it cannot be accepted: - is from ${conflict.at}`,
    ].filter((warning) => warning !== undefined),
    effects,
  };
});
