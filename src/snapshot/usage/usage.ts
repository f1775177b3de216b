// Gathers the evidence on whether anything can use a snapshot file, from the source, the run and git. The ledger decides.

import { groupBy } from "../../base/group-by";
import { memoized } from "../../base/memoized";
import { hasConflictMarkers } from "../../base/merge-conflict";
import { isForeseen, Refusal, reasonOf } from "../../base/refusal";
import type { Reporter } from "../../base/reporter";
import { decodeUnicode, withLineFeeds } from "../../base/text-encoding";
import { ENDING, fileSuffix, fileSuffixes, SNAPSHOTS, snapshotFolder } from "../../formats/file-name";
import { parseSnapshotFile, type SnapshotFile } from "../../formats/snapshot-file";
import { fs, path } from "../../host/builtins";
import { readBytes, realPath } from "../../host/files";
import { ancestors } from "../../host/paths";
import { fromHere, packageRoot } from "../../host/project";
import { provenUnused } from "../../ledger/unused";
import { packageSettings } from "../settings/package-settings";
import { Checkout } from "./checkout";
import { foldName, type Owner, Owners } from "./owners";
import { Producers } from "./producers";
import { ProjectTree } from "./project-tree";

/** The fields of a reported assertion that are needed to prove a snapshot unused. */
export interface Asserted {
  kind: string;
  status: string;
  /** The file that holds the call. */
  file: string;
  name?: string;
  target?: string;
}

export interface StoredFile {
  file: string;
  bytes: Buffer;
  snapshot: SnapshotFile;
  /** The test file that its header names. Undefined if it lies in no folder that is known to hold snapshots. */
  source: string | undefined;
}

export interface Usage {
  isUnused: boolean;
  reason: string;
}

/** Works out the snapshotDir from an assertion's target, since `configure` may have set it. Empty for the default. */
function folderInForce({ file, target }: Asserted): Array<[folder: string, root: string]> {
  const root = packageRoot(path.dirname(file));
  const folder = path.dirname(target as string);
  const mirrored = path.relative(root, path.dirname(file));
  const base = ancestors(folder).find((each) => path.relative(each, folder) === mirrored);
  return base === undefined || folder === snapshotFolder(root, file, undefined) ? [] : [[base, root]];
}

const fileIdentity = (file: string): string => foldName(realPath(file));

export class SnapshotUsage {
  readonly tree: ProjectTree;
  readonly checkout: Checkout;
  private readonly owners: Owners;
  private readonly producers: Producers;
  private readonly byCaller: Map<string, Asserted[]>;
  private readonly configured: Map<string, string>;
  /** The paths of the files that the run has used. */
  private readonly used: Set<string>;

  /** `assertions` are the run's known assertions. Inside a test process only a few are known. */
  constructor(root: string, assertions: readonly Asserted[], command: readonly string[], reporter?: Reporter) {
    this.tree = new ProjectTree(root);
    const named = assertions.filter(({ kind }) => kind === "named");
    const usesBun =
      [...command, path.basename(process.execPath)].some((word) => /\bbunx?\b/.test(word)) ||
      ["bun.lock", "bun.lockb", "bunfig.toml"].some((name) => fs.existsSync(path.join(this.tree.workspace, name)));
    this.checkout = new Checkout(root);
    this.owners = new Owners(this.tree);
    this.producers = new Producers(this.tree, usesBun, reporter);
    this.byCaller = groupBy(named, ({ file }) => file);
    const onePerFolder = groupBy(named, ({ file, target }) => `${file}\0${path.dirname(target as string)}`);
    this.configured = new Map([...onePerFolder.values()].flatMap(([first]) => folderInForce(first)));
    this.used = new Set(assertions.flatMap(({ target }) => target ?? []));
  }

  /** The snapshot files at or below the root that the run did not use. */
  unseenFiles(): string[] {
    const unseen = this.tree.endingIn(ENDING).filter((file) => !this.used.has(file));
    // A link or another spelling can lead to the same file. Finding that out is slow, and mostly not needed.
    const identities = new Set(unseen.length === 0 ? [] : [...this.used].map(fileIdentity));
    return unseen.filter((file) => !identities.has(fileIdentity(file)));
  }

  hasAsserted(testFile: string): boolean {
    return this.byCaller.has(testFile);
  }

  /** Reads a snapshot file. Throws a `Refusal` if it is malformed. */
  read(file: string): StoredFile {
    const bytes = readBytes(file) ?? fs.readFileSync(file);
    const content = withLineFeeds(decodeUnicode(bytes).text);
    if (hasConflictMarkers(content)) throw new Refusal("it has merge-conflict markers");
    const snapshot = parseSnapshotFile(content);
    const folder = this.sourceFolder(path.dirname(file));
    return { file, bytes, snapshot, source: folder && path.join(folder, path.basename(snapshot.source)) };
  }

