// The one walk through a tree of folders, and the rules for which folders belong to a project.
import type { Dirent } from "node:fs";
import { fs, path } from "./builtins";
import { folderEntries } from "./files";

export interface WalkEntry {
  /** The absolute path. */
  file: string;
  /** The last part of the path. */
  name: string;
  /** `special` is a pipe, a socket or a device. */
  kind: "file" | "folder" | "link" | "special";
}

export interface WalkOptions {
  /** An entry for which this is true is left out, together with its content. */
  skip?(entry: WalkEntry): boolean;
  /** A folder that cannot be listed counts as empty, and is no error. */
  skipUnreadable?: boolean;
}

const entryKind = (entry: Dirent): WalkEntry["kind"] =>
  entry.isDirectory() ? "folder" : entry.isSymbolicLink() ? "link" : entry.isFile() ? "file" : "special";

/** Everything below `root`, level by level. A folder is listed only after it was yielded. Links are not followed. */
export function* walkFolder(root: string, { skip, skipUnreadable }: WalkOptions = {}): Generator<WalkEntry> {
  const folders = [root];
  for (const folder of folders) {
    for (const each of skipUnreadable ? folderEntries(folder) : fs.readdirSync(folder, { withFileTypes: true })) {
      const entry = { file: path.join(folder, each.name), name: each.name, kind: entryKind(each) };
      if (skip?.(entry)) continue;
      yield entry;
      if (entry.kind === "folder") folders.push(entry.file);
    }
  }
}

/**
 * Everything below `root` but its dependencies and git's own data. Unreadable folders count as empty, since the tests
 * cannot read them either.
 */
export function walkProject(root: string, skip?: WalkOptions["skip"]): Generator<WalkEntry> {
  const isForeign = (entry: WalkEntry): boolean => entry.name === "node_modules" || entry.name === ".git";
  return walkFolder(root, { skip: (entry) => isForeign(entry) || skip?.(entry) === true, skipUnreadable: true });
}
