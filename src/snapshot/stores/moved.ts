// A test that was moved or renamed has left its snapshot file behind. Only a missing snapshot looks for that.

import { groupBy } from "../../base/group-by";
import { memoized, memoizedWeakly } from "../../base/memoized";
import { unlessRefused } from "../../base/refusal";
import { decodeUnicode, withLineFeeds } from "../../base/text-encoding";
import { ENDING, filePrefix, fileSuffixes, SNAPSHOTS } from "../../formats/file-name";
import { parseSnapshotFile, type SnapshotFile } from "../../formats/snapshot-file";
import { path } from "../../host/builtins";
import { entriesOf, readBytes } from "../../host/files";
import { portablePath } from "../../host/paths";
import { packageRoot, projectFiles } from "../../host/project";
import { textHash } from "../../pending/recorded";
import { isNameGone } from "../../targets/move";
import type { Caller } from "./caller";
import type { Stored } from "./slot";

/** A snapshot file that its source can no longer assert. */
interface Orphan {
  file: string;
  source: string;
  snapshot: SnapshotFile;
  base: string;
}

class Orphans {
  private readonly files: string[];
  /** The files by what follows the last `_` of their names. */
  private readonly byEnding: Map<string, string[]>;
  private own: Orphan[] | undefined;

  constructor(
    private readonly caller: Caller,
    private readonly snapshotDir: string | undefined,
  ) {
    const isOwn = (file: string): boolean => file.endsWith(ENDING) && packageRoot(path.dirname(file)) === caller.root;
    this.files = [...projectFiles(path.resolve(caller.root, snapshotDir ?? ""))].filter(isOwn);
    this.byEnding = groupBy(this.files, endingOf);
  }

  named(name: string): Orphan[] {
    const files = fileSuffixes(name).flatMap((suffix) => this.byEnding.get(endingOf(suffix)) ?? []);
    return files.flatMap((file) => this.read(file) ?? []).filter(({ snapshot }) => snapshot.name === name);
  }

  /** Those that the calling file had under other names. */
  ofCaller(): Orphan[] {
    const prefix = this.caller.snapshotPrefix(this.snapshotDir);
    this.own ??= this.files.flatMap((file) => (file.startsWith(prefix) && this.read(file)) || []);
    return this.own;
  }

  private readonly read = memoized((file) => unlessRefused(() => this.orphanAt(file)));

  private orphanAt(file: string): Orphan | undefined {
    const [bytes, folder] = [readBytes(file), this.sourceFolder(path.dirname(file))];
    if (bytes === undefined || folder === undefined) return undefined;
    const snapshot = parseSnapshotFile(withLineFeeds(decodeUnicode(bytes).text));
    const source = path.join(folder, path.basename(snapshot.source));
    if (this.hasHeir(file, source) || !isNameGone(source, snapshot.name)) return undefined;
    return { file, source, snapshot, base: textHash(bytes) as string };
  }

  /** A test whose ending changed, or that was renamed with its files, uses them although they name another source. */
  private hasHeir(file: string, source: string): boolean {
    const users = entriesOf(path.dirname(source)).filter(({ name }) =>
      path.basename(file).startsWith(filePrefix(name)),
    );
    return users.some(({ name }) => name !== path.basename(source) && !name.endsWith(ENDING));
  }

  private sourceFolder(folder: string): string | undefined {
    const { root } = this.caller;
    if (this.snapshotDir === undefined) return path.basename(folder) === SNAPSHOTS ? path.dirname(folder) : undefined;
    return path.join(root, path.relative(path.resolve(root, this.snapshotDir), folder));
  }
}

const endingOf = (file: string): string => file.slice(file.lastIndexOf("_") + 1);

const orphansOf = memoizedWeakly((caller: Caller) =>
  memoized((snapshotDir: string | undefined) => new Orphans(caller, snapshotDir)),
);

/** What the file that a missing snapshot has moved away from holds, if one file alone can be that. */
export function findMoved(caller: Caller, snapshotDir: string | undefined, wanted: SnapshotFile): Stored | undefined {
  const orphans = orphansOf(caller)(snapshotDir);
  const hasSameValue = ({ snapshot }: Orphan): boolean =>
    snapshot.text === wanted.text && snapshot.format === wanted.format;
  let candidates = orphans.named(wanted.name);
  if (candidates.length === 0) candidates = orphans.ofCaller().filter(hasSameValue);
  const likenesses = [
    ({ source }: Orphan) => path.basename(source) === caller.name,
    hasSameValue,
    ({ source }: Orphan) => path.dirname(source) === path.dirname(caller.file),
  ];
  for (const isLike of likenesses) if (candidates.some(isLike)) candidates = candidates.filter(isLike);
  const [only, ...others] = candidates;
  if (only === undefined || others.length > 0) return undefined;
  const [target, source] = [only.file, only.source].map((file) => portablePath(caller.root, file)) as [string, string];
  const { text, format, name } = only.snapshot;
  return { text, format, movedFrom: { target, source, name, base: only.base } };
}
