// How the commands show a change.

import { atPaths, changedPaths, orderNote } from "../failure/changed-paths";
import type { Palette } from "../failure/color";
import { diffRows, type RowLimits } from "../failure/diff-rows";
import { diffLines, type LineDiff } from "../failure/line-diff";
import { renderDiff } from "../failure/render-diff";
import { visible } from "../failure/visible";
import { tbHint } from "../host/package-manager";
import { fromHere } from "../host/project";
import { shownText } from "../snapshot/run/failures";
import { type Change, type ChangeStatus, keepsContent } from "./change";
import { alignedPastIndentation } from "./indentation";
import { mergeSidesOf } from "./merge-sides";
import { isPicture } from "./pictures";

export const changeLocation = ({ source }: Change): string => visible(`${fromHere(source.file)}:${source.line}`);

/** `"signup"` or `inline`, with the title of its test if the name does not hold it. */
export function changeName({ name, test }: Change): string {
  return (name === null ? "inline" : `"${visible(name)}"`) + (test ? ` in "${visible(test)}"` : "");
}

/** `test/user.test.ts:14 "signup"`, or `test/user.test.ts:20 inline`. */
export const changeTitle = (change: Change): string => `${changeLocation(change)} ${changeName(change)}`;

const fileAndName = (file: string, name: string | null): string =>
  visible(fromHere(file) + (name === null ? "" : ` "${name}"`));

/** The file that stores a snapshot, and its name there. */
export const storedAs = (change: Change): string =>
  change.storage === "named" ? fileAndName(change.file, change.name) : changeTitle(change);

/** Both names of a renamed snapshot, as in `"adds 1" → "sums 1"`, with the files if those differ. */
export function renameOf({ from, file, name }: Change): string | undefined {
  if (from === undefined) return undefined;
  if (from.file !== file || name === null) return `${fileAndName(from.file, from.name)} → ${fileAndName(file, name)}`;
  return `${fileAndName(file, from.name)} → "${visible(name)}"`;
}

/** `a.snap`, or `a.snap → b.snap` for a snapshot that has moved to another file. */
export const movedFilesText = ({ from, file }: Change): string =>
  [...new Set([from?.file ?? file, file])].map((each) => visible(fromHere(each))).join(" → ");

/** `"adds 1"`, or `"adds 1" → "sums 1"` for a snapshot that has another name. */
export const namesInFile = ({ from, name }: Change): string =>
  [...new Set([from?.name ?? name, name])].map((each) => `"${visible(each ?? "")}"`).join(" → ");

/** The status for people. A renamed snapshot counts as changed if its text is different too. */
export function shownStatus(change: Change): Exclude<ChangeStatus, "renamed"> | "moved" {
  if (change.status !== "renamed") return change.status;
  return keepsContent(change) ? "moved" : "changed";
}

export function diffOf(change: Change): LineDiff {
  return alignedPastIndentation(diffLines(shownText(change.old, change.format), shownText(change.new, change.format)));
}

export interface ShownDiff {
  diff: LineDiff;
  /** The side of a merge conflict that the new value is compared with, such as `ours (HEAD)`. */
  side?: string;
}

/** One diff, or for a stored text with a merge conflict, one against each side. */
export function diffsOf(change: Change): ShownDiff[] {
  const sides = mergeSidesOf(change);
  return (
    sides?.map(({ label, text }) => ({ diff: diffLines(text, change.new), side: label })) ?? [{ diff: diffOf(change) }]
  );
}

export function changedPathsOf({ format }: Change, diff: LineDiff): string[] {
  return format === "bytes" ? [] : changedPaths(diff, format);
}

/** ` at .a, .b`, with a note if an order changed. Empty where no path can be named. */
export function whereChanged(change: Change, diff: LineDiff, most?: number): string {
  const paths = changedPathsOf(change, diff);
  return visible(atPaths(paths, most) + orderNote(diff, paths));
}

/** The warnings and effects to show beside the diff. */
export const warningsOf = ({ warnings, effects }: Change): string[] => [...warnings, ...effects].map(visible);

/**
 * A hint to use the browser if there are pictures, which a terminal cannot show. `review` is the `tb` command for these
 * changes.
 */
export function pictureOffer(changes: readonly Change[], review: string): string[] {
  return changes.some(isPicture) ? [`${tbHint(`${review} --web`)} shows the pictures.`] : [];
}

/** Far more than a failure shows, since someone who asks for the diff wants to read it. */
export const READING_LIMITS: RowLimits = { context: 3, rows: 2000, run: 1000, width: 240, longest: 4000 };

export function renderChange(change: Change, colors: Palette, limits = READING_LIMITS): string[] {
  const diffs = diffsOf(change);
  const status = shownStatus(change) + (diffs.length === 1 ? whereChanged(change, (diffs[0] as ShownDiff).diff) : "");
  const notes = [...(change.description === undefined ? [] : [visible(change.description)]), ...warningsOf(change)];
  const body = [
    ...diffs.flatMap(({ diff, side }) => [
      ...(side ? [`against ${side}:${diff.changes.length === 0 ? " the same" : ""}`] : []),
      ...renderDiff(diffRows(diff, limits), colors),
    ]),
    ...notes.map(colors.yellow),
  ];
  return [
    `${colors.bold(changeTitle(change))} ${status} ${colors.dim(`(${change.id})`)}`,
    ...body.map((line) => `  ${line}`),
  ];
}

/** Each warning once, since all changes in one file get the same warning from its formatter. */
export const distinctWarnings = (all: ReadonlyArray<{ warning?: string }>): string[] => [
  ...new Set(all.flatMap(({ warning }) => warning ?? [])),
];
