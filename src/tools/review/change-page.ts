// Builds the screen's page for one change and its group.

import type { Change } from "../../changes/change";
import { ONE_OFF, viewOf } from "../../changes/group-view";
import type { Group } from "../../changes/groups";
import { isPicture } from "../../changes/pictures";
import { changeName, diffsOf, type ShownDiff, shownStatus, warningsOf, whereChanged } from "../../changes/view";
import { diffRows, type RowLimits } from "../../failure/diff-rows";
import { countLines } from "../../failure/line-diff";
import { visible, visibleLines } from "../../failure/visible";
import { tbHint } from "../../host/package-manager";
import { fromHere } from "../../host/project";
import type { Inbox } from "../../inbox/inbox";
import { type Line, piece, prose, rule } from "./cells";
import { type DiffLayout, diffView } from "./diff-view";
import { type FoundCall, findCall } from "./find-call";
import { linesPanel, membersPanel, NO_PANEL, namesPanel } from "./group-panel";
import type { Item } from "./session";
import { sourceView } from "./source-view";

export interface PageOptions {
  columns: number;
  rows: number;
  sideBySide: boolean;
  /** Whether to show every line, changed or not. */
  whole: boolean;
  /** Whether to show all of the group's distinct lines and names, and not only those that fit on the screen. */
  allLines: boolean;
  colored: boolean;
}

export interface Page {
  /** Stays in place while the body scrolls. */
  head: Line[];
  body: Line[];
  /** How many rows at the body's end only list the group's other members. */
  appendix?: number;
  /**
   * How many rows of the body must be read to see a line of each shape, and every name. Infinite if the page leaves
   * some out.
   */
  toRead?: number;
}

const ALL = Number.POSITIVE_INFINITY;
const CHANGES: RowLimits = { context: 3, rows: 20_000, run: 10_000, width: 240, longest: 20_000 };
/** Wrapping a longer line would take more memory than anyone could scroll through. */
const WHOLE: RowLimits = { context: ALL, rows: ALL, run: ALL, width: 1_000_000 };
const STATUS_STYLES = { new: "green", changed: "yellow", moved: "cyan", deleted: "red", conflict: "red" } as const;

/** The rows that the frame takes: the progress, the last rule, a notice and the keys. */
const FRAME_ROWS = 4;

function pageHead({ words, readOnly }: Inbox, item: Item, group: Group, line: number, columns: number): Line[] {
  const { change } = item;
  const status = shownStatus(change);
  const title = [
    piece(status, STATUS_STYLES[status], "bold"),
    piece(` ${visible(fromHere(change.source.file))}:${line}`, "bold"),
    piece(` ${changeName(change)}`),
    piece(item.status === "skipped" && !readOnly ? " (skipped)" : "", "dim"),
  ];
  const isShared = group.changes.length > 1;
  const headline = [
    piece(group.isOneOff ? "one-off: " : "", "yellow", "bold"),
    piece(viewOf(group).headline, group.kind === "deleted" ? "red" : "cyan", "bold"),
    piece(isShared && !readOnly ? `: g to ${words.accept}, G to ${words.reject}` : "", "cyan"),
  ];
  const saysMore = isShared || group.kind === "edited" || group.kind === "shifted";
  return [...prose(title, columns).slice(0, 2), ...(saysMore ? prose(headline, columns).slice(0, 3) : [])];
}

function remarkLines(inbox: Inbox, item: Item, group: Group, call: FoundCall, diffs: readonly ShownDiff[]): Line[] {
  const { change, refusal } = item;
  const paths = diffs.length === 1 ? whereChanged(change, (diffs[0] as ShownDiff).diff, 8).trimStart() : "";
  const page = tbHint(`${inbox.commandFor("review")} --web`);
  const notes = viewOf(group).notes.map((note) =>
    note === ONE_OFF ? piece(note.replace("one-off: ", ""), "yellow") : piece(note, "dim"),
  );
  return [
    ...(refusal ? [piece(`refused: ${visible(refusal)}`, "red")] : []),
    ...notes,
    ...(change.description === undefined ? [] : visibleLines(change.description).map((text) => piece(text))),
    ...[...warningsOf(change), ...(call.problem ? [visible(call.problem)] : [])].map((text) =>
      piece(`! ${text}`, "yellow"),
    ),
    ...(paths.startsWith("at ") ? [piece(paths)] : []),
    ...(isPicture(change) ? [piece(`o shows the picture in the browser, as ${page} does`, "cyan")] : []),
  ].map((each) => [each]);
}

