import { fs, path } from "../host/builtins";
import { readBytes } from "../host/files";
import { hash } from "../host/hash";
import { displayPath } from "../host/project";
import { errorCode, Refusal, reasonOf } from "../host/refusal";
import { encodeText } from "../host/text-encoding";
import { anchorsOf } from "../inline/anchor";
import { type InlineCall, takesLiteral } from "../inline/inline-calls";
import { rewriteLiterals } from "../inline/rewrite";
import { SourceFile } from "../inline/source-file";
import { checkWritable, type Journal } from "./journal";
import { sourcePath, targetPath } from "./list";
import { withLocks } from "./lock";
import type { FilePatch, InlinePatch, StoredPatch } from "./patch";

export interface Outcome {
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

/** Runs `work`, and gives the reason if it is refused or the system denies it. */
function attempt(file: string, work: () => void): string | undefined {
  try {
    work();
    return undefined;
  } catch (error) {
    if (!(error instanceof Refusal) && errorCode(error) === undefined) throw error;
    return `${displayPath(file)}: ${reasonOf(error)}`;
  }
}

/** Calls `decide` for the patches of each target file in turn, under the lock, if they are still as they were listed. */
function byTarget(
  patches: readonly StoredPatch[],
  { dryRun, onProgress }: DecideOptions,
  decide: (target: string, patches: StoredPatch[]) => Outcome[],
): Outcome[] {
  const outcomes = new Map<StoredPatch, Outcome>();
  const targets = new Map<string, StoredPatch[]>();
  withLocks(dryRun ? [] : patches.map(({ file }) => path.dirname(file)), () => {
    for (const stored of patches) {
      const bytes = readBytes(stored.file);
      const target = targetPath(stored);
      if (bytes === undefined) outcomes.set(stored, { stored, status: "gone" });
      else if (hash(bytes) !== stored.hash) {
        outcomes.set(stored, { stored, status: "refused", reason: "a test run has replaced it: look at it again" });
      } else if (targets.has(target)) targets.get(target)?.push(stored);
      else targets.set(target, [stored]);
    }
    for (const [target, group] of targets) {
      onProgress?.(outcomes.size, patches.length);
      for (const outcome of decide(target, group)) outcomes.set(outcome.stored, outcome);
    }
  });
  return patches.map((stored) => outcomes.get(stored) as Outcome);
}

function drop(stored: StoredPatch, status: Outcome["status"], { journal, dryRun }: DecideOptions): Outcome {
  // A rejected patch comes back whatever has happened to its target.
  const group = status === "accepted" ? targetPath(stored) : stored.file;
  const reason = dryRun ? undefined : attempt(stored.file, () => journal.remove(stored.file, group));
  return reason === undefined ? { stored, status } : { stored, status: "refused", reason };
}

export function rejectPatches(patches: readonly StoredPatch[], options: DecideOptions): Outcome[] {
  return byTarget(patches, options, (_target, group) => group.map((stored) => drop(stored, "rejected", options)));
}

/** Applies each patch that is still right. The others stay, with a reason. A patch goes only after its write. */
export function acceptPatches(
  patches: readonly StoredPatch[],
  options: DecideOptions,
  content: FileContent,
): Outcome[] {
  return byTarget(patches, options, (target, group) => {
    const reasons = new Map<StoredPatch, string | undefined>();
    for (const stored of group) {
      const { conflict } = stored.patch;
      if (conflict)
        reasons.set(
          stored,
          `it was also given another value in the same run, at ${conflict.at}: mend the test and run it again`,
        );
    }
    const sound = group.filter((stored) => !reasons.has(stored));
    const inline = sound.filter((stored): stored is StoredPatch<InlinePatch> => stored.patch.kind === "inline");
    const failure =
      inline.length > 0 ? attempt(target, () => acceptInline(target, inline, reasons, options)) : undefined;
    for (const stored of sound) {
      const { patch } = stored;
      if (patch.kind === "file")
        reasons.set(
          stored,
          attempt(target, () => acceptFile({ ...stored, patch }, options, content)),
        );
      else reasons.set(stored, reasons.get(stored) ?? failure);
    }
    return group.map((stored): Outcome => {
      const reason = reasons.get(stored);
      return reason === undefined ? drop(stored, "accepted", options) : { stored, status: "refused", reason };
    });
  });
}

function acceptFile(stored: StoredPatch<FilePatch>, { journal, dryRun }: DecideOptions, content: FileContent): void {
  const target = targetPath(stored);
  checkWritable(journal.root, target);
  if (!fs.existsSync(sourcePath(stored))) {
    throw new Refusal(`its test file ${displayPath(sourcePath(stored))} no longer exists: reject the patch`);
  }
  const bytes = content(stored.patch, readBytes(target));
  if (bytes !== undefined && !dryRun) journal.write(target, bytes);
}

function acceptInline(
  target: string,
  patches: ReadonlyArray<StoredPatch<InlinePatch>>,
  reasons: Map<StoredPatch, string | undefined>,
  { journal, dryRun }: DecideOptions,
): void {
  checkWritable(journal.root, target);
  const source = SourceFile.read(target);
  const claims = new Map<InlineCall, Array<StoredPatch<InlinePatch>>>();
  for (const stored of patches) {
    const { patch } = stored;
    const call = anchorsOf(source).find(patch.anchor);
    if (call === undefined || !takesLiteral(call)) {
      reasons.set(
        stored,
        "its call was changed or removed since the run, or cannot be told from another: reject the patch and run the tests again",
      );
    } else if (call.text !== patch.new && (call.text ?? null) !== patch.old) {
      reasons.set(stored, "its literal was edited since the run: run the tests again");
    } else claims.set(call, [...(claims.get(call) ?? []), stored]);
  }
  const texts = new Map<InlineCall, string>();
  for (const [call, claimants] of claims) {
    const [text, ...others] = new Set(claimants.map(({ patch }) => patch.new));
    if (others.length > 0) {
      for (const stored of claimants)
        reasons.set(stored, "another patch gives its call a different value: reject one of them");
    } else if (call.text !== text) texts.set(call, text as string);
  }
  if (texts.size === 0) return;
  const bytes = encodeText(rewriteLiterals(source, texts).content);
  // An editor may have saved while the file was being parsed.
  if (!readBytes(target)?.equals(encodeText(source.content))) throw new Refusal("it was saved just now: accept again");
  if (!dryRun) journal.write(target, bytes, { durable: true });
}
