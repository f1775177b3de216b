import { groupBy } from "../base/group-by";
import { isForeseen, Refusal, reasonOf } from "../base/refusal";
import { decodeText, encodeText } from "../base/text-encoding";
import { fs, path } from "../host/builtins";
import { checkNotReadOnly, readBytes } from "../host/files";
import { displayPath } from "../host/project";
import { rewriteLiterals } from "../inline/rewrite";
import { SourceFile } from "../inline/source-file";
import { placePatches } from "./inline-patches";
import { checkWritable, type Journal } from "./journal";
import { sourcePath, targetPath } from "./list";
import { withLocks } from "./lock";
import type { FilePatch, InlinePatch, Patch, StoredPatch } from "./patch";
import { rewriteRunnerLiterals } from "./runner-literals";
import { withEntries } from "./snap-entries";

export interface PatchOutcome {
  stored: StoredPatch;
  /** `gone`: another `tb` or a test run removed the patch first. */
  status: "accepted" | "rejected" | "refused" | "gone";
  /** Why it was refused. The patch then stays. */
  reason?: string;
}

export interface DecideOptions {
  journal: Journal;
  dryRun?: boolean;
  onProgress?(done: number, total: number): void;
}

/** The bytes that a file patch puts in the place of `current`, or nothing if it has been applied already. */
export type FileContent = (patch: FilePatch, current: Buffer | undefined) => Uint8Array | undefined;

type Reasons = Map<Patch, string | undefined>;

/** The reason, where something was refused or the system denied it. Any other error is a bug, and is thrown. */
function explain(file: string, error: unknown): string {
  if (!isForeseen(error)) throw error;
  return `${displayPath(file)}: ${reasonOf(error)}`;
}

function attempt(file: string, work: () => void): string | undefined {
  try {
    work();
    return undefined;
  } catch (error) {
    return explain(file, error);
  }
}

/** What becomes of a patch that is no longer as it was listed. */
function outcomeIfStale(stored: StoredPatch): PatchOutcome | undefined {
  try {
    const bytes = readBytes(stored.file);
    if (bytes === undefined) return { stored, status: "gone" };
    if (bytes.equals(stored.bytes)) return undefined;
    return { stored, status: "refused", reason: "a test run has replaced it: look at it again" };
  } catch (error) {
    return { stored, status: "refused", reason: explain(stored.file, error) };
  }
}

/** Calls `decide` for the patches of each target file in turn, under the lock, if they are still as they were listed. */
function byTarget(
  patches: readonly StoredPatch[],
  { dryRun, onProgress }: DecideOptions,
  decide: (target: string, patches: StoredPatch[]) => PatchOutcome[],
): PatchOutcome[] {
  const outcomes = new Map<StoredPatch, PatchOutcome | undefined>();
  const targets = groupBy(patches, targetPath);
  withLocks(dryRun ? [] : patches.map(({ file }) => path.dirname(file)), () => {
    for (const [target, group] of targets) {
      onProgress?.(outcomes.size, patches.length);
      // As late as can be: in watch mode each write starts a run, and a run takes no lock.
      for (const stored of group) outcomes.set(stored, outcomeIfStale(stored));
      const fresh = group.filter((stored) => outcomes.get(stored) === undefined);
      for (const outcome of decide(target, fresh)) outcomes.set(outcome.stored, outcome);
    }
  });
  return patches.map((stored) => outcomes.get(stored) as PatchOutcome);
}

/** Removes the files of patches that are decided. */
function drop(
  patches: StoredPatch[],
  status: "accepted" | "rejected",
  { journal, dryRun }: DecideOptions,
): PatchOutcome[] {
  const [first] = patches;
  let errors = new Map<string, unknown>();
  try {
    // A rejected patch comes back whatever has happened to its target.
    if (first && !dryRun) errors = journal.removeAll(patches, status === "accepted" ? targetPath(first) : undefined);
  } catch (error) {
    errors = new Map(patches.map(({ file }) => [file, error]));
  }
  return patches.map((stored): PatchOutcome => {
    if (!errors.has(stored.file)) return { stored, status };
    const reason = `cannot remove ${explain(stored.file, errors.get(stored.file))}`;
    return { stored, status: "refused", reason: status === "accepted" ? `it is applied, but tb ${reason}` : reason };
  });
}