/** Each diff under a rule that names the file, or the side of a merge conflict. */
function diffSections(change: Change, diffs: readonly ShownDiff[], limits: RowLimits, layout: DiffLayout): Line[] {
  const target = change.storage === "literal" ? "literal" : visible(fromHere(change.file));
  return diffs.flatMap(({ diff, side }) => {
    const [removed, added] = countLines(diff);
    const counts =
      change.format === "bytes"
        ? [piece("binary", "dim")]
        : [piece(`-${removed}`, "red"), piece(` +${added}`, "green")];
    const sideBySide = layout.sideBySide && diff.oldLines.length > 0 && diff.newLines.length > 0;
    const rows = diffView(diffRows(diff, limits), { ...layout, sideBySide });
    const title = side === undefined ? piece(target, "dim") : piece(`against ${side}`, "yellow");
    return [rule([title], counts, layout.columns)].concat(
      rows.length > 0 ? rows : [[piece(" The text is the same.", "dim")]],
    );
  });
}

export function changePage(inbox: Inbox, item: Item, group: Group, view: PageOptions): Page {
  const { change } = item;
  const { columns } = view;
  const [call, diffs, shown] = [findCall(inbox, change), diffsOf(change), viewOf(group)];
  const head = pageHead(inbox, item, group, call.line, columns);
  const remarks = remarkLines(inbox, item, group, call, diffs).flatMap((line) => prose(line, columns));
  const layout = { columns, sideBySide: view.sideBySide, carets: !view.colored };
  const leastSource = call.lines.length === 0 ? 0 : view.rows < 20 ? 2 : 4;
  let free = view.rows - FRAME_ROWS - head.length - remarks.length;

  const roomIn = (most: number) =>
    view.allLines ? { most: ALL, usual: ALL } : { most, usual: Math.min(most - 2, view.rows / 3) };
  const namesTitle = group.kind === "deleted" ? "deleted" : "old name → new name";
  const names =
    shown.names.length > 0
      ? namesPanel(shown, namesTitle, roomIn(shown.lines.length > 0 ? free / 2 : free), columns)
      : NO_PANEL;
  free -= names.rows.length;

  // Reduces the context if that makes every changed line fit without scrolling.
  const fitted = (room: number): Line[] => {
    const usual = diffSections(change, diffs, view.whole ? WHOLE : CHANGES, layout);
    for (const context of view.whole || usual.length <= room || usual.length > 10 * view.rows ? [] : [2, 1]) {
      const tighter = diffSections(change, diffs, { ...CHANGES, context }, layout);
      if (tighter.length <= room) return tighter;
    }
    return usual;
  };
  const isShared = group.changes.length > 1;
  const list = linesPanel(shown, isShared ? "in the group" : "to read", roomIn(free), layout);
  // A single snapshot with no approved edits needs no list if its diff fits on the screen, or is no longer than
  // the list.
  const alone = isShared || shown.earlier.length > 0 ? undefined : fitted(free - leastSource);
  const needsNoList =
    alone && (alone.length <= Math.max(free - leastSource, list.rows.length) || (view.whole && !view.allLines));
  const lines = needsNoList ? NO_PANEL : list;
  free -= lines.rows.length;
  const diff = alone ?? fitted(free - leastSource);

  // The source gets the rows that the diff leaves free, up to a quarter of the screen.
  const source = sourceView(
    call.lines,
    Math.max(leastSource - 1, Math.min(free - diff.length - 1, Math.floor(view.rows / 4))),
    columns,
  );
  const test = call.titles.length > 0 ? [piece(visible(call.titles.join(" › ")))] : [];
  const others = membersPanel(shown.names.length > 0 ? [] : group.changes.filter((each) => each !== change), columns);
  const top = remarks.concat(names.rows, lines.rows, source.length > 0 ? [rule(test, [], columns), ...source] : []);
  // A rewrite has no list of lines, so its diff is what must be read.
  const isDiffToRead = group.edits.length > 0 && (needsNoList || shown.lines.length === 0);
  const toRead = Math.max(remarks.length + names.toRead + lines.toRead, isDiffToRead ? top.length + diff.length : 0);
  return { head, body: top.concat(diff, others), appendix: others.length, toRead };
}
