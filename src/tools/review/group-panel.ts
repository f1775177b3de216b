// The panels about a whole group: its renamed or deleted snapshots, its distinct lines, and its other members.

import type { Change } from "../../changes/change";
import { countDistinct, distinctLineRows, type GroupView, MOST_DISTINCT } from "../../changes/group-view";
import { changeTitle } from "../../changes/view";
import { fit, type Line, piece, prose, rule } from "./cells";
import { countedView, type DiffLayout } from "./diff-view";

const MOST_LISTED = 500;

export interface Panel {
  rows: Line[];
  /** How many of the rows must have been on the screen before the group is accepted. Infinite if some are left out. */
  toRead: number;
}

export interface PanelRoom {
  /**
   * `most` rows are available for what must be read. Further lines of known shapes are added only up to `usual` rows.
   */
  most: number;
  usual: number;
}

export const NO_PANEL: Panel = { rows: [], toRead: 0 };

function leftOut(text: string, { most }: PanelRoom, indent: number, columns: number): Line {
  const wayOut = Number.isFinite(most) ? "c lists them" : "→ shows each snapshot";
  return fit([piece(` ${" ".repeat(indent)}⋮ `, "dim"), piece(`${text}: ${wayOut}`, "yellow")], columns);
}

/** Both names of each renamed snapshot, or the name of each deleted one. */
export function namesPanel({ names }: GroupView, title: string, room: PanelRoom, columns: number): Panel {
  const rows = [rule([piece(title, "cyan")], [], columns)];
  for (const [index, name] of names.entries()) {
    const next = prose([piece(name)], columns);
    if (index > 0 && rows.length + next.length + Number(index < names.length - 1) > room.most) {
      return { rows: [...rows, leftOut(`and ${names.length - index} more`, room, 0, columns)], toRead: Infinity };
    }
    rows.push(...next);
  }
  return { rows, toRead: rows.length };
}

/** The distinct changed lines with their counts: one of each shape, and then as many others as there is room for. */
export function linesPanel({ lines, shapes }: GroupView, title: string, room: PanelRoom, layout: DiffLayout): Panel {
  if (lines.length === 0) return NO_PANEL;
  const { columns } = layout;
  const listed = lines.slice(0, MOST_DISTINCT);
  const digits = Math.max(3, ...listed.map(({ count }) => `${count}×`.length));
  const run = Math.min(Math.max(2, room.most - 2), 1000);
  const limits = { context: 0, rows: 2000, run, width: Math.max(30, columns - 14), longest: 4000 };
  const rows = [rule([piece(`${countDistinct(lines.length)} ${title}`, "cyan")], [], columns)];
  let [shown, toRead] = [0, 0];
  for (const line of listed) {
    const diff = distinctLineRows(line, limits);
    const next = countedView(diff, line.count, digits, layout);
    const isNewShape = shown < shapes;
    const needed = rows.length + next.length + Number(shown < lines.length - 1);
    if (shown > 0 && needed > (isNewShape ? room.most : room.usual + 2)) break;
    for (const row of next) rows.push(row);
    if (isNewShape) toRead = diff.some(({ kind }) => kind === "gap") ? Infinity : Math.max(toRead, rows.length);
    shown++;
  }
  if (shown === lines.length) return { rows, toRead };
  const others = shown < shapes ? `, ${shapes - shown} of another shape` : "";
  rows.push(leftOut(`and ${lines.length - shown} more${others}`, room, digits + 1, columns));
  return { rows, toRead: shown < shapes ? Infinity : toRead };
}

export function membersPanel(others: readonly Change[], columns: number): Line[] {
  if (others.length === 0) return [];
  const titles = others.slice(0, MOST_LISTED).map(changeTitle);
  if (others.length > MOST_LISTED) titles.push(`${others.length - MOST_LISTED} more`);
  return [[], ...titles.map((title) => fit([piece(" also in ", "cyan"), piece(title, "dim")], columns))];
}
