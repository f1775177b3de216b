// Changes that make the same edits are read once and decided together.

import type { Reporter } from "../base/reporter";
import { analysisOf, type ChangeKind } from "./analysis";
import { Approvals } from "./approvals";
import type { Change } from "./change";
import type { ChangedLine, Edit } from "./edit";
import { Grouping } from "./grouping";
import { comparePictures } from "./pictures";

/** One decision. `viewOf` in group-view.ts turns it into what a screen shows. */
export interface Group<C extends Change = Change> {
  kind: ChangeKind;
  /** The first has the fewest edits, so its diff is the best example. */
  changes: [C, ...C[]];
  /** The edits that accepting the group approves. Every member makes all of them. */
  edits: Edit[];
  /** The further edits of its members, all of which an earlier decision has approved. */
  earlier: Edit[];
  /** The identifiers that get or lose a prefix or suffix which counts as one edit. */
  identifiers: string[];
  /** The members' changed lines, except those of a shape that an earlier decision showed. */
  lines: ChangedLine[];
  /** Whether it has an edit that no other snapshot has, beside a change that many have. */
  isOneOff: boolean;
}

/** Compares the texts of each change, which is the slow part of grouping, and shows how far that has come. */
export function compareChanges(changes: readonly Change[], reporter: Reporter): void {
  reporter.progress("comparing snapshots", (report) => {
    for (const [index, change] of changes.entries()) {
      report(index, changes.length);
      analysisOf(change);
    }
  });
}

const SILENT: Reporter = { warn() {}, progress: (_label, work) => work(() => {}) };

/** The decisions, in the order in which someone who accepts everything meets them. It decodes the pictures. */
export function planDecisions<C extends Change>(changes: readonly C[], reporter = SILENT): Array<Group<C>> {
  compareChanges(changes, reporter);
  reporter.progress("comparing pictures", (report) => comparePictures(changes, report));
  return new Grouping(changes).plan(changes, new Approvals());
}

/** The field `groups` of `--json` output. */
export const idsOf = (groups: readonly Group[]): string[][] => groups.map(({ changes }) => changes.map(({ id }) => id));
