// The review's loop: draw, wait for a key, act.

import { isForeseen, reasonOf } from "../../base/refusal";
import { distinctWarnings, titleOf } from "../../changes/view";
import { palette } from "../../failure/color";
import { plural, visible } from "../../failure/visible";
import { elapsed } from "../../host/builtins";
import { fromHere } from "../../host/project";
import { type Line, paint, piece, prose } from "./cells";
import { Cursor } from "./cursor";
import { frame } from "./frame";
import { type Action, actionOf, helpPage, keyHints } from "./keys";
import { openDiffTool, openEditor } from "./outside";
import { type Page, patchPage } from "./patch-page";
import type { Choice, Item, Session, Tally } from "./session";
import { Terminal } from "./terminal";

/** From this width on the two texts stand side by side. */
const WIDE = 140;
const PROGRESS_EVERY = 200;
const SLOW = 500;
const PAST = { accept: "Accepted", reject: "Rejected", skip: "Skipped" };
const SCROLLING = ["down", "up", "pageDown", "pageUp", "top", "bottom"] as const;

const patches = (count: number): string => plural(count, "patch", "patches");

function outcomeOf(choice: Choice, items: readonly Item[], { done, refused, replaced, gone }: Tally): Line {
  if (items.length > 1) {
    const rest = [
      refused > 0 && `${refused} refused`,
      replaced > 0 && `${replaced} replaced by a test run and left to read`,
      gone > 0 && `${gone} already gone`,
    ].flatMap((text) => (text ? piece(`; ${text}`, "yellow") : []));
    return [piece(`${PAST[choice]} ${patches(done)}`), ...rest, piece(".")];
  }
  if (replaced > 0) return [piece("A test run has replaced this patch. Nothing was changed: read it again.", "yellow")];
  if (refused > 0) return [piece("It was refused and stays: r rejects it, s skips it.", "yellow")];
  const title = titleOf((items[0] as Item).change);
  return [gone > 0 ? piece(`${title} was already gone.`, "yellow") : piece(`${PAST[choice]} ${title}.`, "dim")];
}

export class Controller {
  private readonly terminal = new Terminal();
  private readonly colors = palette();
  private page: Page | undefined;
  private scroll = 0;
  private height = 1;
  private sideBySide: boolean | undefined;
  private whole = false;
  private allLines = false;
  private showsHelp = false;
  /** The decision on all that remain, until it is confirmed. */
  private asked: Choice | undefined;
  private notice: Line = [];
  private isOver = false;

  private readonly cursor: Cursor;

  constructor(private readonly session: Session) {
    this.cursor = new Cursor(session);
  }

  /** Runs until nothing is open or the user quits. Gives the signal that ended it, if one did. */
  async run(): Promise<NodeJS.Signals | undefined> {
    try {
      await this.terminal.open();
      this.showStatus(`opening ${patches(this.session.items.length)}…`);
      let shown: Item | undefined;
      for (let since = elapsed(); !this.isOver; ) {
        const rows = this.nextFrame();
        // Whoever presses g again because nothing seems to happen does not mean the next group.
        if (shown !== this.cursor.current && elapsed() - since > SLOW) await this.terminal.dropKeys({ keep: true });
        this.terminal.draw(rows);
        shown = this.cursor.current;
        const event = await this.terminal.next();
        since = elapsed();
        if ("signal" in event) return event.signal;
        if ("key" in event) await this.onKey(event.key);
        else this.page = undefined;
      }
      return undefined;
    } finally {
      this.terminal.close();
    }
  }

  private get isSideBySide(): boolean {
    return this.sideBySide ?? this.terminal.size.columns >= WIDE;
  }

  private nextFrame(): string[] {
    const { session, colors, whole, allLines } = this;
    const { columns, rows } = this.terminal.size;
    const group = session.groupOf(this.cursor.current);
    const view = { columns, rows, sideBySide: this.isSideBySide, whole, allLines, colored: colors.enabled };
    this.page ??= this.showsHelp ? helpPage(columns) : patchPage(session.inbox, this.cursor.current, group, view);
    const hints = this.showsHelp
      ? [piece(" Any other key goes back to the patch.", "dim")]
      : keyHints(columns, group.changes.length);
    const notice = this.notice.length > 0 ? prose(this.notice, columns).slice(0, 3) : [];
    const { lines, scroll, height } = frame(
      session,
      this.cursor.position,
      this.page,
      this.asked ? notice : [...notice, hints],
      this.scroll,
      columns,
      rows,
    );
    [this.scroll, this.height] = [scroll, height];
    return lines.map((line) => paint(line, colors));
  }

  private turnPage(): void {
    [this.page, this.scroll] = [undefined, 0];
  }

  private async onKey(key: string): Promise<void> {
    const [action, asked] = [actionOf(key), this.asked];
    [this.notice, this.asked] = [[], undefined];
    try {
      if (asked !== undefined) {
        if (key.toLowerCase() === "y") await this.decide(asked, this.cursor.remaining());
      } else if (this.showsHelp && !SCROLLING.some((each) => each === action)) {
        this.showsHelp = false;
        this.turnPage();
      } else if (action !== undefined) await this.actions[action]();
    } catch (error) {
      if (!isForeseen(error)) throw error;
      this.notice = [piece(visible(reasonOf(error)), "yellow")];
    }
  }

