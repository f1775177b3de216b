// The files that may differ between two states, as git lists them without reading their contents for us.

import type { Repository } from "./repository";
import type { RevisionSpan } from "./revisions";

export interface Blob {
  id: string;
  isLink: boolean;
}

export interface TouchedFile {
  /** From the root of the repository, with forward slashes. */
  file: string;
  /** Undefined for a file that the base does not have. */
  base: Blob | undefined;
  /** Undefined for a deleted file, and for one whose content only the working tree has. */
  head: Blob | undefined;
}

const RAW = ["--raw", "-z", "--no-renames", "--no-ext-diff", "--no-textconv", "--ignore-submodules=all"];
const [LINK, SUBMODULE] = ["120000", "160000"];

const blobOf = (mode: string | undefined, id = ""): Blob | undefined =>
  /^0+$/.test(id) || mode === SUBMODULE ? undefined : { id, isLink: mode === LINK };

/** Each file takes two fields: `:old-mode new-mode old-id new-id status`, and its path. */
function parseRaw(fields: readonly string[]): TouchedFile[] {
  return fields.flatMap((field, index) => {
    if (index % 2 === 1) return [];
    const [oldMode, newMode, oldId, newId] = field.slice(1).split(" ");
    return { file: fields[index + 1] as string, base: blobOf(oldMode, oldId), head: blobOf(newMode, newId) };
  });
}

function inWorkingTree(repository: Repository, tree: string): TouchedFile[] {
  const settings = repository.withoutFilters();
  const tracked = parseRaw(repository.fields(["diff-index", ...RAW, tree, "--"], { settings }));
  const files = new Map(tracked.map((each) => [each.file, each]));
  for (const file of repository.fields(["ls-files", "-z", "--others", "--exclude-standard", "-x", "node_modules"])) {
    // A nested repository is listed as a folder.
    if (!files.has(file) && !file.endsWith("/")) files.set(file, { file, base: undefined, head: undefined });
  }
  return [...files.values()];
}

/** In the order of their paths. A file of the working tree is listed if it was saved again, even with no change. */
export function touchedFiles(repository: Repository, { base, head }: RevisionSpan): TouchedFile[] {
  const tree = base ?? (repository.lines(["hash-object", "-t", "tree", "--stdin"])[0] as string);
  const files =
    head === null
      ? inWorkingTree(repository, tree)
      : parseRaw(repository.fields(["diff-tree", "-r", ...RAW, tree, head, "--"]));
  return files.sort((a, b) => (a.file < b.file ? -1 : 1));
}
