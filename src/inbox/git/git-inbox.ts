// The inbox of the snapshot changes in git. Accepting marks a change as read, and rejecting puts the old snapshot back.

import { refusalReason } from "../../base/refusal";
import type { OnProgress } from "../../base/reporter";
import { fingerprintOf } from "../../changes/change";
import { plural, visible } from "../../failure/visible";
import { fs, path } from "../../host/builtins";
import { tbHint } from "../../host/package-manager";
import { portablePath } from "../../host/paths";
import { fromHere, packageRoot } from "../../host/project";
import type { Call } from "../../inline/calls";
import type { SourceFile } from "../../inline/source-file";
import type { Journal } from "../../journal/journal";
import type { Restoration } from "../../journal/restore";
import { undoStep } from "../../journal/undo";
import { pendingFolder } from "../../pending/folder";
import { withLocks } from "../../pending/lock";
import { writeAll } from "../../targets/write";
import type { Decision, DecisionOptions, DecisionOutcome, Inbox, Listing } from "../inbox";
import type { Branch } from "./branch";
import { changeOfDifference, filesOfDifference, type GitChange } from "./change-of-difference";
import { literalCalls, literalsIn } from "./literals";
import { MARKS_FOLDER, marksOf, readMarks, whyNoNotes, writeMarks } from "./read-marks";
import { filesRevertedBy, planReversal } from "./revert";

export interface GitInboxOptions {
  /** The revision or range, as the user typed it. */
  revisions: string | undefined;
  /** The flags that a printed command needs to select the same changes, quoted for a shell: ` --files 'a/*'`. */
  flags: string;
  /** The revision as a word for a shell. */
  quoted: string;
  /** Leaves out the changes that were marked as read. */
  hidesRead: boolean;
}

const isSame = (a: GitChange, b: GitChange): boolean =>
  a === b || (a.source.line === b.source.line && fingerprintOf(a) === fingerprintOf(b));

export class GitInbox implements Inbox<GitChange> {
  readonly root: string;
  readonly nouns = ["change", "changes"] as const;
  readonly hasCommands = false;
  readonly words = {
    accept: "mark as read",
    accepted: "marked as read",
    reject: "revert",
    rejected: "reverted",
    waiting: "unread",
  };
  readonly listCommand: string;
  readonly readOnly?: string;
  /** Every change by its id, with its read mark if this inbox uses marks. */
  private current = new Map<string, { change: GitChange; mark?: string }>();
  private listed = new Map<string, GitChange>();
  private read = new Set<string>();

  constructor(
    readonly branch: Branch,
    private readonly options: GitInboxOptions,
  ) {
    this.root = branch.repository.root;
    this.listCommand = `diff${options.revisions === undefined ? "" : ` ${options.quoted}`}${options.flags}`;
    if (branch.span.head !== null) {
      this.readOnly = "a range of commits is read-only: to decide, check out the branch and give only its base";
    }
  }

  commandFor(screen: "review" | "report"): string {
    return `${screen} --base ${this.options.quoted}${this.options.flags}`;
  }

  /** `since main`, `in a..b` or `are uncommitted`. It is safe to print. */
  private get scope(): string {
    const { revisions } = this.options;
    if (revisions === undefined) return "are uncommitted";
    return `${this.readOnly ? "in" : "since"} ${visible(revisions)}`;
  }

  /** How many changes are left out because they were read. */
  get readCount(): number {
    return [...this.current.values()].filter(({ mark = "" }) => this.read.has(mark)).length;
  }

  get emptyMessage(): string {
    if (this.readCount === 0) return `No snapshot changes ${this.scope}.`;
    return (
      `Nothing new ${this.scope}: ${plural(this.readCount, "change")} marked as read. ${tbHint(this.listCommand)} ` +
      `shows all, and deleting ${visible(fromHere(path.join(this.root, MARKS_FOLDER)))} forgets the marks.`
    );
  }

  private get usesMarks(): boolean {
    return this.options.hidesRead && !this.readOnly;
  }

  private compare(): void {
    const { repository } = this.branch;
    const differences = this.branch.differences();
    const marks = this.usesMarks ? marksOf(differences) : [];
    this.current = new Map(
      differences.map((difference, index) => {
        const change = changeOfDifference(difference, (file) => repository.absolute(file));
        return [change.id, { change, mark: marks[index] }];
      }),
    );
  }

  private unread(id: string): GitChange | undefined {
    const { change, mark = "" } = this.current.get(id) ?? {};
    return this.read.has(mark) ? undefined : change;
  }

  list(onProgress?: OnProgress): Listing<GitChange> {
    this.branch.read(onProgress);
    this.compare();
    if (this.usesMarks) this.read = readMarks(this.branch.repository);
    const changes = [...this.current.keys()].flatMap((id) => {
      const [change, known] = [this.unread(id), this.listed.get(id)];
      return change && known && isSame(change, known) ? known : (change ?? []);
    });
    this.listed = new Map(changes.map((change) => [change.id, change]));
    return { changes, skipped: this.branch.skipped };
  }

