// Writes patches into their files. The caller holds the lock.
import { isForeseen, Refusal, reasonOf } from "../base/refusal";
import { decodeText, encodeText } from "../base/text-encoding";
import { fs, path } from "../host/builtins";
import { checkNotReadOnly, readBytes } from "../host/files";
import { displayPath } from "../host/project";
import { applyEdits, type Edit } from "../inline/edit";
import type { InlineCall } from "../inline/inline-calls";
import { namedCalls, nameEdit } from "../inline/named-calls";
import { rewriteLiterals } from "../inline/rewrite";
import { SourceFile } from "../inline/source-file";
import { checkWritable, type Journal } from "../journal/journal";
import { baseOf } from "../pending/base";
import { callToName, isCallGone, isNameGone } from "../pending/calls";
import { placePatches } from "../pending/inline-patches";
import { editsSource, sourcePath, targetPath } from "../pending/list";
import type { FilePatch, InlinePatch, Patch, StoredPatch } from "../pending/patch";
import { rewriteRunnerLiterals } from "../pending/runner-literals";
import { withEntries } from "../pending/snap-entries";

export interface WriteOptions {
  journal: Journal;
  dryRun?: boolean;
}

/** The bytes that a file patch puts in the place of `current`, or nothing if it has been applied already. */
export type FileContent = (patch: FilePatch, current: Buffer | undefined) => Uint8Array | undefined;

/** The reason, where something was refused or the system denied it. Any other error is a bug, and is thrown. */
export function explain(file: string, error: unknown): string {
  if (!isForeseen(error)) throw error;
  return `${displayPath(file)}: ${reasonOf(error)}`;
}

/** The file by which a patch is decided and undone together with others. */
export const mainFile = (stored: StoredPatch): string =>
  editsSource(stored.patch) ? sourcePath(stored) : targetPath(stored);

const SAVED_MEANWHILE = "it was saved just now: accept again";

function checkTestFile(stored: StoredPatch): void {
  if (fs.existsSync(sourcePath(stored))) return;
  throw new Refusal(`its test file ${displayPath(sourcePath(stored))} no longer exists: reject the patch`);
}

export class PatchWriter {
  private readonly refusals = new Map<Patch, string>();

  constructor(
    private readonly options: WriteOptions,
    private readonly content: FileContent,
  ) {}

  /** Applies patches that have one `mainFile`, and gives the reason for each that is refused. */
  apply(file: string, patches: readonly StoredPatch[]): ReadonlyMap<Patch, string> {
    const literals: Array<StoredPatch<InlinePatch>> = [];
    const entries: Array<StoredPatch<FilePatch>> = [];
    const unnamed: Array<StoredPatch<FilePatch>> = [];
    for (const stored of patches) {
      const { patch } = stored;
      if (patch.conflict) {
        const reason = `it was also given another value in the same run, at ${patch.conflict.at}`;
        this.refuse(patch, `${reason}: mend the test and run it again`);
      } else if (patch.kind === "inline") literals.push({ ...stored, patch });
      else if (patch.entry) entries.push({ ...stored, patch });
      else if (patch.naming) unnamed.push({ ...stored, patch });
      else this.attempt(file, [stored], () => this.writeFile({ ...stored, patch }));
    }
    // A name changes the code by which a literal's call is found, so the literals come first.
    this.attempt(file, literals, () =>
      this.writeLiterals(
        file,
        literals.map(({ patch }) => patch),
      ),
    );
    this.attempt(file, unnamed, () => this.writeNames(file, unnamed));
    this.attempt(file, entries, () => this.writeEntries(file, entries));
    return this.refusals;
  }

  private readonly refuse = (patch: Patch, reason: string): void => {
    if (!this.refusals.has(patch)) this.refusals.set(patch, reason);
  };

  /** Refuses all the patches if their work fails. */
  private attempt(file: string, patches: readonly StoredPatch[], work: () => void): void {
    try {
      if (patches.length > 0) work();
    } catch (error) {
      for (const { patch } of patches) this.refuse(patch, explain(file, error));
    }
  }

  private write(file: string, bytes: Uint8Array, options: { group?: string; durable?: boolean } = {}): void {
    if (this.options.dryRun) checkNotReadOnly(file);
    else this.options.journal.write(file, bytes, options);
  }

