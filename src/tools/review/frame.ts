// Lays out the whole screen: the progress, a page that scrolls, and a footer.
import { alertsOf } from "../../changes/group-view";
import { plural } from "../../failure/visible";
import { fit, type Line, piece, rule, spread } from "./cells";
import type { Page } from "./change-page";
import type { Session } from "./session";

function progress(session: Session, position: number, columns: number): Line {
  const { length } = session.items;
  const open = session.count("open");
  const counts = (
    [
      ["accepted", "green"],
      ["rejected", "red"],
      ["skipped", "yellow"],
    ] as const
  ).flatMap(([status, style]) =>
    session.count(status) > 0
      ? piece(`${session.count(status)} ${status === "skipped" ? status : session.inbox.words[status]}  `, style)
      : [],
  );
  const decisions = session.plan().length;
  const left = decisions < open ? `${open} left in ${plural(decisions, "decision")} ` : `${open} left `;
  const place = [piece(" tb review ", "inverse", "bold"), piece(` ${position} of ${length} `, "bold")];
  const room = (right: Line): number => columns - [...place, ...right].reduce((sum, { text }) => sum + text.length, 3);
  const alerts = alertsOf(session.plan()).map((text) => piece(`${text.replace(/ \w+$/, "")}  `, "yellow", "bold"));
  const right = [
    [...counts, ...alerts, piece(left)],
    [...alerts, piece(left)],
    [...counts, piece(left)],
    [...counts, piece(`${open} left `)],
  ].find((each) => room(each) >= 0) ?? [piece(`${open} left `)];
  const cells = Math.min(30, room(right));
  const done = Math.floor((cells * (length - open)) / length);
  const bar = cells < 5 ? [] : [piece(` ${"━".repeat(done)}`, "cyan"), piece("─".repeat(cells - done), "dim")];
  return spread([...place, ...bar], right, columns);
}

export interface ScreenFrame {
  lines: Line[];
  /** The first row of the body that is shown, and how many rows fit. */
  scroll: number;
  height: number;
}

export function frame(
  session: Session,
  position: number,
  page: Page,
  foot: Line[],
  wanted: number,
  { columns, rows }: { columns: number; rows: number },
): ScreenFrame {
  const head = [progress(session, position, columns), ...page.head].slice(0, Math.max(0, rows - foot.length - 2));
  const height = Math.max(1, rows - head.length - foot.length - 1);
  const scroll = Math.max(0, Math.min(wanted, page.body.length - height));
  const body = Array.from({ length: height }, (_, row) => page.body[scroll + row] ?? []);
  const below = page.body.length - scroll - height;
  const unread = below - (page.appendix ?? 0);
  const hidden = [
    ...(scroll > 0 ? [piece(`↑ ${scroll}${below > 0 ? "  " : ""}`, "dim")] : []),
    ...(unread > 0
      ? [piece(`↓ ${plural(unread, "more row")}`, "yellow", "bold")]
      : below > 0
        ? [piece(`↓ ${below}`, "dim")]
        : []),
  ];
  const lines = [...head, ...body, rule([], hidden, columns), ...foot.map((line) => fit(line, columns))];
  return { lines: lines.slice(0, rows), scroll, height };
}
