// Decides of each snapshot file that a run did not use whether anything can use it.

import { groupBy } from "../../base/group-by";
import { hash } from "../../base/hash";
import { isForeseen, Refusal, reasonOf } from "../../base/refusal";
import type { Reporter } from "../../base/reporter";
import { decodeUnicode, withLineFeeds } from "../../base/text-encoding";
import { fileSuffix, fileSuffixes, SNAPSHOTS, snapshotFolder } from "../../formats/file-name";
import { hasConflictMarkers, parseSnapshotFile } from "../../formats/snapshot-file";
import { fs, path } from "../../host/builtins";
import { readBytes, realPath } from "../../host/files";
import { ancestors, isInside } from "../../host/paths";
import { fromHere, packageRoot, workspaceRoot } from "../../host/project";
import type { SnapshotEvent } from "../../snapshot/run/events";
import { packageSettings } from "../../snapshot/settings/package-settings";
import type { Run } from "../test-run/logged-run";
import { whyAbsent } from "./checkout";
import { folded, type Header, type Owner, Owners } from "./owners";
import { Producers } from "./producers";
import { ProjectTree } from "./project-tree";

export interface FileUsage {
  file: string;
  /** `unused` is proved. `unreadable` may not even be a snapshot file, and is never deleted. */
  status: "unused" | "not-seen" | "unreadable";
  reason: string;
  name?: string;
  /** The hash of the bytes that were read. */
  hash?: string;
}

/** The snapshotDir that an assertion had, which shows what `configure` has set. */
function folderInForce({ file, target }: SnapshotEvent): Array<[folder: string, root: string]> {
  const root = packageRoot(path.dirname(file));
  const folder = path.dirname(target as string);
  const mirrored = path.relative(root, path.dirname(file));
  const base = ancestors(folder).find((each) => path.relative(each, folder) === mirrored);
  return base === undefined || folder === snapshotFolder(root, file, undefined) ? [] : [[base, root]];
}

class UsageFinder {
  /** The snapshot files whose source is absent, with that source. */
  readonly orphans = new Map<string, string>();
  private readonly owners: Owners;
  private readonly producers: Producers;
  private readonly asserted: Map<string, SnapshotEvent[]>;
  private readonly configured: Map<string, string>;
  private readonly surprises = new Map<string, string | undefined>();

  constructor(tree: ProjectTree, { snapshots, command }: Run, reporter: Reporter) {
    const named = snapshots.filter(({ kind }) => kind === "named");
    const usesBun =
      command.some((word) => /\bbunx?\b/.test(word)) ||
      ["bun.lock", "bun.lockb", "bunfig.toml"].some((name) => fs.existsSync(path.join(tree.workspace, name)));
    this.owners = new Owners(tree);
    this.producers = new Producers(tree, usesBun, reporter);
    this.asserted = groupBy(named, ({ file }) => file);
    this.configured = new Map(named.flatMap(folderInForce));
  }

  statusOf(file: string, header: Header): Pick<FileUsage, "status" | "reason"> {
    const owners = this.owners.of(file, header);
    const doubt = owners.map((owner) => this.doubtOf(owner)).find(Boolean) ?? this.namesakeOf(file, header, owners);
    if (doubt !== undefined) return { status: "not-seen", reason: doubt };
    if (owners[0]) return { status: "unused", reason: `nothing in ${fromHere(owners[0].file)} can produce its name` };
    const folder = this.sourceFolder(path.dirname(file));
    if (folder === undefined)
      return { status: "not-seen", reason: "it lies in no folder that is known to hold snapshots" };
    const source = path.join(folder, path.basename(header.source));
    if (fs.existsSync(source)) return { status: "not-seen", reason: "its file name does not fit its header" };
    this.orphans.set(file, source);
    return { status: "unused", reason: `${fromHere(source)} is gone` };
  }

  private assertionOf({ file, wanted }: Owner): SnapshotEvent | undefined {
    return this.asserted.get(file)?.find(({ name }) => fileSuffixes(name as string).includes(wanted.suffix));
  }