  private readonly actions: Record<Action, () => unknown> = {
    accept: () => this.decide("accept", [this.cursor.current]),
    reject: () => this.decide("reject", [this.cursor.current]),
    skip: () => this.decide("skip", [this.cursor.current]),
    acceptGroup: () => this.decide("accept", this.session.itemsOf(this.session.groupOf(this.cursor.current))),
    rejectGroup: () => this.decide("reject", this.session.itemsOf(this.session.groupOf(this.cursor.current))),
    skipGroup: () => this.decide("skip", this.session.itemsOf(this.session.groupOf(this.cursor.current))),
    acceptAll: () => this.ask("accept"),
    rejectAll: () => this.ask("reject"),
    back: () => this.back(),
    next: () => this.browse(1),
    previous: () => this.browse(-1),
    nextChange: () =>
      this.browse(1, (item) => !this.session.groupOf(this.cursor.current).changes.includes(item.change)),
    down: () => this.scrollBy(1),
    up: () => this.scrollBy(-1),
    pageDown: () => this.scrollBy(Math.max(1, this.height - 1)),
    pageUp: () => this.scrollBy(-Math.max(1, this.height - 1)),
    top: () => this.scrollBy(Number.NEGATIVE_INFINITY),
    bottom: () => this.scrollBy(Number.POSITIVE_INFINITY),
    sideBySide: () => {
      this.sideBySide = !this.isSideBySide;
      this.turnPage();
    },
    whole: () => {
      this.whole = !this.whole;
      this.turnPage();
    },
    allLines: () => {
      this.allLines = !this.allLines;
      this.turnPage();
    },
    help: () => {
      this.showsHelp = true;
      this.turnPage();
    },
    edit: () => this.outside(() => openEditor(this.session.inbox, this.cursor.current.change, this.terminal)),
    diffTool: () => this.outside(() => openDiffTool(this.cursor.current.change, this.terminal)),
    // As the terminal would, it stops the whole job: `npx` too.
    suspend: () =>
      process.platform === "win32" || this.outside(() => this.terminal.lend(() => process.kill(0, "SIGTSTP"))),
    quit: () => {
      this.isOver = true;
    },
  };

  private scrollBy(rows: number): void {
    this.scroll += rows;
  }

  private browse(direction: 1 | -1, wanted?: (item: Item) => boolean): void {
    this.cursor.move(direction, wanted);
    this.turnPage();
    this.leaveIfDecided();
  }

  /** The source and the terminal's size can both be different afterwards. */
  private outside(work: () => Promise<unknown>): Promise<unknown> {
    this.page = undefined;
    return work();
  }

  private ask(choice: Choice): void {
    this.asked = choice;
    const question = `${choice === "accept" ? "Accept" : "Reject"} ${patches(this.cursor.remaining().length)}, all that remain?`;
    this.notice = [piece(question, "yellow", "bold"), piece(" y does, any other key does not.")];
  }

  /** In the last row, until the next frame. */
  private showStatus(text: string): void {
    this.terminal.draw([` ${text}`], this.terminal.size.rows - 1);
  }

  private progress(label: string, isBulk: boolean): (done: number, total: number) => void {
    if (isBulk) this.showStatus(`${label}…`);
    let due = elapsed() + PROGRESS_EVERY;
    return (done, total) => {
      if (elapsed() < due) return;
      this.showStatus(`${label} ${done} of ${total}`);
      due = elapsed() + PROGRESS_EVERY;
    };
  }

  private async decide(choice: Choice, items: readonly Item[]): Promise<void> {
    this.turnPage();
    const tally = this.session.decide(
      choice,
      items,
      this.progress(choice === "skip" ? "skipping" : `${choice}ing`, items.length > 1),
    );
    this.cursor.follow();
    const warnings =
      choice === "accept" ? distinctWarnings(items).map((text) => piece(` ${visible(text)}`, "yellow")) : [];
    this.notice = [...outcomeOf(choice, items, tally), ...warnings];
    if (choice === "skip") this.moveOn();
    else this.leaveIfDecided();
    if (tally.done < items.length) await this.terminal.dropKeys();
  }

  private leaveIfDecided(): void {
    if (!["open", "skipped"].includes(this.cursor.current.status)) this.moveOn();
  }

  private moveOn(): void {
    this.isOver = !this.cursor.move(1, ({ status }) => status === "open");
  }

  private back(): void {
    const undone = this.session.back(this.progress("restoring", false));
    this.cursor.follow();
    this.cursor.current = undone?.restored[0] ?? this.cursor.current;
    const [refused] = undone?.refused ?? [];
    if (undone === undefined) this.notice = [piece("There is no decision to go back on.", "dim")];
    else if (refused === undefined)
      this.notice = [piece(`Took back the decision on ${patches(undone.restored.length)}.`)];
    else {
      const rest =
        undone.restored.length > 0 ? ` Took back the decision on ${patches(undone.restored.length)} elsewhere.` : "";
      this.notice = [piece(visible(`${fromHere(refused.file)} stays as it is: ${refused.reason}.${rest}`), "yellow")];
    }
    this.turnPage();
  }
}
