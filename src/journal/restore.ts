// Puts files back as a journal's entries describe them. Entries are checked, since anyone can have written them.
import { chmodSync } from "node:fs";
import { hash } from "../base/hash";
import { errorCode, isForeseen, Refusal, reasonOf } from "../base/refusal";
import { Buffer, fs, path } from "../host/builtins";
import { readBytes, realPath, removeFile, removeLeftovers, writeAtomically } from "../host/files";
import { ancestors, isInside, whyOffLimits } from "../host/paths";
import { ensureFolder } from "../pending/folder";
import { checkWritable } from "./journal";
import { type NotedChange, notedBytes } from "./journal-file";
import { unspliced } from "./splices";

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
  /** Whether a file is one of the project's patches. Only those may lie outside the project, under TB_PENDING_DIR. */
  isPatch(file: string): boolean;
  dryRun?: boolean;
  onProgress?(done: number, total: number): void;
}

/** The entries of one file, the oldest first. */
type History = [NotedChange, ...NotedChange[]];

/** The files' histories by group. Groups that share a file are merged. */
function byGroup(entries: readonly NotedChange[]): History[][] {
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

/** The hash of the file at a path, to compare with an entry's `after` and `stateBefore`. Null if there is no file. */
function stateOf(file: string): string | null {
  const stats = fs.lstatSync(file, { throwIfNoEntry: false });
  if (stats === undefined) return null;
  if (stats.isSymbolicLink()) return `link ${hash(Buffer.from(fs.readlinkSync(file)))}`;
  return stats.isFile() ? hash(readBytes(file) ?? "") : "not a file";
}

const stateBefore = ({ was, link }: NotedChange): string | null => (link ? `link ${was}` : was);

/** What has to be done to a file, with the bytes that it gets back. */
interface Remedy {
  result: Restoration["result"];
  bytes?: Buffer;
}

/**
 * Undoes a file's history from its `current` state, and returns the old bytes. Throws a `Refusal` if something else has
 * changed the file.
 */
function bytesBeforeHistory(file: string, history: History, current: string | null): Buffer | undefined {
  let [state, bytes]: [string | null, Buffer | undefined] = [current, undefined];
  for (const entry of history.toReversed()) {
    // The change was recorded but never made, because the command was killed.
    if (state === stateBefore(entry)) continue;
    if (state !== entry.after) {
      throw new Refusal(`it was ${state === null ? "deleted" : entry.after === null ? "made again" : "edited"} since`);
    }
    state = stateBefore(entry);
    if (entry.was === null) bytes = undefined;
    else if (entry.splices === undefined) bytes = notedBytes(entry);
    else bytes = unspliced(bytes ?? readBytes(file) ?? Buffer.alloc(0), entry.splices, notedBytes(entry));
  }
  if (bytes && hash(bytes) !== history[0].was) throw new Refusal("its notes are damaged");
  return bytes;
}

function remedyFor(file: string, history: History, { root, isPatch }: RestoreOptions): Remedy {
  const [first] = history;
  const isRemovedPatch = isPatch(file) && history.every(({ after }) => after === null);
  const outside = isRemovedPatch ? undefined : whyOffLimits(root, file);
  if (outside !== undefined) throw new Refusal(outside);
  // A link that is restored may point anywhere, so we check its folder and not its target.
  if (!isRemovedPatch) checkWritable(root, first.link ? path.dirname(file) : file);
  const current = stateOf(file);
  if (current === stateBefore(first)) return { result: "unchanged" };
  if (isRemovedPatch)
    return current === null ? { result: "restored", bytes: notedBytes(first) } : { result: "superseded" };
  const bytes = bytesBeforeHistory(file, history, current);
  if (bytes && current !== null) fs.accessSync(file, fs.constants.W_OK);
  return { result: bytes ? "restored" : "removed", bytes };
}

function putBack({ file, kind }: Restoration, { link }: NotedChange, bytes: Buffer | undefined): void {
  if (kind === "patch") ensureFolder(path.dirname(file));
  if (bytes === undefined || link) removeFile(file);
  if (bytes === undefined) return;
  if (link) {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.symlinkSync(bytes, file);
    return;
  }
  // Source files are flushed to the disk, since a test run cannot recreate them.
  writeAtomically(file, bytes, { locked: true, durable: /\.[cm]?[jt]sx?$/.test(file) });
}

/** A write keeps a file's mode, so only one that was removed can have lost it. */
function restoreMode(file: string, history: History): void {
  const mode = history.find(({ after }) => after === null)?.mode;
  if (mode !== undefined && history[0].was !== null && !history[0].link) chmodSync(file, mode & 0o777);
}

/** Removes the folders that were made for a file, if they are empty. */
function removeFolders(root: string, { file, folder }: NotedChange): void {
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

/** Restores every file of a group. If one of them was edited since, it restores none. */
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
    outcome.result = remedyFor(outcome.file, history, options).result;
  };
  const apply = (outcome: Restoration, history: History): void => {
    // The file is checked again, since restoring an earlier one may have put a link in its path.
    const { result, bytes } = remedyFor(outcome.file, history, options);
    outcome.result = result;
    if (result === "restored" || result === "removed") putBack(outcome, history[0], bytes);
    if (outcome.result !== "superseded") restoreMode(outcome.file, history);
    // A command that was killed while writing may have left a temp file.
    if (outcome.kind === "file") removeLeftovers(path.dirname(outcome.file));
    removeFolders(options.root, history[0]);
  };
  const isDone = forEach(check) && (options.dryRun || forEach(apply));
  return steps.map(({ outcome }) => (isDone ? outcome : { ...outcome, result: "refused" }));
}

/** Returns the result for each file, and the entries of the files that were refused. It can safely run again. */
export function restore(
  entries: readonly NotedChange[],
  options: RestoreOptions,
): { files: Restoration[]; left: Set<NotedChange> } {
  const groups = byGroup(entries);
  const left = new Set<NotedChange>();
  const files = groups.flatMap((histories, index) => {
    options.onProgress?.(index, groups.length);
    const outcomes = restoreGroup(histories, options);
    if (outcomes[0]?.result === "refused") for (const entry of histories.flat()) left.add(entry);
    return outcomes;
  });
  return { files, left };
}
