// `tb prune`: which snapshot files nothing uses, and deleting them.
import { hash } from "../../base/hash";
import { Refusal, reasonAgainst } from "../../base/refusal";
import { readBytes } from "../../host/files";
import { pendingFolder } from "../../pending/folder";
import { checkWritable, Journal } from "../../pending/journal";
import { withLocks } from "../../pending/lock";
import { describeFailedRun, type Run } from "../test-run/logged-run";
import type { TestRequest } from "../test-run/test-command";
import { type FileUsage, usageOfFiles } from "./usage";

export interface PrunedFile extends FileUsage {
  deleted?: boolean;
  /** Why deleting it failed. */
  error?: string;
}

function deleteFiles({ root, reporter }: TestRequest, entries: readonly PrunedFile[]): void {
  const journal = new Journal(root, "prune");
  const remove = (entry: PrunedFile): void => {
    checkWritable(root, entry.file);
    if (hash(readBytes(entry.file) ?? "") !== entry.hash) throw new Refusal("it changed just now: prune again");
    journal.remove(entry.file);
    entry.deleted = true;
  };
  withLocks(entries.length > 0 ? [pendingFolder(root)] : [], () =>
    reporter.progress("deleting", (report) => {
      for (const [index, entry] of entries.entries()) {
        report(index, entries.length);
        entry.error = reasonAgainst(() => remove(entry));
      }
    }),
  );
}

/** `--force` takes the user's word that the run was whole. This one plainly was not. */
export function whyNotWhole(run: Run): string | undefined {
  if (run.code !== 0) return describeFailedRun(run);
  return run.snapshots.length === 0 ? "no snapshot assertion reported to tb" : undefined;
}

export interface Pruning {
  /** The files that the run did not use. */
  entries: PrunedFile[];
  used: number;
  /** Those of `entries` that count as unused. */
  dead: PrunedFile[];
  /** Why `force` was refused. */
  unforced: string | undefined;
}

export function pruneSnapshots(request: TestRequest, run: Run, options: { delete: boolean; force: boolean }): Pruning {
  const { usages: entries, used } = usageOfFiles(request.root, run, request.reporter);
  const unforced = options.force && entries.some(({ status }) => status === "not-seen") ? whyNotWhole(run) : undefined;
  const dead = entries.filter(
    ({ status }) => status === "unused" || (status === "not-seen" && options.force && !unforced),
  );
  if (options.delete) deleteFiles(request, dead);
  return { entries, used, dead, unforced };
}