  refresh(change: GitChange): GitChange | undefined {
    if (this.branch.reread(filesOfDifference(change.difference))) this.compare();
    const now = this.unread(change.id);
    return now && isSame(change, now) ? change : now;
  }

  /** Returns the reason for each difference that is refused. */
  private carryOut(decision: Decision, changes: readonly GitChange[], options: DecisionOptions): Map<object, string> {
    if (decision === "reject") {
      const differences = changes.map(({ difference }) => difference);
      const { batches, refusals } = planReversal(this.branch, differences);
      for (const [index, { differences, plan }] of batches.entries()) {
        options.onProgress?.(index, batches.length);
        const reason = writeAll([plan], options)[0]?.reason;
        if (reason !== undefined) for (const each of differences) refusals.set(each, reason);
      }
      return refusals;
    }
    if (options.dryRun || changes.length === 0) return new Map();
    const marks = changes.flatMap(({ id }) => this.current.get(id)?.mark ?? []);
    const reason = refusalReason(() => writeMarks(this.branch.repository, marks, options.journal));
    if (reason === undefined) for (const mark of marks) this.read.add(mark);
    return new Map(
      reason ? changes.map(({ difference }) => [difference, `cannot write ${MARKS_FOLDER}: ${reason}`]) : [],
    );
  }

  decide(
    decision: Decision,
    changes: readonly GitChange[],
    options: DecisionOptions,
  ): Array<DecisionOutcome<GitChange>> {
    const obstacle = this.readOnly ?? whyNoNotes(this.branch.repository);
    if (obstacle !== undefined) return changes.map((change) => ({ change, status: "refused", reason: obstacle }));
    const files = changes.flatMap(({ difference }) => filesOfDifference(difference));
    const isWriting = decision === "reject" && !options.dryRun;
    return withLocks(options.dryRun ? [] : this.lockedFolders(isWriting ? files : []), () => {
      if (this.branch.reread(files, { always: isWriting })) this.compare();
      const latest = changes.map((change) => ({ change, now: this.unread(change.id) }));
      const fresh = latest.flatMap(({ change, now }) =>
        now && fingerprintOf(now) === fingerprintOf(change) ? now : [],
      );
      const [refusals, decided] = [this.carryOut(decision, [...new Set(fresh)], options), new Set(fresh)];
      if (isWriting && this.branch.reread(files, { always: true })) this.compare();
      return latest.map(({ change, now }): DecisionOutcome<GitChange> => {
        if (now === undefined) return { change, status: "gone" };
        const reason = decided.has(now) ? refusals.get(now.difference) : "it has changed since: look at it again";
        return reason === undefined ? { change, status: `${decision}ed` } : { change, status: "refused", reason };
      });
    });
  }

  /** `tb accept` holds the lock of a file's own package, so a write takes that one too, if the package has patches. */
  private lockedFolders(files: readonly string[]): string[] {
    const packages = new Set(files.map((file) => packageRoot(path.dirname(path.join(this.root, file)))));
    return [pendingFolder(this.root), ...[...packages].map(pendingFolder).filter(fs.existsSync)];
  }

  undo(journal: Journal, step: number, changes: readonly GitChange[], onProgress?: OnProgress): Restoration[] {
    const files = changes.flatMap(({ difference }) => filesOfDifference(difference));
    const restorations = undoStep(journal, step, this.lockedFolders(files), { onProgress });
    if (this.branch.reread(files, { always: true })) this.compare();
    this.read = readMarks(this.branch.repository);
    return restorations;
  }

  filesWrittenBy(decision: Decision, { difference }: GitChange): string[] {
    return decision === "reject" ? filesRevertedBy(difference).map((file) => path.join(this.root, file)) : [];
  }

  /** Only a literal has a known call. */
  findCall({ difference: { current, emptyCall } }: GitChange, source: SourceFile): Call | undefined {
    const wanted = current ?? emptyCall;
    if (wanted?.kind !== "literal") return undefined;
    const found = literalsIn(wanted.version, source).find(
      ({ test, nth }) => test === wanted.test && nth === wanted.nth,
    );
    return found?.text === wanted.text ? literalCalls(source)[found.index]?.call : undefined;
  }

  recordedAt(): number {
    return 0;
  }

  watchedFolders(): string[] {
    return [...new Set([...this.listed.values()].map(({ file }) => path.dirname(file)))];
  }

  toJson({ id, status, file, name, old, new: text, from }: GitChange): Record<string, unknown> {
    const shown = (each: string): string => portablePath(this.root, each);
    return { id, status, file: shown(file), name, old, new: text, from: from && { ...from, file: shown(from.file) } };
  }
}
