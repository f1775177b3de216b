// The files of a whole workspace. Unlike the quick walk that assertions use, it takes in hidden folders and has no limit:
// a proof needs them all.
import type { Dirent } from "node:fs";
import { errorCode } from "../../base/refusal";
import { ENDING } from "../../formats/file-name";
import { fs, path } from "../../host/builtins";
import { realPath } from "../../host/files";
import { isInside } from "../../host/paths";
import { PENDING } from "../../pending/folder";

export const isCode = (file: string): boolean => /\.(?:[cm]?[jt]s|[jt]sx)$/.test(file) && !/\.d\.[cm]?ts$/.test(file);

export class ProjectTree {
  readonly code: string[] = [];
  /** The files below the root that are named like snapshot files, without those of repositories that lie inside. */
  readonly snapshots: string[] = [];
  private readonly links: Array<{ link: string; real: string }> = [];

  constructor(
    private readonly root: string,
    readonly workspace: string,
  ) {
    this.walk(workspace, false);
    this.snapshots.sort();
  }

  /** The other paths by which a test can reach a file. */
  aliasesOf(file: string): string[] {
    return this.links.flatMap(({ link, real }) =>
      isInside(real, file) ? path.join(link, path.relative(real, file)) : [],
    );
  }

  private walk(folder: string, inOtherRepository: boolean): void {
    const entries = unlessDenied((): Dirent[] => fs.readdirSync(folder, { withFileTypes: true })) ?? [];
    const isOther = inOtherRepository || (!isInside(folder, this.root) && entries.some(({ name }) => name === ".git"));
    for (const entry of entries) {
      if (["node_modules", ".git", PENDING].includes(entry.name)) continue;
      const file = path.join(folder, entry.name);
      if (entry.isDirectory()) this.walk(file, isOther);
      else if (entry.isSymbolicLink())
        this.links.push({ link: file, real: unlessDenied(() => realPath(file)) ?? file });
      else if (!entry.isFile()) continue;
      else if (isCode(file)) this.code.push(file);
      else if (file.endsWith(ENDING) && !isOther && isInside(this.root, file)) this.snapshots.push(file);
    }
  }
}

/** What the system will not show to `tb` it has not shown to the tests either. */
function unlessDenied<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
    return undefined;
  }
}
