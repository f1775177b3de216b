// Some edits count as one only among others like them: a prefix on many identifiers, and a new key with many values.

import { groupBy } from "../base/group-by";
import type { ChangeEdit, WiderEdit } from "./edit";

/** From this number on, identifiers or snapshots count as many. */
export const MANY = 3;

interface EditUse {
  edit: ChangeEdit;
  snapshot: number;
}

/**
 * The values of a new key that together count as one edit. An exception may be a bug, so none are merged if most
 * snapshots have the same value. A value that only one snapshot has is merged only if most values are unique.
 */
function variedValues(uses: readonly EditUse[], byEdit: ReadonlyMap<string, EditUse[]>): string[] {
  const snapshots = [...groupBy(uses, ({ snapshot }) => snapshot).values()].map((all) =>
    all.map(({ edit }) => edit.id).sort(),
  );
  const isMost = ({ length }: readonly unknown[]): boolean => 2 * length > snapshots.length;
  if (snapshots.length < MANY || [...groupBy(snapshots, (ids) => ids.join()).values()].some(isMost)) return [];
  const isShared = (id: string): boolean => (byEdit.get(id) as EditUse[]).length > 1;
  const allDiffer = isMost(snapshots.filter((ids) => !ids.every(isShared)));
  return [...byEdit.keys()].filter((id) => allDiffer || isShared(id));
}

/**
 * Maps the id of each edit that counts as a wider one to that wider edit. Each list holds the edits of one snapshot.
 */
export function findWiderEdits(lists: ReadonlyArray<readonly ChangeEdit[]>): Map<string, ChangeEdit> {
  const uses = lists.flatMap((edits, snapshot) => edits.flatMap((edit) => (edit.wider ? { edit, snapshot } : [])));
  const found = new Map<string, ChangeEdit>();
  for (const alike of groupBy(uses, ({ edit }) => edit.wider?.id).values()) {
    const { kind, id, describe } = alike[0].edit.wider as WiderEdit;
    const byEdit = groupBy(alike, ({ edit }) => edit.id);
    const narrow = kind === "added key" ? variedValues(alike, byEdit) : byEdit.size >= MANY ? [...byEdit.keys()] : [];
    const wider = { id, describe, carriesOver: true };
    if (narrow.length > 1) for (const each of narrow) found.set(each, wider);
  }
  return found;
}
