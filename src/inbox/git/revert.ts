// Plans the writes that put some snapshots of the working tree back to their text in the base.

import { groupBy } from "../../base/group-by";
import { Refusal, refusalReason } from "../../base/refusal";
import { Buffer, path } from "../../host/builtins";
import { displayPath } from "../../host/project";
import { fileWrite } from "../../targets/file-writes";
import type { Plan, Write } from "../../targets/write";
import type { Branch, BranchFile } from "./branch";
import { filesOfDifference } from "./change-of-difference";
import { isBehindLink } from "./contents";
import { hasOnlyCrlf } from "./file-snapshots";
import { withOldEntries } from "./revert-entries";
import { withOldLiterals } from "./revert-literals";
import type { FileVersion, GitDifference, GitSnapshot, Literal } from "./snapshot";

export interface Reversal {
  /** The differences that can be reverted, in sets that are written and undone together. */
  batches: Array<{ differences: GitDifference[]; plan: Plan }>;
  refusals: Map<GitDifference, string>;
}

const storageKindOf = ({ old, current }: GitDifference): GitSnapshot["kind"] => ((current ?? old) as GitSnapshot).kind;

/** A literal is put back where its call now is. Any other snapshot returns to its old file. */
export const filesRevertedBy = (difference: GitDifference): string[] =>
  storageKindOf(difference) === "literal"
    ? filesOfDifference(difference).slice(-1)
    : [...new Set(filesOfDifference(difference))];

function whyNot({ old, current, emptyCall }: GitDifference): string | undefined {
  const unwritable = old?.whyUnwritable ?? current?.whyUnwritable;
  if (unwritable !== undefined) return unwritable;
  if (old && current && old.kind !== current.kind) {
    return "its assertion now stores it in another way, and tb writes no code: restore both files with git";
  }
  if (old?.kind !== "literal") return undefined;
  if (!current && !emptyCall) return "its assertion was removed, and tb writes no code: bring the assertion back first";
  return old.text === current?.text ? "it moved with its assertion, and tb moves no code" : undefined;
}

/** The old bytes of a whole file, with the line endings that the file has in this checkout. */
function oldBytes({ before, after, isExact }: BranchFile, { format }: GitSnapshot): Buffer {
  const { bytes } = before as FileVersion;
  const isConverted = !isExact && format !== "bytes" && after && hasOnlyCrlf(after.bytes.toString("latin1"));
  return isConverted && !bytes.includes("\r\n")
    ? Buffer.from(bytes.toString("latin1").replaceAll("\n", "\r\n"), "latin1")
    : bytes;
}

function revertedFile(known: BranchFile, differences: [GitDifference, ...GitDifference[]]): Buffer | undefined {
  const [file, kind] = [known.file, storageKindOf(differences[0])];
  if (kind === "literal") {
    const olds = (differences as Array<GitDifference<Literal>>).map(
      ({ old = null, current, emptyCall }) => [((current ?? emptyCall) as Literal).index, old] as const,
    );
    return withOldLiterals(known.after as FileVersion, new Map(olds));
  }
  const olds = differences.flatMap(({ old }) => (old?.file === file ? old : []));
  if (kind !== "entry") return olds[0] && oldBytes(known, olds[0]);
  const strings = new Map<string, string | null>();
  for (const { current } of differences) if (current?.file === file) strings.set(current.name, null);
  for (const old of olds) if (old.kind === "entry") strings.set(old.name, old.stored);
  return withOldEntries(known, strings);
}

/** Refuses each entry whose old name now belongs to a snapshot that is not being reverted. */
function refuseTakenNames(
  known: BranchFile,
  differences: readonly GitDifference[],
  refusals: Reversal["refusals"],
): void {
  const taken = new Set(known.snapshots.after.map(({ name }) => name));
  for (const { current } of differences) if (current?.file === known.file) taken.delete(current.name);
  for (const difference of differences) {
    const { old } = difference;
    if (old?.kind !== "entry" || old.file !== known.file || !taken.has(old.name)) continue;
    refusals.set(difference, `another snapshot now has its old name "${old.name}": revert that one first`);
  }
}

/** Differences that share a file are written and undone together. */
function connected(differences: readonly GitDifference[]): GitDifference[][] {
  const leaders = new Map<string, string>();
  const leaderOf = (file: string): string => {
    let leader = file;
    while (leaders.has(leader)) leader = leaders.get(leader) as string;
    return leader;
  };
  for (const difference of differences) {
    const [one, other] = filesRevertedBy(difference).map(leaderOf) as [string, string?];
    if (other !== undefined && one !== other) leaders.set(other, one);
  }
  return [...groupBy(differences, (each) => leaderOf(filesRevertedBy(each)[0] as string)).values()];
}

/** A write that is refused if the file no longer has the bytes that were listed. */
function replacingWrite(file: string, { role, after }: BranchFile, bytes: Buffer | undefined): Write {
  const write = fileWrite(file, after?.bytes ?? null, bytes ?? null);
  return { ...write, editor: { ...write.editor, isSource: role === "source" } };
}

function checkFile(file: string, filter: string | undefined): void {
  if (isBehindLink(path.dirname(file))) throw new Refusal("its folder is now a symbolic link");
  if (["unspecified", "unset", "lfs"].includes(filter ?? "unset")) return;
  throw new Refusal(`git stores it through the filter "${filter}", which tb does not run: restore it with git`);
}

export function planReversal({ repository, files }: Branch, all: readonly GitDifference[]): Reversal {
  const { batches, refusals }: Reversal = { batches: [], refusals: new Map() };
  const filters = repository.attribute("filter", [...new Set(all.flatMap(filesRevertedBy))]);
  for (const difference of all) {
    const reason = whyNot(difference);
    if (reason !== undefined) refusals.set(difference, reason);
  }
  const queue = connected(all.filter((each) => !refusals.has(each)));
  for (const differences of queue) {
    const touches = differences.flatMap((each) => filesRevertedBy(each).map((file) => ({ file, each })));
    const byFile = [...groupBy(touches, ({ file }) => file)].map(([file, own]) => ({
      known: files.get(file) as BranchFile,
      own: own.map(({ each }) => each) as [GitDifference, ...GitDifference[]],
    }));
    for (const { known, own } of byFile) refuseTakenNames(known, own, refusals);
    const plan: Write[] = [];
    const isRefused = (): boolean => differences.some((each) => refusals.has(each));
    for (const { known, own } of isRefused() ? [] : byFile) {
      const file = repository.absolute(known.file);
      const reason = refusalReason(() => {
        checkFile(file, filters.get(known.file));
        const bytes = revertedFile(known, own);
        // Writes go before removals, so that a moved file is restored before its other copy is removed.
        plan.splice(bytes ? 0 : plan.length, 0, replacingWrite(file, known, bytes));
      });
      if (reason !== undefined) for (const each of own) refusals.set(each, `${displayPath(file)}: ${reason}`);
    }
    // A refusal in one file changes the result in the others, so the rest is planned again.
    if (isRefused()) queue.push(...connected(differences.filter((each) => !refusals.has(each))));
    else batches.push({ differences, plan });
  }
  return { batches, refusals };
}
