import { memoizedWeakly } from "../../base/memoized";
import type { Change } from "../../changes/change";
import { path } from "../../host/builtins";
import { sourcePath, targetPath } from "../../pending/list";
import type { StoredPatch } from "../../pending/patch";

export interface PendingChange extends Change {
  readonly stored: StoredPatch;
}

export const changeOfPatch = memoizedWeakly((stored: StoredPatch): PendingChange => {
  const { patch, root } = stored;
  const { id, name, format, conflict, description, line, column, notes = [] } = patch;
  const { movedFrom, naming, entry } = patch.kind === "file" ? patch : ({} as Record<string, undefined>);
  return {
    stored,
    id,
    status: conflict ? "conflict" : movedFrom ? "renamed" : patch.old === null ? "new" : "changed",
    storage: patch.kind === "inline" ? "literal" : patch.managed ? "named" : "plain",
    file: targetPath(stored),
    name,
    test: entry ? undefined : patch.test,
    source: { file: sourcePath(stored), line, column },
    format,
    old: conflict?.value ?? patch.old,
    new: patch.new,
    from: movedFrom && { file: path.resolve(root, movedFrom.target), name: movedFrom.name },
    description,
    warnings: conflict
      ? [...notes, `given different values in one run, so it cannot be accepted: - is from ${conflict.at}`]
      : notes,
    effects: [
      ...(movedFrom ? [`moved from ${movedFrom.target}, which accepting removes`] : []),
      ...(naming ? [`accepting writes the name "${name}" into the call`] : []),
    ],
  };
});
