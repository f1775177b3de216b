// What the screen says of one patch.

import { viewOf } from "../../changes/group-view";
import type { Group } from "../../changes/groups";
import { diffOf, nameOf, pictureHint, shownStatus, warningsOf, whereChanged } from "../../changes/view";
import { diffRows, type RowLimits } from "../../failure/diff-rows";
import { countLines } from "../../failure/line-diff";
import { visible, visibleLines } from "../../failure/visible";
import { fromHere } from "../../host/project";
import type { Inbox } from "../../inbox/inbox";
import { fit, type Line, piece, prose, rule } from "./cells";
import { diffView } from "./diff-view";
import { findCall, type SourceLine } from "./find-call";
import { linesPanel, membersPanel } from "./group-panel";
import type { Item } from "./session";

export interface View {
  columns: number;
  rows: number;
  sideBySide: boolean;
  /** Every line, changed or not, at its full length. */
  whole: boolean;
  /** All of the group's distinct lines, and not only those that leave room for the patch. */
  allLines: boolean;
  colored: boolean;
}

export interface Page {
  /** Stays in place while the body scrolls. */
  head: Line[];
  body: Line[];
  /** The rows at the body's end that are no part of the patch. */
  appendix?: number;
}

const ALL = Number.POSITIVE_INFINITY;
const CHANGES: RowLimits = { context: 3, rows: 20_000, run: 10_000, width: 240, longest: 20_000 };
const WHOLE: RowLimits = { context: ALL, rows: ALL, run: ALL, width: ALL };
const STATUS_STYLES = { new: "green", changed: "yellow", moved: "cyan", deleted: "red", conflict: "red" } as const;

/** The progress, three rules, a notice and the keys. */
const FRAME_ROWS = 6;

/** The call, and as much before it as there is room for. */
function sourceView(all: readonly SourceLine[], room: number, columns: number): Line[] {
  const filled = all.filter(({ text }) => text !== "");
  const start = filled.findIndex(({ inCall }) => inCall);
  const lines = filled.slice(Math.max(0, Math.min(start, filled.length - room))).slice(0, room);
  const texts = lines.map(({ text }) => text.replace(/^\s+/, (blanks) => blanks.replaceAll("\t", "  ")));
  const indent = Math.min(...texts.map((text) => text.search(/\S/)));
  const digits = Math.max(3, String(lines.at(-1)?.number).length);
  return lines.map(({ number, inCall }, index) => {
    const text = visible((texts[index] as string).slice(indent, indent + 4 * columns));
    const cut = index === lines.length - 1 && lines[index] !== filled.at(-1) ? " …" : "";
    const gutter = piece(` ${String(number).padStart(digits)} │ `, "dim");
    return fit([gutter, ...(inCall ? [piece("› ", "cyan"), piece(text + cut)] : [piece(`  ${text}`, "dim")])], columns);
  });
}

export function patchPage(inbox: Inbox, item: Item, group: Group, view: View): Page {
  const { change } = item;
  const { columns } = view;
  const call = findCall(inbox, change);
  const diff = diffOf(change);
  const status = shownStatus(change);
  const title = [
    piece(status, STATUS_STYLES[status], "bold"),
    piece(` ${visible(fromHere(change.source.file))}:${call.line}`, "bold"),
    piece(` ${nameOf(change)}`),
    piece(item.status === "skipped" ? " (skipped)" : "", "dim"),
  ];
  const members = group.changes;
  const together = [
    piece(viewOf(group).headline, "cyan", "bold"),
    piece(": g accepts them all, G rejects them", "cyan"),
  ];
  const head = [
    ...prose(title, columns).slice(0, 2),
    ...(members.length > 1 ? prose(together, columns).slice(0, 3) : []),
  ];

  const paths = whereChanged(change, diff, 8).trimStart();
  const about: Line[] = [
    ...(item.refusal ? [[piece(`refused: ${visible(item.refusal)}`, "red")]] : []),
    ...(change.description === undefined ? [] : visibleLines(change.description).map((text) => [piece(text)])),
    ...[...warningsOf(change), ...(call.problem ? [visible(call.problem)] : [])].map((text) => [
      piece(`! ${text}`, "yellow"),
    ]),
    ...(paths === "" ? [] : [[piece(paths)]]),
    ...pictureHint(change).map((text) => [piece(text, "cyan")]),
  ].flatMap((line) => prose(line, columns));
  const layout = { columns, sideBySide: view.sideBySide && diff.oldLines.length > 0, carets: !view.colored };
  const shared = linesPanel(group, view.allLines ? ALL : Math.max(2, Math.floor(view.rows / 3)), layout);

  const layOut = (limits: RowLimits): Line[] => diffView(diffRows(diff, limits), layout);
  const leastSource = view.rows < 20 ? 1 : 3;
  const free = view.rows - head.length - about.length - shared.length - FRAME_ROWS;
  let changes = layOut(view.whole ? WHOLE : CHANGES);
  // Less context is a fair price for seeing every change without scrolling.
  for (const context of view.whole || changes.length > 10 * view.rows ? [] : [2, 1]) {
    if (changes.length <= free - leastSource) break;
    const tighter = layOut({ ...CHANGES, context });
    if (tighter.length <= free - leastSource) changes = tighter;
  }
  if (changes.length === 0) changes.push([piece(" The text is the same.", "dim")]);
  const [removed, added] = countLines(diff);
  const counts =
    change.format === "bytes" ? [piece("binary", "dim")] : [piece(`-${removed}`, "red"), piece(` +${added}`, "green")];
  const target = change.storage === "literal" ? "literal" : visible(fromHere(change.file));

  // The diff comes first in the share of the screen; the source gets what that leaves, within reason.
  const room = Math.max(leastSource, Math.min(free - changes.length, Math.floor(view.rows / 4)));
  const source = sourceView(call.lines, room, columns);
  const test = call.titles.length > 0 ? [piece(visible(call.titles.join(" › ")))] : [];
  const others = membersPanel(
    members.filter((each) => each !== change),
    columns,
  );
  const body = [
    ...about,
    ...shared,
    ...(source.length > 0 ? [rule(test, [], columns), ...source] : []),
    rule([piece(target, "dim")], counts, columns),
  ].concat(changes, others);
  return { head, body, appendix: others.length };
}
