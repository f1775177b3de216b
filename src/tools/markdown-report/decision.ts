// One decision in Markdown, in full or as one line.

import {
  countDistinct,
  distinctLineRows,
  type GroupView,
  isCut,
  needsLineList,
  ONE_OFF,
  viewOf,
} from "../../changes/group-view";
import type { Group } from "../../changes/groups";
import { changeTitle, diffsOf, warningsOf } from "../../changes/view";
import { diffRows, type RowLimits } from "../../failure/diff-rows";
import { plural } from "../../failure/visible";
import { codeSpan, diffBlock, diffLine } from "./code";

const LIMITS: RowLimits = { context: 2, rows: 40, run: 20, width: 160, longest: 400 };
const [MOST_PLACES, MOST_NAMES, MOST_LINES] = [5, 30, 10];

function bullets(texts: readonly string[], most: number): string[] {
  const rest = texts.length > most ? [`- and ${texts.length - most} more, not shown`] : [];
  return texts.length === 0 ? [] : [...texts.slice(0, most).map((text) => `- ${codeSpan(text)}`), ...rest, ""];
}

/** Only the headline of an edited group quotes users' values, so only that needs a code span. */
function markdownHeadline(group: Group): string {
  const { headline } = viewOf(group);
  return group.kind === "edited" ? codeSpan(headline) : headline;
}

function distinctLinesMarkdown({ lines, shapes }: GroupView): string[] {
  if (lines.length === 0) return [];
  const shown = lines.slice(0, Math.min(Math.max(shapes, MOST_LINES), 2 * MOST_LINES));
  const otherShapes = shapes > shown.length ? `, ${shapes - shown.length} of them of other shapes` : "";
  const rest = lines.length > shown.length ? ` (${lines.length - shown.length} not shown${otherShapes})` : "";
  const rows = shown.flatMap((line) => [
    `@@ ${plural(line.count, "time")} @@`,
    ...distinctLineRows(line, LIMITS).map(diffLine),
  ]);
  return [`${countDistinct(lines.length)}${rest}:`, "", ...diffBlock(rows)];
}

export function fullDecision(group: Group, number: number): string[] {
  const view = viewOf(group);
  const [first] = group.changes;
  const isSingle = group.changes.length === 1;
  const hasDiff = group.kind === "deleted" ? isSingle : group.kind !== "renamed" && group.kind !== "shifted";
  const edits = view.edits.length > 3 ? [`edits: ${view.edits.join(", ")}`] : [];
  const notes = [...view.notes.filter((note) => note !== ONE_OFF), ...edits, ...warningsOf(first)];
  const diffs = hasDiff ? diffsOf(first).map(({ diff, side }) => ({ side, rows: diffRows(diff, LIMITS) })) : [];
  const isDiffCut = diffs.some(({ rows }) => isCut(rows));
  const repeatsDiff = view.lines.length === 1 && !isDiffCut && view.earlier.length === 0;
  const places = view.names.length === 0 ? bullets(group.changes.map(changeTitle), MOST_PLACES) : [];
  return [
    `#### ${number}. ${markdownHeadline(group)}`,
    "",
    ...notes.flatMap((note) => [`Note: ${codeSpan(note)}`, ""]),
    ...places,
    ...bullets(view.names, MOST_NAMES),
    ...(hasDiff && !isSingle ? ["The first of them:", ""] : []),
    ...diffs.flatMap(({ side, rows }) => [
      ...(side ? [`Against ${codeSpan(side)}:${rows.length === 0 ? " the same." : ""}`, ""] : []),
      ...diffBlock(rows.map(diffLine)),
    ]),
    ...(needsLineList(group, isDiffCut) && !repeatsDiff ? distinctLinesMarkdown(view) : []),
  ];
}

export const shortDecision = (group: Group, number: number): string =>
  `- Decision ${number}: ${markdownHeadline(group)}, at ${codeSpan(changeTitle(group.changes[0]))}`;
