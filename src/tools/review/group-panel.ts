// What the screen says of the group that a patch is in.

import type { Change } from "../../changes/change";
import { countDistinct, type DistinctLine, MOST_DISTINCT, rowsOf, viewOf } from "../../changes/group-view";
import type { Group } from "../../changes/groups";
import { titleOf } from "../../changes/view";
import { fit, type Line, piece, rule } from "./cells";
import { countedView, type DiffLayout } from "./diff-view";

const MOST_LISTED = 500;

/** The group's distinct changed lines with their counts, as many as fit in `room` rows, and always the first. */
export function linesPanel(group: Group, room: number, layout: DiffLayout): Line[] {
  const { columns } = layout;
  const distinct = group.changes.length > 1 ? viewOf(group).lines : [];
  if (distinct.length === 0) return [];
  const digits = `${distinct[0]?.count}×`.length;
  const limits = {
    context: 0,
    rows: 2000,
    run: Math.min(room, 1000),
    width: Math.max(30, columns - 14),
    longest: 4000,
  };
  const view = (line: DistinctLine): Line[] => countedView(rowsOf(line, limits), line.count, digits, layout);
  const rows: Line[] = [];
  let rest = distinct.length;
  for (const line of distinct.slice(0, MOST_DISTINCT)) {
    const next = view(line);
    if (rows.length > 0 && rows.length + next.length > room) break;
    rows.push(...next);
    rest--;
  }
  const more = piece(`and ${rest} more: ${Number.isFinite(room) ? "c lists them" : "→ shows each patch"}`, "yellow");
  return [
    rule([piece(`${countDistinct(distinct.length)} in the group`, "cyan")], [], columns),
    ...rows,
    ...(rest > 0 ? [fit([piece(` ${" ".repeat(Math.max(3, digits))} ⋮ `, "dim"), more], columns)] : []),
  ];
}

export function membersPanel(others: readonly Change[], columns: number): Line[] {
  if (others.length === 0) return [];
  const titles = others.slice(0, MOST_LISTED).map(titleOf);
  if (others.length > MOST_LISTED) titles.push(`${others.length - MOST_LISTED} more`);
  return [[], ...titles.map((title) => fit([piece(" also in ", "cyan"), piece(title, "dim")], columns))];
}
