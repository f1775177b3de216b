// Decisions as plain text, for `tb diff` and for `tb review` without a terminal. Scripts and coding agents read it, so
// its length has a limit, and it says what it leaves out.

import type { Palette } from "../failure/color";
import { diffRows, type RowLimits } from "../failure/diff-rows";
import { renderDiff } from "../failure/render-diff";
import { plural } from "../failure/visible";
import {
  alertsOf,
  countDistinct,
  countGroups,
  countKinds,
  distinctLineRows,
  type GroupView,
  isCut,
  needsLineList,
  ONE_OFF,
  viewOf,
} from "./group-view";
import type { Group } from "./groups";
import { changeTitle, diffsOf, renderChange } from "./view";

export interface TextOptions {
  colors: Palette;
  /** What to call one change and several. */
  nouns: readonly [string, string];
  /** Whether the user has named the changes. If they are a single decision, far more of it is printed. */
  isFiltered?: boolean;
  /** The lines that end a decision, such as the command that accepts it. `isWhole` is false if an edit was left out. */
  footer?: (group: Group, isWhole: boolean) => string[];
  /** A sentence that says how to see the decisions that are left out. */
  seeMore: string;
}

interface Limits {
  /** Decisions are printed in full up to this many characters, and after that as one line each. */
  characters: number;
  /** The most names of a decision, and the most lines of different shapes. */
  listed: number;
  diff: RowLimits;
}

const USUAL: Limits = {
  characters: 20_000,
  listed: 20,
  diff: { context: 2, rows: 40, run: 20, width: 160, longest: 400 },
};
const IN_FULL: Limits = {
  characters: 200_000,
  listed: 1000,
  diff: { context: 3, rows: 2000, run: 1000, width: 240, longest: 4000 },
};

const [MOST_HEADLINES, MOST_ONE_OFFS, MOST_PLACES, LONGEST_TITLE] = [40, 10, 5, 200];

/** Lines of a shape that is already listed are added only up to this number. */
const MOST_ALIKE = 10;

interface RenderedPart {
  lines: string[];
  isWhole: boolean;
}

const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

function firstOf<T>(all: readonly T[], most: number, show: (each: T) => string): string[] {
  return [...all.slice(0, most).map(show), ...(all.length > most ? [`and ${all.length - most} more`] : [])];
}

/** The distinct lines, each with its count where a diff has a line number. */
function renderLines({ lines, shapes }: GroupView, colors: Palette, limits: Limits): RenderedPart {
  const shown = lines.slice(0, Math.min(Math.max(shapes, MOST_ALIKE), limits.listed));
  const rows = shown.map((line) => distinctLineRows(line, limits.diff));
  const labels = shown.map(({ count }) => `${count}×`);
  const digits = Math.max(...labels.map(({ length }) => length));
  const entries = rows.flatMap((each, entry) =>
    renderDiff(each, colors).map((text, index) =>
      text.replace(/[ \d]+(?= [│⋮])/, (index === 0 ? (labels[entry] as string) : "").padStart(digits)),
    ),
  );
  const [rest, otherShapes] = [lines.length - shown.length, shapes - shown.length];
  const kind = otherShapes > 0 ? `${otherShapes} of them of other shapes` : "all of the shapes above";
  return {
    lines: [`${countDistinct(lines.length)}:`, ...entries, ...(rest > 0 ? [`and ${rest} more, ${kind}`] : [])],
    isWhole: otherShapes <= 0 && !rows.slice(0, shapes).some(isCut),
  };
}

function renderBody(group: Group, colors: Palette, limits: Limits): RenderedPart {
  const { kind, changes } = group;
  const view = viewOf(group);
  const hasDiff = kind === "deleted" ? changes.length === 1 : kind !== "renamed" && kind !== "shifted";
  const isDiffCut = hasDiff && diffsOf(changes[0]).some(({ diff }) => isCut(diffRows(diff, limits.diff)));
  const names = kind === "deleted" && hasDiff ? [] : view.names;
  const unnamed = names.length > 0 ? [] : changes.slice(Number(hasDiff));
  const list = view.lines.length > 0 && needsLineList(group, isDiffCut) ? renderLines(view, colors, limits) : undefined;
  const lines = [
    ...view.notes.map((note) => (note === ONE_OFF ? colors.yellow(note) : note)),
    ...firstOf(names, limits.listed, String),
    ...(hasDiff ? renderChange(changes[0], colors, limits.diff) : []),
    ...firstOf(unnamed, MOST_PLACES, (change) => `${hasDiff ? "also " : ""}in ${changeTitle(change)}`),
    ...(list?.lines ?? []),
  ];
  let room = limits.characters;
  const fitting = lines.filter(({ length }) => {
    room -= length + 3;
    return room >= 0;
  });
  if (room < 0)
    return { lines: [...fitting, `⋮ ${plural(lines.length - fitting.length, "more row")}`], isWhole: false };
  return { lines, isWhole: names.length <= limits.listed && (list?.isWhole ?? !isDiffCut) };
}

function renderGroup(group: Group, number: number, { colors, footer }: TextOptions, limits: Limits): string[] {
  const { lines, isWhole } = renderBody(group, colors, limits);
  const body = [...lines, ...(footer?.(group, isWhole) ?? []).map(colors.dim)];
  return [colors.cyan(colors.bold(`${number}. ${viewOf(group).headline}`)), ...indented(body), ""];
}

function headlineRow({ group, number }: { group: Group; number: number }): string {
  const title = changeTitle(group.changes[0]);
  const shortTitle = title.length > LONGEST_TITLE ? `${title.slice(0, LONGEST_TITLE)}…` : title;
  return `${number}. ${group.isOneOff ? "one-off: " : ""}${viewOf(group).headline}: ${shortTitle}`;
}

/** The decisions of `planDecisions`, after a line that counts them, the one-off changes and the deletions. */
export function renderGroups(groups: readonly Group[], options: TextOptions): string[] {
  const { colors, nouns, seeMore, isFiltered } = options;
  const limits = isFiltered && groups.length === 1 ? IN_FULL : USUAL;
  const [alerts, kinds] = [alertsOf(groups), countKinds(groups)];
  const numbered = groups.map((group, index) => ({ group, number: index + 1 }));
  const oneOffs = numbered.filter(({ group }) => group.isOneOff);
  const count = `${countGroups(groups, nouns)}${alerts.length > 0 ? `, with ${alerts.join(" and ")}` : ""}.`;
  const lines = [
    colors.bold(count) + (kinds && groups.length > 1 ? ` ${kinds}.` : ""),
    ...indented(firstOf(oneOffs, MOST_ONE_OFFS, (each) => colors.yellow(headlineRow(each)))),
    "",
  ];
  // Decisions are cut only from the end, since each relies on the approvals of those before it.
  let [shown, room] = [0, limits.characters];
  for (const { group, number } of numbered) {
    const text = renderGroup(group, number, options, limits);
    room -= text.join("\n").length;
    if (room < 0 && shown > 0) break;
    lines.push(...text);
    shown++;
  }
  // New snapshots are listed last, since a regression can only be in a changed one.
  const rest = numbered.slice(shown).sort((a, b) => Number(a.group.kind === "new") - Number(b.group.kind === "new"));
  if (rest.length === 0) return lines;
  const rows = firstOf(rest, MOST_HEADLINES, headlineRow);
  return [...lines, `${plural(rest.length, "more decision")} not shown. ${seeMore}`, ...indented(rows), ""];
}