  private writeFile(stored: StoredPatch<FilePatch>): void {
    const { journal, dryRun } = this.options;
    const target = targetPath(stored);
    checkWritable(journal.root, target);
    checkTestFile(stored);
    if (!stored.patch.naming && isCallGone(stored)) {
      throw new Refusal("its call was renamed or removed since the run: reject the patch and run the tests again");
    }
    const leftBehind = this.fileLeftBehind(stored);
    const bytes = this.content(stored.patch, readBytes(target));
    if (bytes !== undefined) this.write(target, bytes, { group: mainFile(stored) });
    if (leftBehind !== undefined && !dryRun) journal.remove(leftBehind, target);
  }

  /** The old file of a snapshot that moves, if it is still there. It must be as the run saw it, and still unused. */
  private fileLeftBehind({ patch: { movedFrom }, root }: StoredPatch<FilePatch>): string | undefined {
    const file = movedFrom && path.resolve(root, movedFrom.target);
    const bytes = file && readBytes(file);
    if (!movedFrom || !file || !bytes) return undefined;
    checkWritable(this.options.journal.root, file);
    const isUnchanged = file.endsWith(".snap.txt") && baseOf(bytes, true) === movedFrom.base;
    if (isUnchanged && isNameGone(path.resolve(root, movedFrom.source), movedFrom.name)) return file;
    throw new Refusal(`${displayPath(file)}, which it moves from, has changed or is in use again: run the tests again`);
  }

  /** All the accepted entries of a runner's `.snap` file go into one write. */
  private writeEntries(file: string, entries: ReadonlyArray<StoredPatch<FilePatch>>): void {
    checkWritable(this.options.journal.root, file);
    for (const stored of entries) this.attempt(file, [stored], () => checkTestFile(stored));
    const patches = entries.map(({ patch }) => patch).filter((patch) => !this.refusals.has(patch));
    const before = readBytes(file);
    const bytes = withEntries(file, before, patches, this.refuse);
    if (bytes === undefined) return;
    if (before && !readBytes(file)?.equals(before)) throw new Refusal(SAVED_MEANWHILE);
    this.write(file, bytes);
  }

  /** Reads a source file, and writes what `edit` makes of it. */
  private editSource(file: string, edit: (source: SourceFile) => SourceFile): void {
    checkWritable(this.options.journal.root, file);
    const before = readBytes(file);
    if (before === undefined) throw new Refusal("it no longer exists: reject the patch and run the tests again");
    const source = new SourceFile(file, decodeText(before), { withTokens: false });
    const edited = edit(source);
    if (edited === source) return;
    // An editor may have saved while the file was being parsed.
    if (!readBytes(file)?.equals(before)) throw new Refusal(SAVED_MEANWHILE);
    this.write(file, encodeText(edited.content), { durable: true });
  }

  private writeLiterals(file: string, patches: readonly InlinePatch[]): void {
    this.editSource(file, (source) => {
      const { texts, refusals } = placePatches(
        source,
        patches.filter(({ runner }) => !runner),
      );
      for (const [patch, reason] of refusals) this.refuse(patch, reason);
      const edited = texts.size === 0 ? source : rewriteLiterals(source, texts);
      return rewriteRunnerLiterals(
        edited,
        patches.filter(({ runner }) => runner),
        this.refuse,
      );
    });
  }

  /** The snapshot files come first, so that a name in the source never lacks its file. */
  private writeNames(file: string, patches: ReadonlyArray<StoredPatch<FilePatch>>): void {
    checkNotReadOnly(file);
    this.editSource(file, (source) => {
      const names = new Set(namedCalls(source).map(({ text }) => text));
      const edits = new Map<InlineCall, Edit>();
      for (const stored of patches) {
        const { name } = stored.patch;
        const call = callToName(source, stored.patch);
        this.attempt(targetPath(stored), [stored], () => {
          if (call === undefined || edits.has(call) || (call.text !== name && names.has(name))) {
            throw new Refusal(
              "its call was changed, removed or named since the run: reject the patch and run the tests again",
            );
          }
          this.writeFile(stored);
          if (call.text === undefined) edits.set(call, nameEdit(source, call, name));
        });
      }
      return edits.size === 0 ? source : applyEdits(source, [...edits.values()]);
    });
  }
}