export function rejectPatches(patches: readonly StoredPatch[], options: DecideOptions): PatchOutcome[] {
  return byTarget(patches, options, (_target, group) => drop(group, "rejected", options));
}

/** Applies each patch that is still right. The others stay, with a reason. A patch goes only after its write. */
export function acceptPatches(
  patches: readonly StoredPatch[],
  options: DecideOptions,
  content: FileContent,
): PatchOutcome[] {
  return byTarget(patches, options, (target, group) => {
    const reasons: Reasons = new Map();
    const inline: InlinePatch[] = [];
    const entries: Array<StoredPatch<FilePatch>> = [];
    for (const stored of group) {
      const { patch } = stored;
      if (patch.conflict) {
        const reason = `it was also given another value in the same run, at ${patch.conflict.at}`;
        reasons.set(patch, `${reason}: mend the test and run it again`);
      } else if (patch.kind === "inline") inline.push(patch);
      else if (patch.entry) entries.push({ ...stored, patch });
      else {
        const failure = attempt(target, () => acceptFile({ ...stored, patch }, options, content));
        reasons.set(patch, failure);
      }
    }
    if (inline.length > 0) {
      const failure = attempt(target, () => acceptInline(target, inline, reasons, options));
      for (const patch of inline) reasons.set(patch, reasons.get(patch) ?? failure);
    }
    if (entries.length > 0) {
      const failure = attempt(target, () => acceptEntries(target, entries, reasons, options));
      for (const { patch } of entries) reasons.set(patch, reasons.get(patch) ?? failure);
    }
    const refused = group.flatMap((stored): PatchOutcome[] => {
      const reason = reasons.get(stored.patch);
      return reason === undefined ? [] : [{ stored, status: "refused", reason }];
    });
    const applied = group.filter(({ patch }) => reasons.get(patch) === undefined);
    return [...refused, ...drop(applied, "accepted", options)];
  });
}

function write(target: string, bytes: Uint8Array, { journal, dryRun }: DecideOptions, durable = false): void {
  if (dryRun) checkNotReadOnly(target);
  else journal.write(target, bytes, { durable });
}

function checkTestFile(stored: StoredPatch): void {
  if (fs.existsSync(sourcePath(stored))) return;
  throw new Refusal(`its test file ${displayPath(sourcePath(stored))} no longer exists: reject the patch`);
}

/** All the accepted entries of a runner's `.snap` file go into one write. */
function acceptEntries(
  target: string,
  entries: Array<StoredPatch<FilePatch>>,
  reasons: Reasons,
  options: DecideOptions,
): void {
  checkWritable(options.journal.root, target);
  for (const stored of entries)
    reasons.set(
      stored.patch,
      attempt(target, () => checkTestFile(stored)),
    );
  const patches = entries.map(({ patch }) => patch).filter((patch) => reasons.get(patch) === undefined);
  const before = readBytes(target);
  const bytes = withEntries(target, before, patches, (patch, reason) => reasons.set(patch, reason));
  if (bytes === undefined) return;
  if (before && !readBytes(target)?.equals(before)) throw new Refusal("it was saved just now: accept again");
  write(target, bytes, options);
}

function acceptFile(stored: StoredPatch<FilePatch>, options: DecideOptions, content: FileContent): void {
  const target = targetPath(stored);
  checkWritable(options.journal.root, target);
  checkTestFile(stored);
  const bytes = content(stored.patch, readBytes(target));
  if (bytes !== undefined) write(target, bytes, options);
}

function acceptInline(target: string, patches: InlinePatch[], reasons: Reasons, options: DecideOptions): void {
  checkWritable(options.journal.root, target);
  const before = readBytes(target);
  if (before === undefined) throw new Refusal("it no longer exists: reject the patch and run the tests again");
  const source = new SourceFile(target, decodeText(before), { withTokens: false });
  const { texts, refusals } = placePatches(
    source,
    patches.filter(({ runner }) => !runner),
  );
  for (const [patch, reason] of refusals) reasons.set(patch, reason);
  const result = rewriteRunnerLiterals(
    texts.size === 0 ? source : rewriteLiterals(source, texts),
    patches.filter(({ runner }) => runner),
    (patch, reason) => reasons.set(patch, reason),
  );
  if (result === source) return;
  const bytes = encodeText(result.content);
  // An editor may have saved while the file was being parsed.
  if (!readBytes(target)?.equals(before)) throw new Refusal("it was saved just now: accept again");
  write(target, bytes, options, true);
}
