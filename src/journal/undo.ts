import { errorCode, isForeseen, Refusal, reasonOf } from "../base/refusal";
import { path } from "../host/builtins";
import { realPath, removeFile } from "../host/files";
import { tbHint } from "../host/package-manager";
import { isInside, whyOffLimits } from "../host/paths";
import { displayPath } from "../host/project";
import { PATCH_ENDING, PENDING, pendingFolder } from "../pending/folder";
import { pendingFolders } from "../pending/locations";
import { withLocks } from "../pending/lock";
import type { Journal } from "./journal";
import { checkoutMarks, type JournalFile, journalsIn, keepOnly, readJournal, timeOf } from "./journal-file";
import { type Restoration, type RestoreOptions, restore } from "./restore";

export interface Undone {
  /** The command that was taken back; `null` if there was none. */
  command: string | null;
  files: Restoration[];
  warnings: string[];
  /** Some of the journal could not be read, so the command may not be wholly taken back. */
  damaged?: boolean;
}

type UndoOptions = Pick<RestoreOptions, "dryRun" | "onProgress">;

/** Returns a test for patch files: those in `folders`, or in a pending folder of the project that was deleted since. */
function patchesIn(root: string, folders: readonly string[]): (file: string) => boolean {
  const isPending = (folder: string): boolean =>
    folders.includes(folder) || (path.basename(folder) === PENDING && !whyOffLimits(realPath(root), realPath(folder)));
  return (file) => file.endsWith(PATCH_ENDING) && isPending(path.dirname(file));
}

/** Restores the files of one step, or of all steps. The other entries and the refused ones stay in the journal. */
function restoreFromJournal(journal: JournalFile, step: number | undefined, options: RestoreOptions): Restoration[] {
  const chosen = journal.entries.filter((entry) => step === undefined || entry.step === step);
  const { files, left } = restore(chosen, options);
  const kept = journal.entries.filter((entry) => left.has(entry) || (step !== undefined && entry.step !== step));
  if (!options.dryRun) keepOnly(journal, kept);
  return files;
}

/** Takes back one decision of a command that is still running. `folders` are the pending folders of its patches. */
export function undoStep(
  { root, file }: Journal,
  step: number,
  folders: readonly string[],
  options: UndoOptions = {},
): Restoration[] {
  return withLocks([pendingFolder(root), ...folders], () => {
    const journal = file === undefined ? undefined : readJournal(file);
    return journal ? restoreFromJournal(journal, step, { ...options, root, isPatch: patchesIn(root, folders) }) : [];
  });
}

/** The last command's journal is the newest at or below `root` that was written in this checkout. */
function lastJournal(
  root: string,
  folders: readonly string[],
  warnings: string[],
): { file: string; journal?: JournalFile; home?: string; damage?: string } | undefined {
  for (const file of folders.flatMap(journalsIn).sort((a, b) => timeOf(b) - timeOf(a))) {
    let journal: JournalFile | undefined;
    try {
      journal = readJournal(file);
    } catch (error) {
      if (!isForeseen(error)) throw error;
      return { file, damage: reasonOf(error) };
    }
    if (journal === undefined) continue;
    const home = path.resolve(file, "..", "..", journal.head.root);
    if (isOwn(root, home, journal)) return { file, journal, home };
    warnings.push(`skipped ${displayPath(file)}: it belongs to another checkout or package`);
  }
  return undefined;
}

function isOwn(root: string, home: string, { head }: JournalFile): boolean {
  try {
    if (!isInside(root, home) || whyOffLimits(realPath(root), realPath(home)) !== undefined) return false;
    return checkoutMarks(home).some((mark) => head.checkout.includes(mark));
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
    return false;
  }
}

/** Takes back the last command that changed files at or below `root`, or with `forget` only drops its journal. */
export function undoLast(root: string, options: UndoOptions & { forget?: boolean } = {}): Undone {
  const folders = pendingFolders(root);
  const warnings: string[] = [];
  return withLocks(options.dryRun ? [] : folders, () => {
    const last = lastJournal(root, folders, warnings);
    if (last === undefined) return { command: null, files: [], warnings };
    const { file, journal, home = root, damage } = last;
    if (options.forget) {
      if (!options.dryRun) removeFile(file);
      return { command: journal?.head.command ?? "unknown", files: [], warnings };
    }
    // Skipping a damaged journal would undo an earlier command than the one that the user means.
    if (journal === undefined) {
      throw new Refusal(
        `cannot read the last command's journal ${displayPath(file)}: ${damage}. Nothing was changed. ` +
          `${tbHint("undo --forget")} drops it, so that the command before it can be taken back`,
      );
    }
    if (journal.unreadable > 0) {
      warnings.push(
        `${displayPath(file)} has ${journal.unreadable} cut-off or damaged ${journal.unreadable === 1 ? "line" : "lines"}: ` +
          "a file noted there stays as it is",
      );
    }
    const files = restoreFromJournal(journal, undefined, { ...options, root: home, isPatch: patchesIn(root, folders) });
    return { command: journal.head.command, files, warnings, damaged: journal.unreadable > 0 };
  });
}
