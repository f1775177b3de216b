// From a snapshot file back to the source files whose assertions would lead to it.

import { groupBy } from "../../base/group-by";
import { ENDING, filePrefix, fileSuffixes, SNAPSHOTS } from "../../formats/file-name";
import { fs, path } from "../../host/builtins";
import { listFolder } from "../../host/files";
import { ancestors, isInside } from "../../host/paths";
import { packageRoot } from "../../host/project";
import type { WantedSnapshot } from "./producers";
import { isCode, type ProjectTree } from "./project-tree";

export interface Header {
  source: string;
  name: string;
}

export interface Owner {
  file: string;
  wanted: WantedSnapshot;
}

/** Normalises a name as a file system does that ignores case and the encoding of accents. */
export const foldName = (name: string): string => name.normalize().toLowerCase();

/** Each way to cut a snapshot file's name into the part for its source file and the part for its own name. */
function readingsOf(snapshot: string, header: Header): Array<{ prefix: string; wanted: WantedSnapshot }> {
  const base = foldName(path.basename(snapshot));
  return [...base.matchAll(/_(?=_)/g)].map(({ index }) => {
    const suffix = base.slice(index + 2);
    const name = [header.name, suffix.slice(0, -ENDING.length)].find((each) => fileSuffixes(each).includes(suffix));
    return { prefix: base.slice(0, index + 2), wanted: { suffix, name } };
  });
}

const byPrefix = (files: readonly string[]): Map<string, string[]> =>
  groupBy(files, (file) => foldName(filePrefix(file)));

export class Owners {
  private readonly folders = new Map<string, Map<string, string[]>>();
  private everywhere: Map<string, string[]> | undefined;

  constructor(private readonly tree: ProjectTree) {}

  /**
   * The source files that could own a snapshot file. Its header is only a hint, since a test file and its snapshots may
   * have been renamed together. `configure` can set any snapshotDir, so every folder that the snapshot's folder could
   * mirror is searched.
   */
  of(snapshot: string, header: Header): Owner[] {
    const maySource = (file: string): boolean =>
      isCode(file) ||
      foldName(path.extname(file)) === foldName(path.extname(header.source)) ||
      /\.(vue|svelte|astro|mdx|coffee)$/.test(file);
    return [snapshot, ...this.tree.aliasesOf(snapshot)].flatMap((each) =>
      this.sourceFolders(path.dirname(each)).flatMap((folder) =>
        readingsOf(each, header).flatMap(({ prefix, wanted }) =>
          (this.filesIn(folder).get(prefix) ?? []).filter(maySource).map((file) => ({ file, wanted })),
        ),
      ),
    );
  }

  /**
   * The source files with the owner's name anywhere in the package. The owner may be built from one, or have moved
   * there.
   */
  namesakes(snapshot: string, header: Header): Owner[] {
    this.everywhere ??= byPrefix(this.tree.code());
    const root = packageRoot(path.dirname(snapshot));
    return readingsOf(snapshot, header).flatMap(({ prefix, wanted }) =>
      (this.everywhere?.get(prefix) ?? []).flatMap((file) => (isInside(root, file) ? { file, wanted } : [])),
    );
  }

  private sourceFolders(folder: string): string[] {
    const above = ancestors(folder).filter((each) => isInside(this.tree.workspace, each));
    const mirrored = above
      .filter((each) => packageRoot(each) === each)
      .flatMap((root) =>
        above.flatMap((base) => (isInside(root, base) ? path.join(root, path.relative(base, folder)) : [])),
      );
    return [
      ...new Set([...(foldName(path.basename(folder)) === SNAPSHOTS ? [path.dirname(folder)] : []), ...mirrored]),
    ];
  }

  private filesIn(folder: string): Map<string, string[]> {
    let files = this.folders.get(folder);
    if (files === undefined) {
      const all = listFolder(folder).map((name) => path.join(folder, name));
      files = byPrefix(all.filter((file) => !file.endsWith(ENDING) && !fs.lstatSync(file).isDirectory()));
      this.folders.set(folder, files);
    }
    return files;
  }
}
