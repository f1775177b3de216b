// Writes that set or remove one entry of a runner's `.snap` file.

import { Refusal } from "../base/refusal";
import { checkDecoded, decodeText, encodeText, type TextFile } from "../base/text-encoding";
import { type Dialect, USUAL_DIALECT } from "../formats/dialect";
import { withEntries, withNewerHeader } from "../formats/snap-edits";
import { parseSnapFile, type SnapFile, storedIn } from "../formats/snap-file";
import type { Editor, Write } from "./write";

interface SnapFileContent {
  file: TextFile;
  snap: SnapFile;
  stored: Map<string, string>;
}

interface EntryEdit {
  key: string;
  /** The string that the entry is to evaluate to, or null to remove it. A file goes with its last entry. */
  new: string | null;
  /** Not needed for a removal. */
  dialect?: Dialect;
  /** Also replaces the header of an earlier release of the runner, as the runner's own update does. */
  updatesHeader?: boolean;
}

const SNAP_FILE: Editor<SnapFileContent, EntryEdit> = {
  open(_file, bytes) {
    const file = decodeText(bytes ?? new Uint8Array());
    checkDecoded(file);
    const snap = parseSnapFile(file.text);
    return { file, snap, stored: storedIn(snap) };
  },
  save({ file, snap }, edits) {
    const { dialect = USUAL_DIALECT, updatesHeader } = edits.find((edit) => edit.dialect) ?? {};
    const changes = new Map(edits.map((edit) => [edit.key, edit.new]));
    const text = withEntries(snap, changes, dialect, file.encoding === "legacy");
    if (text === null) return null;
    return encodeText({ ...file, text: updatesHeader ? withNewerHeader(text, dialect.header) : text });
  },
};

/** `check` gets the entry's current string, or null if it is missing, and throws a `Refusal` if that is unexpected. */
export function checkedEntryWrite(file: string, edit: EntryEdit, check: (stored: string | null) => void): Write {
  const write: Write<SnapFileContent, EntryEdit> = {
    file,
    editor: SNAP_FILE,
    claim({ stored }) {
      const current = stored.get(edit.key) ?? null;
      if (current !== edit.new) check(current);
      return { place: edit.key, value: edit.new, edit: current === edit.new ? undefined : edit };
    },
  };
  return write;
}

/** Changes an entry whose string is `old`, where null stands for no entry. */
export function entryWrite(file: string, change: EntryEdit & { old: string | null }): Write {
  return checkedEntryWrite(file, change, (stored) => {
    if (stored !== change.old) throw new Refusal("its entry has changed since it was read: look at it again");
  });
}
