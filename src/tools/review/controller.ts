// The review's loop: draw, wait for a key, act.

import { isForeseen, Refusal, reasonOf } from "../../base/refusal";
import type { OnProgress } from "../../base/reporter";
import { comparePicturesInBackground, uncomparedPictures } from "../../changes/pictures";
import { plural, visible } from "../../failure/visible";
import { elapsed } from "../../host/builtins";
import type { Decision } from "../../inbox/inbox";
import { type Line, piece } from "./cells";
import { Cursor } from "./cursor";
import { type Action, actionOf } from "./keys";
import { decisionNotice, openingNotice, questionOnAll, questionOnUnread, undoNotice } from "./notices";
import { openDiffTool, openEditor } from "./outside";
import { Screen } from "./screen";
import { type Choice, type Item, isUndecided, type Session } from "./session";
import { Terminal } from "./terminal";

const PROGRESS_EVERY = 200;
const SLOW = 500;
const SCROLLING = new Set<Action | undefined>(["down", "up", "pageDown", "pageUp", "top", "bottom"]);

/** Up to this many pictures are compared before the first screen. More are grouped while the review goes on. */
const MOST_AWAITED = 50;

/** `browser`: the user wants to go on in the page. */
export type ReviewEnding = NodeJS.Signals | "browser" | undefined;

export class Controller {
  private readonly terminal = new Terminal();
  private readonly cursor: Cursor;
  private readonly screen: Screen;
  /** The decision that waits for a `y`. */
  private asked: (() => Promise<void>) | undefined;
  private notice: Line = [];
  private isOver = false;
  private ending: ReviewEnding;

  constructor(private readonly session: Session) {
    this.cursor = new Cursor(session);
    this.screen = new Screen(session, this.cursor, this.terminal);
  }

  /** Runs until nothing is open or the user leaves. */
  async run(): Promise<ReviewEnding> {
    const { terminal, cursor, screen } = this;
    const stop = new AbortController();
    try {
      await terminal.open();
      this.showStatus(`opening ${plural(this.session.items.length, ...this.session.inbox.nouns)}…`);
      await this.groupPictures(stop.signal);
      cursor.start();
      this.notice = openingNotice(this.session);
      let shown: Item | undefined;
      for (let since = elapsed(); !this.isOver; ) {
        const rows = screen.nextFrame(this.notice, this.asked !== undefined);
        // After a slow step, keys typed meanwhile are dropped: a second g from an impatient user is not meant for the
        // next group.
        if (shown !== cursor.current && elapsed() - since > SLOW) await terminal.dropKeys({ keep: true });
        terminal.draw(rows);
        shown = cursor.current;
        const event = await terminal.next();
        since = elapsed();
        if ("signal" in event) return event.signal;
        if ("key" in event) await this.onKey(event.key);
        else screen.refresh();
      }
      return this.ending;
    } finally {
      stop.abort();
      terminal.close();
    }
  }

  private async groupPictures(signal: AbortSignal): Promise<void> {
    const pictures = uncomparedPictures(this.session.items.map(({ change }) => change));
    if (pictures.length === 0) return;
    const isAwaited = pictures.length <= MOST_AWAITED;
    const onProgress = isAwaited ? this.progress("comparing pictures") : undefined;
    const grouped = comparePicturesInBackground(pictures, { signal, onProgress }).then(() => {
      this.session.regroup();
      this.cursor.follow();
      this.terminal.askForRedraw();
    });
    if (isAwaited) await grouped.then(() => this.terminal.dropKeys());
  }

  private async onKey(key: string): Promise<void> {
    const [action, asked] = [actionOf(key), this.asked];
    [this.notice, this.asked] = [[], undefined];
    try {
      if (asked && key.toLowerCase() === "y") await asked();
      else if (asked && action !== "allLines" && !SCROLLING.has(action)) return;
      else if (this.screen.shows.help && !SCROLLING.has(action)) this.screen.toggle("help");
      else if (action !== undefined) await this.actions[action]();
    } catch (error) {
      if (!isForeseen(error)) throw error;
      this.notice = [piece(visible(reasonOf(error)), "yellow")];
    }
  }

