// `tb prune`: lists the snapshot files, baselines and entries that nothing uses, and deletes them.

import { isForeseen, reasonOf, unlessRefused } from "../../base/refusal";
import { ENDING } from "../../formats/file-name";
import { readBytes } from "../../host/files";
import { isInside } from "../../host/paths";
import { Journal } from "../../journal/journal";
import { pendingFolder } from "../../pending/folder";
import { withLocks } from "../../pending/lock";
import type { SnapshotUsage } from "../../snapshot/usage/usage";
import { checkedEntryWrite } from "../../targets/entry-writes";
import { fileWrite } from "../../targets/file-writes";
import { type Plan, writeAll } from "../../targets/write";
import { describeFailedRun, type Run } from "../test-run/logged-run";
import type { TestRequest } from "../test-run/test-command";
import { baselinesOf, type ObsoleteEntries, obsoleteEntries, usageIn } from "../test-run/unused";

interface Deletion {
  deleted?: boolean;
  /** Why deleting failed. */
  error?: string;
}

export interface PrunedFile extends Deletion {
  file: string;
  /** `unused` is proven. An `unreadable` file may not even be a snapshot file, and is never deleted. */
  status: "unused" | "not-seen" | "unreadable";
  reason: string;
  name?: string;
  /** The file's content when it was judged. It is deleted only if that has not changed. */
  bytes?: Buffer;
}

export type PrunedEntries = ObsoleteEntries & Deletion;

export interface Pruning {
  /** The files that the run did not use, and how many it did use. */
  files: PrunedFile[];
  used: number;
  /** Those of `files` that count as unused. */
  dead: PrunedFile[];
  obsolete: PrunedEntries[];
  /** Why `force` was refused. */
  unforced: string | undefined;
}

function judgeFile(file: string, usage: SnapshotUsage): PrunedFile {
  try {
    const stored = usage.read(file);
    const { isUnused, reason } = usage.usageOf(stored);
    return { file, status: isUnused ? "unused" : "not-seen", reason, name: stored.snapshot.name, bytes: stored.bytes };
  } catch (error) {
    if (!isForeseen(error)) throw error;
    return { file, status: "unreadable", reason: reasonOf(error) };
  }
}

function unusedBaseline(file: string): PrunedFile[] {
  const bytes = unlessRefused(() => readBytes(file));
  return bytes ? [{ file, status: "unused", reason: "no test that could use it asks for it", bytes }] : [];
}

function deleteAll(
  { root, reporter }: TestRequest,
  files: readonly PrunedFile[],
  obsolete: readonly PrunedEntries[],
): void {
  const plans = new Map<Deletion, Plan>();
  for (const each of files) plans.set(each, [fileWrite(each.file, each.bytes as Buffer, null)]);
  for (const each of obsolete) {
    plans.set(
      each,
      each.keys.map((key) => checkedEntryWrite(each.file, { key, new: null }, () => {})),
    );
  }
  const journal = new Journal(root, "prune");
  withLocks(plans.size > 0 ? [pendingFolder(root)] : [], () =>
    reporter.progress("deleting", (report) => {
      for (const [index, [deletion, plan]] of [...plans].entries()) {
        report(index, plans.size);
        deletion.error = writeAll([plan], { journal })[0]?.reason;
        deletion.deleted = deletion.error === undefined;
      }
    }),
  );
}

/** `--force` trusts that the run left out no test. Returns the reason if that is clearly untrue. */
export function whyNotWhole(run: Run): string | undefined {
  if (run.code !== 0) return describeFailedRun(run);
  return run.snapshots.some(({ runner }) => !runner) ? undefined : "no snapshot assertion reported to tb";
}

export function pruneSnapshots(request: TestRequest, run: Run, options: { delete: boolean; force: boolean }): Pruning {
  const { root, reporter } = request;
  const usage = usageIn(request, run);
  const unseen = usage.unseenFiles();
  const own = reporter.progress("checking snapshot files", (report) =>
    unseen.map((file, index) => {
      report(index, unseen.length);
      return judgeFile(file, usage);
    }),
  );
  const baselines = baselinesOf(run);
  const files = [...own, ...baselines.unused.filter((file) => isInside(root, file)).flatMap(unusedBaseline)];
  const used = usage.tree.endingIn(ENDING).length - unseen.length + baselines.used;
  const unforced = options.force && files.some(({ status }) => status === "not-seen") ? whyNotWhole(run) : undefined;
  const dead = files.filter(
    ({ status }) => status === "unused" || (status === "not-seen" && options.force && !unforced),
  );
  const obsolete = obsoleteEntries(run, usage).filter(({ file }) => isInside(root, file));
  if (options.delete) deleteAll(request, dead, obsolete);
  return { files, used, dead, obsolete, unforced };
}
