// `tb prune`: which snapshot files nothing uses, and deleting them.

import { hash } from "../../base/hash";
import { Refusal, reasonAgainst } from "../../base/refusal";
import { readBytes } from "../../host/files";
import { checkWritable, Journal } from "../../journal/journal";
import { pendingFolder } from "../../pending/folder";
import { withLocks } from "../../pending/lock";
import { describeFailedRun, type Run } from "../test-run/logged-run";
import type { TestRequest } from "../test-run/test-command";
import { deleteEntries, obsoleteEntries, type PrunedEntries } from "./entries";
import { type FileUsage, usageOfFiles } from "./usage";

export interface PrunedFile extends FileUsage {
  deleted?: boolean;
  /** Why deleting it failed. */
  error?: string;
}

function deleteFiles(
  { root, reporter }: TestRequest,
  entries: readonly PrunedFile[],
  obsolete: readonly PrunedEntries[],
): void {
  const journal = new Journal(root, "prune");
  const remove = (entry: PrunedFile): void => {
    checkWritable(root, entry.file);
    if (hash(readBytes(entry.file) ?? "") !== entry.hash) throw new Refusal("it changed just now: prune again");
    journal.remove(entry.file);
    entry.deleted = true;
  };
  withLocks(entries.length + obsolete.length > 0 ? [pendingFolder(root)] : [], () =>
    reporter.progress("deleting", (report) => {
      for (const [index, entry] of entries.entries()) {
        report(index, entries.length);
        entry.error = reasonAgainst(() => remove(entry));
      }
      for (const each of obsolete) deleteEntries(each, journal);
    }),
  );
}

/** `--force` takes the user's word that the run was whole. This one plainly was not. */
export function whyNotWhole(run: Run): string | undefined {
  if (run.code !== 0) return describeFailedRun(run);
  return run.snapshots.some(({ runner }) => !runner) ? undefined : "no snapshot assertion reported to tb";
}

export interface Pruning {
  /** The files that the run did not use. */
  entries: PrunedFile[];
  used: number;
  /** Those of `entries` that count as unused. */
  dead: PrunedFile[];
  /** What the runners prove unused in their own files. */
  obsolete: PrunedEntries[];
  /** Why `force` was refused. */
  unforced: string | undefined;
}

export function pruneSnapshots(request: TestRequest, run: Run, options: { delete: boolean; force: boolean }): Pruning {
  const snapshots = run.snapshots.filter(({ runner }) => !runner);
  const { usages: entries, used } = usageOfFiles(request.root, { ...run, snapshots }, request.reporter);
  const unforced = options.force && entries.some(({ status }) => status === "not-seen") ? whyNotWhole(run) : undefined;
  const dead = entries.filter(
    ({ status }) => status === "unused" || (status === "not-seen" && options.force && !unforced),
  );
  const obsolete = obsoleteEntries(request.root, run);
  if (options.delete) deleteFiles(request, dead, obsolete);
  return { entries, used, dead, obsolete, unforced };
}
