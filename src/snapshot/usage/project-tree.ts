// The files of a whole workspace, hidden folders included: a proof that nothing uses a snapshot has to see them all.

import { memoized } from "../../base/memoized";
import { unlessRefused } from "../../base/refusal";
import { fs, path } from "../../host/builtins";
import { realPath } from "../../host/files";
import { isInside } from "../../host/paths";
import { workspaceRoot } from "../../host/project";
import { walkProject } from "../../host/walk";
import { PENDING } from "../../pending/folder";

export const isCode = (file: string): boolean => /\.(?:[cm]?[jt]s|[jt]sx)$/.test(file) && !/\.d\.[cm]?ts$/.test(file);

interface FolderListing {
  files: string[];
  links: Array<{ link: string; real: string }>;
}

/** The folders are walked at the first question. */
export class ProjectTree {
  readonly workspace: string;
  private known: FolderListing | undefined;

  constructor(readonly root: string) {
    this.workspace = workspaceRoot(root);
  }

  /** The source files of the whole workspace. */
  code(): string[] {
    return this.listing.files.filter(isCode);
  }

  /** The files below the root whose names have an ending. Those of a repository inside the root are left out. */
  endingIn(ending: string): string[] {
    const isOwn = (file: string): boolean => isInside(this.root, file) && !this.isOtherRepository(path.dirname(file));
    return this.listing.files.filter((file) => file.endsWith(ending) && isOwn(file)).sort();
  }

  /** The paths through symbolic links by which a test can also reach a file. */
  aliasesOf(file: string): string[] {
    return this.listing.links.flatMap(({ link, real }) =>
      isInside(real, file) ? path.join(link, path.relative(real, file)) : [],
    );
  }

  private readonly isOtherRepository: (folder: string) => boolean = memoized(
    (folder) =>
      !isInside(folder, this.root) &&
      (fs.existsSync(path.join(folder, ".git")) || this.isOtherRepository(path.dirname(folder))),
  );

  private get listing(): FolderListing {
    if (this.known !== undefined) return this.known;
    this.known = { files: [], links: [] };
    for (const { file, kind } of walkProject(this.workspace, ({ name }) => name === PENDING)) {
      if (kind === "file") this.known.files.push(file);
      if (kind === "link") this.known.links.push({ link: file, real: unlessRefused(() => realPath(file)) ?? file });
    }
    return this.known;
  }
}
