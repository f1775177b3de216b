// A program on a real pseudo-terminal, and the screen that a terminal emulator makes of its output.
import { type IPty, spawn } from "@lydell/node-pty";
import { Terminal as Emulator } from "@xterm/headless";
import { cleanEnv } from "./temp-project";

export const KEYS = {
  enter: "\r",
  escape: "\x1b",
  backspace: "\x7f",
  ctrlC: "\x03",
  up: "\x1b[A",
  down: "\x1b[B",
  right: "\x1b[C",
  left: "\x1b[D",
  pageUp: "\x1b[5~",
  pageDown: "\x1b[6~",
  home: "\x1b[H",
  end: "\x1b[F",
};

export interface TerminalOptions {
  columns?: number;
  rows?: number;
  env?: Record<string, string | undefined>;
}

const PATIENCE = 90_000;

export class Terminal {
  readonly emulator: Emulator;
  /** All that the program wrote, control sequences included. */
  raw = "";
  private readonly pty: IPty;
  private code: number | undefined;
  private onChange = () => {};

  constructor(command: string, args: string[], cwd: string, { columns = 80, rows = 24, env }: TerminalOptions = {}) {
    this.emulator = new Emulator({ cols: columns, rows, scrollback: 10_000, allowProposedApi: true });
    const variables = Object.entries(cleanEnv({ TERM: "xterm-256color", COLORTERM: undefined, ...env }));
    this.pty = spawn(command, args, {
      cwd,
      cols: columns,
      rows,
      env: Object.fromEntries(variables.filter(([, value]) => value !== undefined)),
    });
    this.pty.onData((data) => {
      this.raw += data;
      this.emulator.write(data, () => this.onChange());
    });
    this.pty.onExit(({ exitCode, signal }) =>
      this.emulator.write("", () => {
        this.code = signal ? 128 + signal : exitCode;
        this.onChange();
      }),
    );
  }

  /** The text on the screen; outside a full-screen program also what has scrolled off it. */
  screen() {
    const buffer = this.emulator.buffer.active;
    const lines = Array.from({ length: buffer.length }, (_, row) =>
      buffer.getLine(row).translateToString(false, 0, this.emulator.cols).trimEnd(),
    );
    return lines.join("\n").trimEnd();
  }

  get isFullScreen() {
    return this.emulator.buffer.active.type === "alternate";
  }

  /** Gives the screen once it shows the text. A frame that is still being drawn does not count. */
  async waitFor(wanted: string | RegExp) {
    const shows = () => (typeof wanted === "string" ? this.screen().includes(wanted) : wanted.test(this.screen()));
    await this.until(() => !this.emulator.modes.synchronizedOutputMode && shows(), String(wanted));
    return this.screen();
  }

  /** Types keys, and if `wanted` is given waits for it. */
  async press(keys: string, wanted?: string | RegExp) {
    this.pty.write(keys);
    return wanted === undefined ? this.screen() : this.waitFor(wanted);
  }

  resize(columns: number, rows: number) {
    this.emulator.resize(columns, rows);
    this.pty.resize(columns, rows);
  }

  kill(signal: string) {
    this.pty.kill(signal);
  }

  /** The exit code; after a signal 128 plus its number. */
  async exit() {
    await this.until(() => this.code !== undefined, "the program's end");
    return this.code;
  }

  private until(holds: () => boolean, what: string) {
    return new Promise<void>((resolve, reject) => {
      const fail = (why: string) =>
        reject(new Error(`${why} while waiting for ${what}. The screen:\n${this.screen()}`));
      const timer = setTimeout(() => fail("timed out"), PATIENCE);
      this.onChange = () => {
        if (holds()) resolve();
        else if (this.code !== undefined) fail(`the program ended with ${this.code}`);
        else return;
        clearTimeout(timer);
        this.onChange = () => {};
      };
      this.onChange();
    });
  }

  async [Symbol.asyncDispose]() {
    if (this.code === undefined) this.pty.kill("SIGKILL");
    await this.exit();
    this.emulator.dispose();
  }
}

/**
 * Starts a project's `tb` on a terminal.
 *
 *     await using terminal = tbOnTerminal(project, ["review"]);
 *     await terminal.waitFor("1 of 1");
 *     await terminal.press("a", "Accepted 1 patch");
 *     assert.equal(await terminal.exit(), 0);
 */
export function tbOnTerminal(project: { root: string; bin: string }, args: string[], options?: TerminalOptions) {
  return new Terminal(process.execPath, [project.bin, ...args], project.root, options);
}