  private doubtOf(owner: Owner): string | undefined {
    const { file, wanted } = owner;
    const elsewhere = this.assertionOf(owner)?.target;
    if (elsewhere !== undefined) return `in this run ${fromHere(file)} kept that name in ${fromHere(elsewhere)}`;
    return this.producers.doubt(file, wanted)?.reason ?? this.unexplained(file);
  }

  /** If the run met a name that the source does not account for, the source proves nothing about any other. */
  private unexplained(file: string): string | undefined {
    if (!this.surprises.has(file)) {
      const names = new Set(this.asserted.get(file)?.map(({ name }) => name as string));
      const name = [...names].find((each) => !this.producers.isWritten(file, { name: each, suffix: fileSuffix(each) }));
      this.surprises.set(file, name && `${fromHere(file)} asserted "${name}" in a way that its source does not show`);
    }
    return this.surprises.get(file);
  }

  /** A test that is compiled without a source map keeps its snapshots under the name of its output. */
  private namesakeOf(file: string, header: Header, owners: readonly Owner[]): string | undefined {
    const namesake = this.owners.namesakes(file, header).find((each) => {
      if (owners.some((owner) => owner.file === each.file) || this.assertionOf(each)?.status === "passed") return false;
      const doubt = this.producers.inFile(each.file, each.wanted);
      return doubt !== undefined && (doubt.isLiteral || !this.asserted.has(each.file) || this.assertionOf(each));
    });
    return namesake && `its test may have moved to ${fromHere(namesake.file)}, or be built from that`;
  }

  /** The folder of the tests whose snapshots lie in this one. */
  private sourceFolder(folder: string): string | undefined {
    const root = packageRoot(folder);
    const { snapshotDir } = packageSettings(root) ?? {};
    const bases = new Map([
      ...this.configured,
      ...(snapshotDir ? [[path.resolve(root, snapshotDir), root] as const] : []),
    ]);
    const base = ancestors(folder).find((each) => bases.has(each));
    if (base !== undefined) return path.join(bases.get(base) as string, path.relative(base, folder));
    return path.basename(folder) === SNAPSHOTS ? path.dirname(folder) : undefined;
  }
}

function usageOf(file: string, finder: UsageFinder): FileUsage {
  let known: Pick<FileUsage, "name" | "hash"> | undefined;
  try {
    const bytes = readBytes(file) ?? fs.readFileSync(file);
    const content = withLineFeeds(decodeUnicode(bytes).text);
    if (hasConflictMarkers(content)) throw new Refusal("it has merge-conflict markers");
    const header = parseSnapshotFile(content);
    known = { name: header.name, hash: hash(bytes) };
    return { file, ...known, ...finder.statusOf(file, header) };
  } catch (error) {
    if (!isForeseen(error)) throw error;
    if (known === undefined) return { file, status: "unreadable", reason: reasonOf(error) };
    return { file, ...known, status: "not-seen", reason: `its test cannot be looked for: ${reasonOf(error)}` };
  }
}

/** The snapshot files at or below the root that the run did not use, and how many it did. */
export function usageOfFiles(root: string, run: Run, reporter: Reporter): { usages: FileUsage[]; used: number } {
  const tree = new ProjectTree(root, workspaceRoot(root));
  const targets = new Set(run.snapshots.flatMap(({ target }) => target ?? []));
  const seen = new Set([...targets].map((target) => folded(realPath(target))));
  const unseen = tree.snapshots.filter((file) => !seen.has(folded(realPath(file))));
  const finder = new UsageFinder(tree, run, reporter);
  const usages = reporter.progress("checking snapshot files", (report) =>
    unseen.map((file, index) => {
      report(index, unseen.length);
      return usageOf(file, finder);
    }),
  );
  const absent = whyAbsent(root, new Map([...finder.orphans].filter(([, source]) => isInside(root, source))));
  for (const usage of usages) {
    const reason = absent.get(usage.file);
    if (reason === undefined) continue;
    Object.assign(usage, {
      status: "not-seen",
      reason: `${fromHere(finder.orphans.get(usage.file) as string)} ${reason}`,
    });
  }
  return { usages, used: tree.snapshots.length - unseen.length };
}
