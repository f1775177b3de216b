// The state of the screen: the page of one change or the list of keys, its layout, and how far it was read.

import type { Group } from "../../changes/groups";
import { palette } from "../../failure/color";
import { type Line, paint, piece, prose } from "./cells";
import { changePage, type Page } from "./change-page";
import type { Cursor } from "./cursor";
import { frame } from "./frame";
import { helpPage, keyHints } from "./keys";
import type { Session } from "./session";
import type { Terminal } from "./terminal";

/** From this width on, the two texts stand side by side. */
const WIDE = 140;

export class Screen {
  readonly shows = { help: false, whole: false, allLines: false };
  /** The group of the last frame. A key decides on this one, even if the groups have changed since. */
  group!: Group;
  /** How many rows of the page fit. */
  height = 1;
  private readonly colors = palette();
  private page: Page | undefined;
  private scroll = 0;
  /** All rows of the page above this one have been on the screen. */
  private readTo = 0;
  private readonly readGroups = new WeakSet<Group>();
  private sideBySide: boolean | undefined;

  constructor(
    private readonly session: Session,
    private readonly cursor: Cursor,
    private readonly terminal: Terminal,
  ) {}

  /** Whether a line of each of the group's shapes, and each of its names, has been on the screen. */
  get isRead(): boolean {
    return this.readGroups.has(this.group);
  }

  /** Whether the page holds all that must be read, so that scrolling is enough to reach it. */
  get listsAll(): boolean {
    return Number.isFinite(this.page?.toRead);
  }

  /** The painted rows. A question takes the place of the keys. */
  nextFrame(notice: Line, isQuestion: boolean): string[] {
    const { session, cursor, colors, shows } = this;
    const { columns, rows } = this.terminal.size;
    if (this.page === undefined) {
      const view = { ...shows, columns, rows, sideBySide: this.isSideBySide, colored: colors.enabled };
      [this.group, this.readTo] = [session.groupOf(cursor.current), 0];
      this.page = shows.help
        ? helpPage(session.inbox, columns)
        : changePage(session.inbox, cursor.current, this.group, view);
    }
    const hints = shows.help
      ? [piece(" Any other key goes back.", "dim")]
      : keyHints(session.inbox, columns, this.group.changes.length);
    const foot = [...(notice.length > 0 ? prose(notice, columns).slice(0, 3) : []), ...(isQuestion ? [] : [hints])];
    const { lines, scroll, height } = frame(session, cursor.position, this.page, foot, this.scroll, { columns, rows });
    [this.scroll, this.height] = [scroll, height];
    if (scroll <= this.readTo) this.readTo = Math.max(this.readTo, scroll + height);
    if (this.readTo >= (this.page.toRead ?? Infinity)) this.readGroups.add(this.group);
    return lines.map((line) => paint(line, colors));
  }

  /** Lays the page out again at the next frame, since the size, the source or the group may be different. */
  refresh(): void {
    this.page = undefined;
  }

  turnPage(): void {
    [this.page, this.scroll] = [undefined, 0];
  }

  scrollBy(rows: number): void {
    this.scroll += rows;
  }

  toggle(what: keyof Screen["shows"] | "sideBySide"): void {
    if (what === "sideBySide") this.sideBySide = !this.isSideBySide;
    else this.shows[what] = !this.shows[what];
    this.turnPage();
  }

  private get isSideBySide(): boolean {
    return this.sideBySide ?? this.terminal.size.columns >= WIDE;
  }
}
