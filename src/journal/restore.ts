// Puts files back as a journal's entries describe them. A journal is data that anyone can have written.
import { chmodSync } from "node:fs";
import { hash } from "../base/hash";
import { errorCode, isForeseen, Refusal, reasonOf } from "../base/refusal";
import { Buffer, fs, path } from "../host/builtins";
import { readBytes, realPath, removeFile, removeLeftovers, writeAtomically } from "../host/files";
import { ancestors, isInside, whyOffLimits } from "../host/paths";
import { ensureFolder } from "../pending/folder";
import { checkWritable } from "./journal";
import type { JournalEntry } from "./journal-file";

export interface Restoration {
  file: string;
  kind: "file" | "patch";
  /** `unchanged`: it already is as it was. `superseded`: a later run recorded another patch, which stays. */
  result: "restored" | "removed" | "unchanged" | "superseded" | "refused";
  reason?: string;
}

export interface RestoreOptions {
  /** The package root that the entries' paths start from. */
  root: string;
  /** Whether a file is one of the project's patches. Only those may lie outside it, in a moved pending folder. */
  isPatch(file: string): boolean;
  dryRun?: boolean;
  onProgress?(done: number, total: number): void;
}

/** The entries of one file, the oldest first. */
type History = [JournalEntry, ...JournalEntry[]];

/** The files' histories by group. Groups that share a file are one. */
function byGroup(entries: readonly JournalEntry[]): History[][] {
  const histories = new Map<string, History>();
  const merged = new Map<string, string>();
  const leader = (group: string): string => (merged.has(group) ? leader(merged.get(group) as string) : group);
  for (const entry of entries) {
    const history = histories.get(entry.file);
    if (history === undefined) histories.set(entry.file, [entry]);
    else {
      history.push(entry);
      if (leader(entry.group) !== leader(history[0].group)) merged.set(leader(entry.group), leader(history[0].group));
    }
  }
  const groups = new Map<string, History[]>();
  for (const history of histories.values()) {
    const name = leader(history[0].group);
    if (!groups.get(name)?.push(history)) groups.set(name, [history]);
  }
  return [...groups.values()];
}

/** What is at a path now, in the terms of an entry's `after` and of `stateBefore`. */
function stateOf(file: string): string | null {
  const stats = fs.lstatSync(file, { throwIfNoEntry: false });
  if (stats === undefined) return null;
  if (stats.isSymbolicLink()) return `link ${hash(Buffer.from(fs.readlinkSync(file)))}`;
  return stats.isFile() ? hash(readBytes(file) ?? "") : "not a file";
}

const stateBefore = ({ was, link }: JournalEntry): string | null => (link ? `link ${was}` : was);

function plan(file: string, history: History, { root, isPatch }: RestoreOptions): Restoration["result"] {
  const [first] = history;
  const removedPatch = isPatch(file) && history.every(({ after }) => after === null);
  const outside = removedPatch ? undefined : whyOffLimits(root, file);
  if (outside !== undefined) throw new Refusal(outside);
  const current = stateOf(file);
  if (removedPatch) return current === stateBefore(first) ? "unchanged" : current === null ? "restored" : "superseded";
  // A link that comes back may lead anywhere, so it is its folder that counts.
  checkWritable(root, first.link ? path.dirname(file) : file);
  if (current === stateBefore(first)) return "unchanged";
  let state = current;
  for (const entry of history.toReversed()) {
    // A command that was killed has noted a change that it did not make.
    if (state !== entry.after && state !== stateBefore(entry)) {
      throw new Refusal(`it was ${state === null ? "deleted" : entry.after === null ? "made again" : "edited"} since`);
    }
    state = stateBefore(entry);
  }
  if (first.before === null) return "removed";
  if (current !== null) fs.accessSync(file, fs.constants.W_OK);
  return "restored";
}

function putBack({ file, kind }: Restoration, { before, link }: JournalEntry): void {
  if (kind === "patch") ensureFolder(path.dirname(file));
  if (before === null || link) removeFile(file);
  if (before === null) return;
  const bytes = Buffer.from(before, "base64");
  if (link) {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.symlinkSync(bytes, file);
    return;
  }
  // Source is the one thing that no test run can make again.
  writeAtomically(file, bytes, { locked: true, durable: /\.[cm]?[jt]sx?$/.test(file) });
}

/** A write keeps a file's mode, so only one that was removed can have lost it. */
function restoreMode(file: string, history: History): void {
  const mode = history.find(({ after }) => after === null)?.mode;
  if (mode !== undefined && history[0].before !== null && !history[0].link) chmodSync(file, mode & 0o777);
}

/** Removes the folders that were made for a file, as far as nothing else has come to lie in them. */
function removeFolders(root: string, { file, folder }: JournalEntry): void {
  if (folder === undefined) return;
  for (const each of ancestors(path.dirname(path.resolve(root, file)))) {
    if (each === root || !isInside(path.resolve(root, folder), each)) return;
    try {
      if (whyOffLimits(realPath(root), realPath(each)) !== undefined) return;
      fs.rmdirSync(each);
    } catch (error) {
      if (errorCode(error) !== "ENOENT") return;
    }
  }
}

/** Restores every file of a group, or if one of them was edited none. */
function restoreGroup(histories: History[], options: RestoreOptions): Restoration[] {
  const steps = histories.map((history) => {
    const file = path.resolve(options.root, history[0].file);
    const outcome: Restoration = { file, kind: options.isPatch(file) ? "patch" : "file", result: "refused" };
    return { history, outcome };
  });
  const forEach = (work: (outcome: Restoration, history: History) => void): boolean =>
    steps.every(({ outcome, history }) => {
      try {
        work(outcome, history);
        return true;
      } catch (error) {
        if (!isForeseen(error)) throw error;
        outcome.reason = reasonOf(error);
        return false;
      }
    });
  const check = (outcome: Restoration, history: History): void => {
    outcome.result = plan(outcome.file, history, options);
  };
  const apply = (outcome: Restoration, history: History): void => {
    // Once more, since the files before it can have put a link in its way.
    check(outcome, history);
    if (outcome.result === "restored" || outcome.result === "removed") putBack(outcome, history[0]);
    if (outcome.result !== "superseded") restoreMode(outcome.file, history);
    // What a command that was killed in mid-write has left.
    if (outcome.kind === "file") removeLeftovers(path.dirname(outcome.file));
    removeFolders(options.root, history[0]);
  };
  const isDone = forEach(check) && (options.dryRun || forEach(apply));
  return steps.map(({ outcome }) => (isDone ? outcome : { ...outcome, result: "refused" }));
}

/** Gives what became of each file, and the entries of those that were refused. It can safely run again. */
export function restore(
  entries: readonly JournalEntry[],
  options: RestoreOptions,
): { files: Restoration[]; left: Set<JournalEntry> } {
  const groups = byGroup(entries);
  const left = new Set<JournalEntry>();
  const files = groups.flatMap((histories, index) => {
    options.onProgress?.(index, groups.length);
    const outcomes = restoreGroup(histories, options);
    if (outcomes[0]?.result === "refused") for (const entry of histories.flat()) left.add(entry);
    return outcomes;
  });
  return { files, left };
}
