// An inbox lists changes and takes decisions on them. The screens know nothing else about where changes come from.

import type { OnProgress } from "../base/reporter";
import type { Change } from "../changes/change";
import type { Call } from "../inline/calls";
import type { SourceFile } from "../inline/source-file";
import type { Journal } from "../journal/journal";
import type { Restoration } from "../journal/restore";

export type Decision = "accept" | "reject";

export interface Listing<C extends Change = Change> {
  changes: C[];
  /** The files that could not be read, each with the cause and the way out. */
  skipped: Array<{ file: string; reason: string }>;
}

export interface DecisionOutcome<C extends Change = Change> {
  change: C;
  /** `gone`: another `tb` or a test run removed the change first. */
  status: "accepted" | "rejected" | "refused" | "gone";
  /** Why the decision was refused. The change then stays in the inbox. */
  reason?: string;
  /** What went wrong after the decision, such as a formatter that failed. */
  warning?: string;
}

export interface DecisionOptions {
  /** Notes what `tb undo` needs. */
  journal: Journal;
  dryRun?: boolean;
  onProgress?: OnProgress;
}

export interface Inbox<C extends Change = Change> {
  /** The folder that journals belong to, and that paths in JSON start from. */
  readonly root: string;
  /** What messages call one change and several. */
  readonly nouns: readonly [one: string, several: string];
  /** The sentence for an inbox with no changes. It is safe to print. */
  readonly emptyMessage: string;
  /** The `tb` command that lists the changes, such as `pending`. */
  readonly listCommand: string;
  /** The `tb` command that reviews or reports these changes, such as `review --base main`. */
  commandFor(screen: "review" | "report"): string;
  /** What messages call the decisions, their results, and a change that waits for one. */
  readonly words: Readonly<Record<Decision | `${Decision}ed` | "waiting", string>>;
  /** Whether `tb accept` and `tb reject` decide on these changes, so that a screen can print such commands. */
  readonly hasCommands: boolean;
  /** Why no decision can be taken, if none can. */
  readonly readOnly?: string;

  /** The changes as they are now. A change that is the same as at the last call is the same object. */
  list(onProgress?: OnProgress): Listing<C>;
  /** One change as it is now: the same object if nothing is different, or undefined if it is gone. */
  refresh(change: C): C | undefined;
  /**
   * Decides on the changes as they were listed, and refuses any that has a newer value. Returns one outcome for each,
   * in order.
   */
  decide(decision: Decision, changes: readonly C[], options: DecisionOptions): Array<DecisionOutcome<C>>;
  /** Takes back the decision on `changes` that the journal noted under `step`. */
  undo(journal: Journal, step: number, changes: readonly C[], onProgress?: OnProgress): Restoration[];
  /** The files that a decision would write or remove, so that an editor can protect unsaved edits. */
  filesWrittenBy(decision: Decision, change: C): string[];

  /** The call that asserts a change, in a text of its source file that may have been edited since. */
  findCall(change: C, source: SourceFile): Call | undefined;
  /** When `change.source` was recorded. In a file that was saved later, the call may have moved. */
  recordedAt(change: C): number;
  /** The folders whose modification time changes when a change comes or goes. They need not exist. */
  watchedFolders(): string[];
  /** A change in `--json` output. */
  toJson(change: C): Record<string, unknown>;
}
