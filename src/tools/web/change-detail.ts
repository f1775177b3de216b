// What the page shows of one change.

import { memoizedWeakly } from "../../base/memoized";
import { commandForPins, pinsOf } from "../../changes/accept-command";
import type { Change } from "../../changes/change";
import { isPicture, type PictureSide, pictureFileOf } from "../../changes/pictures/picture-file";
import {
  changedPathsOf,
  diffOf,
  diffsOf,
  READING_LIMITS,
  renameOf,
  type ShownDiff,
  whereChanged,
} from "../../changes/view";
import { diffRows, type RowLimits } from "../../failure/diff-rows";
import { countLines } from "../../failure/line-diff";
import { plural, visible, visibleLines } from "../../failure/visible";
import { fromHere } from "../../host/project";
import type { Inbox } from "../../inbox/inbox";
import { findCall } from "../review/find-call";
import type { ChangeDetail, Diff, PictureFile, ResourcePath } from "./protocol";

export const LARGEST_PICTURE = 30_000_000;

/** With more rows than this, the browser freezes. */
const MOST_ROWS = 20_000;
const WHOLE: RowLimits = { context: MOST_ROWS, rows: MOST_ROWS, run: MOST_ROWS, width: 100_000 };

const LINES_BEFORE_CALL = 8;
const MOST_SOURCE_LINES = 24;
const LONGEST_SOURCE_LINE = 400;
const LONGEST_SEARCHED = 20_000;

export interface DetailOptions {
  /** A report holds accept commands, and no source code. */
  isReport: boolean;
  /** Every line of the text, changed or not. */
  isWhole?: boolean;
  /** Names the resource that holds one of the change's pictures. */
  picturePath(change: Change, side: PictureSide): ResourcePath;
}

function pictureDetailOf(change: Change, side: PictureSide, options: DetailOptions): PictureFile | undefined {
  const file = pictureFileOf(change, side);
  if (file === undefined) return undefined;
  const { type, size: bytes, start } = file;
  if (start.includes("git-lfs")) return { bytes, problem: "is only a pointer of Git LFS: run `git lfs pull`" };
  if (type === undefined) return { bytes, problem: `is broken: its ${plural(bytes, "byte")} are no known format` };
  if (bytes > LARGEST_PICTURE) return { bytes, problem: `is too large to show: ${Math.round(bytes / 1e6)} MB` };
  return { bytes, type, path: options.picturePath(change, side) };
}

function textDiffOf(change: Change, { diff, side }: ShownDiff, isWhole: boolean | undefined): Diff {
  const rows = diffRows(diff, isWhole ? WHOLE : READING_LIMITS);
  const rest = rows.splice(MOST_ROWS).length;
  if (rest > 0) rows.push({ kind: "gap", text: `at least ${plural(rest, "more line")}` });
  const [removed, added] = countLines(diff);
  return { side, rows, removed, added, paths: whereChanged(change, diff, 8).trimStart() };
}

function callDetailOf(inbox: Inbox, change: Change): { call?: ChangeDetail["call"]; problem?: string } {
  const { titles, lines: all, problem } = findCall(inbox, change);
  const filled = all.filter(({ text }) => text !== "");
  const start = Math.max(0, filled.findIndex(({ inCall }) => inCall) - LINES_BEFORE_CALL);
  const lines = filled.slice(start, start + MOST_SOURCE_LINES).map(({ text, ...line }) => ({
    ...line,
    text: visible(text.slice(0, LONGEST_SOURCE_LINE).replace(/^\s+/, (blanks) => blanks.replaceAll("\t", "  "))),
  }));
  return { call: lines.length > 0 ? { titles: titles.map(visible), lines } : undefined, problem };
}

const allChangesOf = memoizedWeakly((inbox: Inbox) => inbox.list().changes);

/** The command that accepts the changes, for a report. Undefined if no command can. */
export const commandFor = (inbox: Inbox, changes: readonly Change[]): string | undefined =>
  inbox.hasCommands && changes[0]?.status !== "conflict"
    ? commandForPins(pinsOf(changes, () => allChangesOf(inbox)))
    : undefined;

export function changeDetailOf(inbox: Inbox, change: Change, options: DetailOptions): ChangeDetail {
  const { call, problem } = options.isReport ? {} : callDetailOf(inbox, change);
  const pictures = isPicture(change)
    ? { before: pictureDetailOf(change, "old", options), after: pictureDetailOf(change, "new", options) }
    : undefined;
  return {
    file: visible(fromHere(change.file)),
    rename: renameOf(change),
    description: change.description && visibleLines(change.description).join("\n"),
    warnings: [...change.warnings, ...(problem ? [problem] : [])].map(visible),
    effects: change.effects.map(visible),
    diffs:
      pictures && change.format === "bytes"
        ? []
        : diffsOf(change).map((each) => textDiffOf(change, each, options.isWhole)),
    pictures,
    call,
    command: options.isReport ? commandFor(inbox, [change]) : undefined,
  };
}

/** What the filter searches, apart from what the list shows: the file, the notes, the paths and the changed lines. */
export function searchTextOf(change: Change): string {
  const texts = [fromHere(change.file), renameOf(change), change.description, ...change.warnings];
  if (change.format !== "bytes") {
    const diff = diffOf(change);
    texts.push(changedPathsOf(change, diff).join(" "));
    for (const { oldStart, oldEnd, newStart, newEnd } of diff.changes) {
      texts.push(diff.oldLines.slice(oldStart, oldEnd).join(" "), diff.newLines.slice(newStart, newEnd).join(" "));
    }
  }
  return texts.join(" ").slice(0, LONGEST_SEARCHED).toLowerCase();
}
