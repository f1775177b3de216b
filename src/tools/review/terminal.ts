// The terminal in full-screen mode: frames out, keys in, and everything put back afterwards.
import type { Interface, Key } from "node:readline";
import { timers } from "../../host/builtins";

export type TerminalEvent = { key: string } | { signal: NodeJS.Signals } | { redraw: true };

// Switches to the alternate screen, hides the cursor, turns line wrapping off, and has pasted text marked.
const ENTER = "\x1b[?1049h\x1b[?25l\x1b[?7l\x1b[?2004h";
const LEAVE = "\x1b[?2004l\x1b[?7h\x1b[?25h\x1b[?1049l";

/** An arrow key starts with Esc, which alone rejects. Its other bytes get this many milliseconds to follow. */
const ESCAPE_WAIT = 150;

function keyName({ name, ctrl, meta, sequence = "" }: Key): string {
  if (/^[!-~]$/.test(sequence)) return sequence;
  if (sequence === "\x1b") return "escape";
  return `${ctrl ? "ctrl-" : ""}${meta ? "alt-" : ""}${name}`;
}

export class Terminal {
  private events: TerminalEvent[] = [];
  private wake: (() => void) | undefined;
  private isFullScreen = false;
  private isPasting = false;
  /** True while another program has the terminal. Ctrl-C is then meant for that program. */
  private isLent = false;
  private readonly listeners: Array<[NodeJS.EventEmitter, string, (...args: never[]) => void]> = [
    [process.stdin, "keypress", (_text: string, key: Key) => this.onKey(keyName(key))],
    [process.stdin, "end", () => this.push({ signal: "SIGHUP" })],
    [process.stdin, "error", () => this.push({ signal: "SIGHUP" })],
    [process.stdout, "resize", () => this.push({ redraw: true })],
    [process, "SIGINT", () => this.isLent || this.push({ signal: "SIGINT" })],
    [process, "SIGTERM", () => this.push({ signal: "SIGTERM" })],
    [process, "SIGHUP", () => this.push({ signal: "SIGHUP" })],
  ];

  get size(): { columns: number; rows: number } {
    return { columns: process.stdout.columns || 80, rows: process.stdout.rows || 24 };
  }

  async open(): Promise<void> {
    const timing = { escapeCodeTimeout: ESCAPE_WAIT } as unknown as Interface;
    process.getBuiltinModule("node:readline").emitKeypressEvents(process.stdin, timing);
    for (const [emitter, name, listener] of this.listeners) emitter.on(name, listener as () => void);
    await this.enter();
  }

  close(): void {
    this.leave();
    for (const [emitter, name, listener] of this.listeners) emitter.off(name, listener as () => void);
  }

  /** Restores the normal screen while `work` runs. */
  async lend<T>(work: () => T | Promise<T>): Promise<T> {
    this.leave();
    this.isLent = true;
    try {
      return await work();
    } finally {
      await this.enter();
      this.isLent = false;
      // A suspended process gets no signal when the terminal is resized, so send one now.
      if (process.platform !== "win32") process.kill(process.pid, "SIGWINCH");
    }
  }

  /** While the terminal is lent: lets the user read what a program has printed. */
  async pause(prompt: string): Promise<void> {
    await this.listen();
    process.stdout.write(`\n${prompt}`);
    let event = await this.next();
    while ("redraw" in event) event = await this.next();
    if ("signal" in event) this.push(event);
    process.stdout.write("\r\x1b[K");
  }

  askForRedraw(): void {
    this.push({ redraw: true });
  }

  async next(): Promise<TerminalEvent> {
    if (this.events.length === 0) {
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
    }
    return this.events.shift() as TerminalEvent;
  }

  /**
   * Drops keys that were typed before the user could read the screen. With `keep`, keys that are already queued stay.
   */
  async dropKeys({ keep = false } = {}): Promise<void> {
    const spared = keep ? this.events.length : 0;
    // Between two immediates, the event loop reads the pending input.
    for (let turn = 0; turn < 2; turn++) await new Promise((resolve) => timers.setImmediate(resolve));
    this.events = this.events.filter((event, index) => index < spared || !("key" in event));
  }

  /** Each row is already painted, and no wider than the screen. */
  draw(rows: readonly string[], first = 0): void {
    const text = rows.map((row, index) => `\x1b[${first + index + 1};1H\x1b[2K${row}`).join("");
    // Terminals that know this mode show the frame at once, without flicker.
    process.stdout.write(`\x1b[?2026h${text}\x1b[?2026l`);
  }

  private async listen(): Promise<void> {
    process.stdin.setRawMode(true).resume();
    await this.dropKeys();
  }

  private async enter(): Promise<void> {
    await this.listen();
    this.isFullScreen = true;
    process.stdout.write(ENTER);
  }

  private leave(): void {
    if (this.isFullScreen) process.stdout.write(LEAVE);
    this.isFullScreen = false;
    process.stdin.setRawMode(false).pause();
  }

  private onKey(key: string): void {
    if (key === "ctrl-c") this.push({ signal: "SIGINT" });
    else if (key.startsWith("paste-")) this.isPasting = key === "paste-start";
    else if (!this.isPasting) this.push({ key });
  }

  private push(event: TerminalEvent): void {
    this.events.push(event);
    this.wake?.();
  }
}