  private readonly actions: Record<Action, () => unknown> = {
    accept: () => this.decide("accept", [this.cursor.current], this.screen.isRead),
    reject: () => this.decide("reject", [this.cursor.current]),
    skip: () => this.decide("skip", [this.cursor.current]),
    acceptGroup: () => this.acceptGroup(),
    rejectGroup: () => this.decide("reject", this.session.itemsOf(this.screen.group)),
    skipGroup: () => this.decide("skip", this.session.itemsOf(this.screen.group)),
    acceptAll: () => this.askOnAll("accept"),
    rejectAll: () => this.askOnAll("reject"),
    back: () => this.back(),
    next: () => this.browse(1),
    previous: () => this.browse(-1),
    nextGroup: () => {
      const members = new Set(this.session.itemsOf(this.screen.group));
      this.browse(1, (item) => !members.has(item));
    },
    down: () => this.screen.scrollBy(1),
    up: () => this.screen.scrollBy(-1),
    pageDown: () => this.screen.scrollBy(Math.max(1, this.screen.height - 1)),
    pageUp: () => this.screen.scrollBy(-Math.max(1, this.screen.height - 1)),
    top: () => this.screen.scrollBy(Number.NEGATIVE_INFINITY),
    bottom: () => this.screen.scrollBy(Number.POSITIVE_INFINITY),
    sideBySide: () => this.screen.toggle("sideBySide"),
    whole: () => this.screen.toggle("whole"),
    allLines: () => this.screen.toggle("allLines"),
    help: () => this.screen.toggle("help"),
    edit: () => this.outside(() => openEditor(this.session.inbox, this.cursor.current.change, this.terminal)),
    diffTool: () => this.outside(() => openDiffTool(this.cursor.current.change, this.terminal)),
    // Like the terminal's own Ctrl-Z, this stops the whole job, `npx` included.
    suspend: () =>
      process.platform === "win32" || this.outside(() => this.terminal.lend(() => process.kill(0, "SIGTSTP"))),
    browser: () => this.leave("browser"),
    quit: () => this.leave(undefined),
  };

  private leave(ending: ReviewEnding): void {
    [this.isOver, this.ending] = [true, ending];
  }

  private browse(direction: 1 | -1, wanted?: (item: Item) => boolean): void {
    this.cursor.move(direction, wanted);
    this.screen.turnPage();
    if (!isUndecided(this.cursor.current)) this.moveOn();
  }

  /**
   * Runs an outside program. The page is rebuilt afterwards, since the source and the terminal's size may have changed.
   */
  private outside(work: () => Promise<unknown>): Promise<unknown> {
    this.screen.refresh();
    return work();
  }

  private checkWritable(): void {
    if (this.session.inbox.readOnly) throw new Refusal(this.session.inbox.readOnly);
  }

  private async acceptGroup(): Promise<void> {
    const { session, screen } = this;
    const items = session.itemsOf(screen.group);
    this.checkWritable();
    if (screen.isRead) return this.decide("accept", items);
    this.asked = () => this.decide("accept", items, false);
    this.notice = questionOnUnread(session.inbox, screen.group, screen.listsAll);
  }

  private askOnAll(decision: Decision): void {
    const items = this.cursor.remaining();
    this.checkWritable();
    this.asked = () => this.decide(decision, items);
    this.notice = questionOnAll(this.session, decision, items.length);
  }

  /** Shows a text in the last row until the next frame. */
  private showStatus(text: string): void {
    this.terminal.draw([` ${text}`], this.terminal.size.rows - 1);
  }

  private progress(label: string): OnProgress {
    let due = elapsed() + PROGRESS_EVERY;
    return (done, total) => {
      if (elapsed() < due) return;
      this.showStatus(`${label} ${done} of ${total}`);
      due = elapsed() + PROGRESS_EVERY;
    };
  }

  private async decide(choice: Choice, items: readonly Item[], wasRead = true): Promise<void> {
    const { session, cursor } = this;
    if (choice !== "skip") this.checkWritable();
    const label = choice !== "skip" && session.inbox.hasCommands ? `${choice}ing` : "working";
    if (items.length > 1) this.showStatus(`${label}…`);
    this.screen.turnPage();
    const tally = session.decide(choice, items, this.progress(label), wasRead);
    cursor.follow();
    this.notice = decisionNotice(session.inbox, choice, items, tally);
    if (choice === "skip" || !isUndecided(cursor.current)) this.moveOn();
    if (tally.done < items.length) await this.terminal.dropKeys();
  }

  private moveOn(): void {
    this.isOver = !this.cursor.move(1, ({ status }) => status === "open");
  }

  private back(): void {
    const undone = this.session.back(this.progress("restoring"));
    this.cursor.returnTo(undone?.restored ?? []);
    this.notice = undoNotice(this.session.inbox, undone);
    this.screen.turnPage();
  }
}