  /** Whether a snapshot file is proven unused, and why or why not. */
  usageOf(stored: StoredFile): Usage {
    return this.decide(stored, (owners) => this.namesakeOf(stored, owners));
  }

  /**
   * Like `usageOf`, for a file that a test may have moved away from. Test files of the same name elsewhere are ignored,
   * since the moved test is one of them.
   */
  isLeftBehind(stored: StoredFile): boolean {
    const { source, snapshot } = stored;
    // Most snapshots are named in their own test file, which saves searching the whole workspace.
    const wanted = { name: snapshot.name, suffix: fileSuffix(snapshot.name) };
    if (source === undefined || (fs.existsSync(source) && this.producers.inFile(source, wanted))) return false;
    return this.decide(stored, () => undefined).isUnused;
  }

  private decide(stored: StoredFile, furtherDoubt: (owners: Owner[]) => string | undefined): Usage {
    let doubt: string | undefined;
    let owners: Owner[] = [];
    try {
      owners = this.owners.of(stored.file, stored.snapshot);
      doubt = owners.map((owner) => this.doubtOf(owner)).find(Boolean) ?? furtherDoubt(owners);
      if (owners.length === 0) doubt ??= this.doubtOfAbsent(stored);
    } catch (error) {
      if (!isForeseen(error)) throw error;
      doubt = `its test cannot be looked for: ${reasonOf(error)}`;
    }
    const isUnused = provenUnused([{ snapshot: stored.file, isDoubtful: doubt !== undefined }], this.used).length > 0;
    const reason =
      doubt ??
      (owners[0]
        ? `nothing in ${fromHere(owners[0].file)} can produce its name`
        : `${fromHere(stored.source as string)} is gone`);
    return { isUnused, reason };
  }

  private doubtOfAbsent({ file, source }: StoredFile): string | undefined {
    if (source === undefined) return "it lies in no folder that is known to hold snapshots";
    if (fs.existsSync(source)) return "its file name does not fit its header";
    const reason = this.checkout.whyAbsent(source, file);
    return reason && `${fromHere(source)} ${reason}`;
  }

  private assertionOf({ file, wanted }: Owner): Asserted | undefined {
    return this.byCaller.get(file)?.find(({ name }) => fileSuffixes(name as string).includes(wanted.suffix));
  }

  private doubtOf(owner: Owner): string | undefined {
    const { file, wanted } = owner;
    const elsewhere = this.assertionOf(owner)?.target;
    if (elsewhere !== undefined) return `in this run ${fromHere(file)} kept that name in ${fromHere(elsewhere)}`;
    return this.producers.doubt(file, wanted)?.reason ?? this.unexplainedIn(file);
  }

  /** A doubt if the run asserted a name that we cannot find in the file's source, since we may then miss others too. */
  private readonly unexplainedIn = memoized((file) => {
    const names = new Set(this.byCaller.get(file)?.map(({ name }) => name as string));
    const name = [...names].find((each) => !this.producers.isWritten(file, { name: each, suffix: fileSuffix(each) }));
    return name && `${fromHere(file)} asserted "${name}" in a way that its source does not show`;
  });

  /**
   * A doubt if a test file of the same name elsewhere may use the snapshot. A test may have moved, or be compiled
   * without a source map, which keeps its snapshots beside the output.
   */
  private namesakeOf({ file, snapshot }: StoredFile, owners: readonly Owner[]): string | undefined {
    const namesake = this.owners.namesakes(file, snapshot).find((each) => {
      if (owners.some((owner) => owner.file === each.file) || this.assertionOf(each)?.status === "passed") return false;
      const doubt = this.producers.inFile(each.file, each.wanted);
      return doubt !== undefined && (doubt.isLiteral || !this.hasAsserted(each.file) || this.assertionOf(each));
    });
    return namesake && `its test may have moved to ${fromHere(namesake.file)}, or be built from that`;
  }

  /** The folder of the tests whose snapshots lie in this one. */
  private readonly sourceFolder = memoized((folder): string | undefined => {
    const root = packageRoot(folder);
    const { snapshotDir } = packageSettings(root) ?? {};
    const bases = new Map(this.configured);
    if (snapshotDir) bases.set(path.resolve(root, snapshotDir), root);
    const base = ancestors(folder).find((each) => bases.has(each));
    if (base !== undefined) return path.join(bases.get(base) as string, path.relative(base, folder));
    return path.basename(folder) === SNAPSHOTS ? path.dirname(folder) : undefined;
  });
}
