// Decisions as plain text, for `tb diff` and for `tb review` without a terminal. Scripts and coding agents read it, so
// its length has a limit, and it says what it leaves out.

import type { Palette } from "../failure/color";
import type { RowLimits } from "../failure/diff-rows";
import { renderDiff } from "../failure/render-diff";
import { plural } from "../failure/visible";
import { analysisOf } from "./analysis";
import { alertsOf, countDistinct, countGroups, type GroupView, ONE_OFF, rowsOf, viewOf } from "./group-view";
import type { Group } from "./groups";
import { renderChange, titleOf } from "./view";

export interface TextOptions {
  colors: Palette;
  /** What to call one change and several. */
  nouns: readonly [string, string];
  /** The lines that end a decision, such as the command that accepts it. */
  footer?: (group: Group) => string[];
  /** A sentence that says how to see the decisions that are left out. */
  seeMore: string;
}

/** Decisions are printed in full up to so many characters, and after that as one line each, up to so many lines. */
const MOST_CHARACTERS = 20_000;
const MOST_HEADLINES = 40;
const MOST_LISTED = 10;
const DIFF_LIMITS: RowLimits = { context: 2, rows: 40, run: 20, width: 160, longest: 400 };

const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

function firstOf<T>(all: readonly T[], most: number, show: (each: T) => string): string[] {
  return [...all.slice(0, most).map(show), ...(all.length > most ? [`and ${all.length - most} more`] : [])];
}

/** The distinct lines, each with its count where a diff has a line number. */
function renderLines({ lines, shapes }: GroupView, colors: Palette): string[] {
  if (lines.length === 0) return [];
  const shown = lines.slice(0, Math.min(Math.max(shapes, MOST_LISTED), 2 * MOST_LISTED));
  const digits = Math.max(...shown.map(({ count }) => `${count}×`.length));
  const entries = shown.flatMap((line) =>
    renderDiff(rowsOf(line, DIFF_LIMITS), colors).map((text, index) =>
      text.replace(/[ \d]+(?= [│⋮])/, (index === 0 ? `${line.count}×` : "").padStart(digits)),
    ),
  );
  const [rest, otherShapes] = [lines.length - shown.length, shapes - shown.length];
  const kind = otherShapes > 0 ? `${otherShapes} of them of other shapes` : "all of the shapes above";
  return [`${countDistinct(lines.length)}:`, ...entries, ...(rest > 0 ? [`and ${rest} more, ${kind}`] : [])];
}

/** The lines of a single snapshot are listed only if they may be cut from its diff, or be lost among approved ones. */
function listsLines({ changes, lines }: Group): boolean {
  if (changes.length > 1) return true;
  const all = analysisOf(changes[0]).lines;
  return 2 * lines.length < all.length || all.length > DIFF_LIMITS.rows / (2 + 2 * DIFF_LIMITS.context);
}

function renderGroup(group: Group, number: number, { colors, footer }: TextOptions): string[] {
  const view = viewOf(group);
  const hasDiff = group.kind !== "renamed" && group.kind !== "shifted";
  const names = group.kind === "deleted" && group.changes.length === 1 ? [] : view.names;
  const unnamed = names.length > 0 ? [] : group.changes.slice(Number(hasDiff));
  const body = [
    ...view.notes.map((note) => (note === ONE_OFF ? colors.yellow(note) : note)),
    ...firstOf(names, 2 * MOST_LISTED, String),
    ...(hasDiff ? renderChange(group.changes[0], colors, DIFF_LIMITS) : []),
    ...firstOf(unnamed, MOST_LISTED / 2, (change) => `${hasDiff ? "also " : ""}in ${titleOf(change)}`),
    ...(listsLines(group) ? renderLines(view, colors) : []),
    ...(footer?.(group) ?? []).map(colors.dim),
  ];
  return [colors.cyan(colors.bold(`${number}. ${view.headline}`)), ...indented(body), ""];
}

const headlineRow = (group: Group, number: number): string =>
  `${number}. ${group.isOneOff ? "one-off: " : ""}${viewOf(group).headline}: ${titleOf(group.changes[0])}`;

/** The decisions of `planDecisions`, after a line that counts them, the one-off changes and the deletions. */
export function renderGroups(groups: readonly Group[], options: TextOptions): string[] {
  const { colors, nouns, seeMore } = options;
  const alerts = alertsOf(groups);
  const numbered = groups.map((group, index) => ({ group, number: index + 1 }));
  const oneOffs = numbered.filter(({ group }) => group.isOneOff);
  const lines = [
    colors.bold(`${countGroups(groups, nouns)}${alerts.length > 0 ? `, with ${alerts.join(" and ")}` : ""}.`),
    ...indented(firstOf(oneOffs, MOST_LISTED, ({ group, number }) => colors.yellow(headlineRow(group, number)))),
    "",
  ];
  // Only the end is left out, since each decision counts on those before it.
  let [shown, room] = [0, MOST_CHARACTERS];
  for (const { group, number } of numbered) {
    const text = renderGroup(group, number, options);
    room -= text.join("\n").length;
    if (room < 0 && shown > 0) break;
    lines.push(...text);
    shown++;
  }
  const rest = numbered.slice(shown);
  if (rest.length === 0) return lines;
  const rows = firstOf(rest, MOST_HEADLINES, ({ group, number }) => headlineRow(group, number));
  return [...lines, `${plural(rest.length, "more decision")} not shown. ${seeMore}`, ...indented(rows), ""];
}
