// The files that are open in the editor, and which of them have unsaved edits.

import type { TextDocument } from "vscode-languageserver-textdocument";
import { unlessRefused } from "../../base/refusal";
import { decodeText, withLineFeeds } from "../../base/text-encoding";
import { readBytes, realPath, statOf } from "../../host/files";

const url = (): typeof import("node:url") => process.getBuiltinModule("node:url");

/** Undefined for a URI that is not a local file, such as an untitled buffer. */
export function fileOf(uri: string): string | undefined {
  return unlessRefused(() => url().fileURLToPath(uri));
}

export const uriOf = (file: string): string => url().pathToFileURL(file).href;

/** One key for all spellings of a path: an editor can open a file through a link, or with `c:` for `C:`. */
export const fileKey = (file: string): string => unlessRefused(() => realPath(file)) ?? file;

export const modifiedAt = (file: string): number => unlessRefused(() => statOf(file))?.mtimeMs ?? 0;

export function textOnDisk(file: string): string | undefined {
  const bytes = unlessRefused(() => readBytes(file));
  return bytes && decodeText(bytes).text;
}

/** Editors unify line endings as they read a file, and Vim adds a final one. */
const withEditorLineEndings = (text: string): string => withLineFeeds(text).replace(/^\ufeff|\n$/g, "");

interface OpenFile {
  file: string;
  key: string;
  document: TextDocument;
  /** The last text of the buffer that was also on disk, and the file's time then. */
  saved?: { text: string; at: number };
}

export class Buffers {
  private readonly open = new Map<string, OpenFile>();

  /** Takes note of a buffer that was opened or edited. */
  update(document: TextDocument): void {
    const file = fileOf(document.uri);
    if (file === undefined) return;
    const entry = this.open.get(document.uri) ?? { file, key: fileKey(file), document };
    this.open.set(document.uri, entry);
    // The file is read only if its time has changed, so that typing causes no reads.
    if (entry.saved?.at !== modifiedAt(file) && isOnDisk(entry)) this.markSaved(document.uri);
  }

  markSaved(uri: string): void {
    const entry = this.open.get(uri);
    if (entry) entry.saved = { text: entry.document.getText(), at: modifiedAt(entry.file) };
  }

  close(uri: string): void {
    this.open.delete(uri);
  }

  files(): string[] {
    return Array.from(this.open.values(), ({ file }) => file);
  }

  /** The buffers of a `fileKey`. */
  documentsOf(key: string): TextDocument[] {
    return [...this.open.values()].flatMap((entry) => (entry.key === key ? entry.document : []));
  }

  /**
   * The `fileKey`s of the buffers with unsaved edits. The protocol does not report that, so texts are compared.
   * A buffer that merely has not been reloaded since an accept does not count as edited.
   */
  unsaved(): Set<string> {
    const edited = [...this.open.values()].filter(
      (each) => each.document.getText() !== each.saved?.text && !isOnDisk(each),
    );
    return new Set(edited.map(({ key }) => key));
  }
}

function isOnDisk({ file, document }: OpenFile): boolean {
  return withEditorLineEndings(textOnDisk(file) ?? "") === withEditorLineEndings(document.getText());
}
