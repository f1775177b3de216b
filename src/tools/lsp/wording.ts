// The texts that an editor shows for a patch. Users' text is never interpreted as Markdown.
import type { Change } from "../../changes/change";
import { distinctLineRows, viewOf } from "../../changes/group-view";
import type { Group } from "../../changes/groups";
import { diffOf, diffsOf, renameOf, shownStatus, warningsOf, whereChanged } from "../../changes/view";
import { type DiffRow, diffRows, type RowLimits } from "../../failure/diff-rows";
import type { LineDiff } from "../../failure/line-diff";
import { plural, visible } from "../../failure/visible";

export function shortened(text: string, most = 60): string {
  return text.length > most ? `${visible(text.slice(0, most - 1))}…` : visible(text);
}

export const labelOf = ({ name }: Change): string =>
  name === null ? "inline snapshot" : `snapshot "${shortened(name)}"`;

/** `free → pro`, for a change of one short line. */
function previewOfEdit({ oldLines, newLines, changes: [change, ...more] }: LineDiff): string | undefined {
  if (change === undefined || more.length > 0) return undefined;
  const sides = [oldLines.slice(change.oldStart, change.oldEnd), newLines.slice(change.newStart, change.newEnd)];
  if (sides.some((lines) => lines.length > 1)) return undefined;
  const [before, after] = sides.map(([line]) => line?.trim());
  if (before === after || before === "" || after === "" || `${before}${after}`.length > 100) return undefined;
  if (before !== undefined && after !== undefined) return visible(`${before} → ${after}`);
  return visible(before === undefined ? `+ ${after}` : `- ${before}`);
}

/** The title of a group in a hover and in the list of patches. */
export function titleOfGroup(group: Group): string {
  const [change] = group.changes;
  if (group.kind === "edited") return (group.isOneOff ? "one-off: " : "") + viewOf(group).headline;
  const subject = group.changes.length === 1 ? labelOf(change) : plural(group.changes.length, "snapshot");
  return `${shownStatus(change)}: ${subject}`;
}

const STATES = {
  changed: "changed",
  new: "is new",
  moved: "has moved",
  deleted: "is deleted",
  conflict: "was given different values",
};
const messages = new WeakMap<Change, string>();

/** `snapshot "signup" changed at .plan (plan: free → plan: pro)`. */
export function messageOf(change: Change): string {
  if (!messages.has(change)) {
    const diff = diffOf(change);
    const edit = change.format === "bytes" ? undefined : previewOfEdit(diff);
    const paths = whereChanged(change, diff);
    messages.set(change, `${labelOf(change)} ${STATES[shownStatus(change)]}${paths}${edit ? ` (${edit})` : ""}`);
  }
  return messages.get(change) as string;
}

/** The description, rename and warnings to show beside the diff. */
export const remarksOn = (change: Change): string[] => [
  ...(change.description === undefined ? [] : [visible(change.description)]),
  ...(change.from === undefined ? [] : [`renamed: ${renameOf(change)}`]),
  ...warningsOf(change),
];

const HOVER_LIMITS: RowLimits = { context: 3, rows: 200, run: 100, width: 240, longest: 2000 };
const SIGNS = { same: " ", removed: "-", added: "+" };

const rowText = (row: DiffRow): string =>
  row.kind === "gap" ? `⋮ ${row.text}` : `${SIGNS[row.kind]} ${row.spans.map(({ text }) => text).join("")}`;

export const diffText = (change: Change): string[] =>
  diffsOf(change).flatMap(({ diff, side }) => [
    ...(side ? [`against ${side}:${diff.changes.length === 0 ? " the same" : ""}`] : []),
    ...diffRows(diff, HOVER_LIMITS).map(rowText),
  ]);

/** A hover lists a line of each shape up to the first number, and further lines only up to the second. */
const [MOST_SHAPES, MOST_DISTINCT] = [200, 20];

export const isShownWhole = (group: Group): boolean => viewOf(group).shapes <= MOST_SHAPES;

/** One action accepts a group only if the hover can show all that it changes. */
export const canAcceptWhole = (group: Group): boolean => group.changes.length > 1 && isShownWhole(group);

/** The changed lines of a whole group, each once. */
export function groupText(group: Group): string[] {
  const { lines, shapes } = viewOf(group);
  const shown = lines.slice(0, Math.min(Math.max(shapes, MOST_DISTINCT), MOST_SHAPES));
  const rows = shown.flatMap((line) => distinctLineRows(line, HOVER_LIMITS).map(rowText));
  return lines.length > shown.length
    ? [...rows, `⋮ ${plural(lines.length - shown.length, "more changed line")}`]
    : rows;
}

/** Lines that have been through `visible`, and the language to highlight them as. */
export interface HoverBlock {
  language: string;
  lines: string[];
}

/** Each block is fenced with more backticks than it holds in a row, so nothing in it can become a link or an image. */
export function markdownOf(blocks: readonly HoverBlock[]): string {
  const fenced = blocks.map(({ language, lines }) => {
    const text = lines.join("\n");
    const fence = "`".repeat((text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2) + 1);
    return `${fence}${language}\n${text}\n${fence}`;
  });
  return fenced.join("\n\n");
}

/**
 * Breaks up `](` and `$(`. VS Code turns `[text](target)` in a message into a link, even to a command, and `$(name)` in
 * a title into an icon.
 */
export const inert = (text: string): string => text.replace(/([\]$])\(/g, "$1 (");
