// Changes that make the same edits are read once and decided together.

import type { Reporter } from "../base/reporter";
import { analysisOf } from "./analysis";
import { Approvals } from "./approvals";
import type { Change } from "./change";
import { type Group, Grouping } from "./grouping";
import { comparePictures } from "./pictures";

export type { Group };

/** Compares the texts of each change, which is the slow part of grouping, and reports progress. */
export function compareChanges(changes: readonly Change[], reporter: Reporter): void {
  reporter.progress("comparing snapshots", (report) => {
    for (const [index, change] of changes.entries()) {
      report(index, changes.length);
      analysisOf(change);
    }
  });
}

const SILENT: Reporter = { warn() {}, progress: (_label, work) => work(() => {}) };

/** The decisions in order, assuming that each is accepted. This also decodes and compares the pictures. */
export function planDecisions<C extends Change>(changes: readonly C[], reporter = SILENT): Array<Group<C>> {
  compareChanges(changes, reporter);
  reporter.progress("comparing pictures", (report) => comparePictures(changes, report));
  return new Grouping(changes).plan(changes, new Approvals());
}

/** The field `groups` of `--json` output. */
export const idsOf = (groups: readonly Group[]): string[][] => groups.map(({ changes }) => changes.map(({ id }) => id));
