import type { OnProgress, Reporter } from "../base/reporter";
import { visibleLines } from "../failure/visible";
import { elapsed } from "../host/builtins";

/** Prints lines that are already safe: users' text in them has been through `visible`. */
export function print(lines: string | readonly string[]): void {
  if (typeof lines === "string") process.stdout.write(`${lines}\n`);
  else if (lines.length > 0) process.stdout.write(`${lines.join("\n")}\n`);
}

export function printJson(value: unknown): void {
  // JSON allows these raw, but a terminal acts on them.
  const text = JSON.stringify(value, null, 2);
  print(text.replace(/[\x7f-\x9f]/g, (character) => `\\u00${character.charCodeAt(0).toString(16)}`));
}

/** Prints a message on standard error, escaping any users' text in it. */
export function warn(message: string): void {
  process.stderr.write(`tb: ${visibleLines(message).join("\n    ")}\n`);
}

const PROGRESS_AFTER = 700;
const PROGRESS_EVERY = 100;

/** Runs `work` with a progress line, which shows on a terminal if the work takes a while. */
export function withProgress<T>(label: string, work: (onProgress: OnProgress) => T): T {
  let due = elapsed() + PROGRESS_AFTER;
  let shown = false;
  try {
    return work((done, total) => {
      if (!process.stderr.isTTY || elapsed() < due) return;
      [due, shown] = [elapsed() + PROGRESS_EVERY, true];
      process.stderr.write(`\r\x1b[K${label} ${done} of ${total}`);
    });
  } finally {
    if (shown) process.stderr.write("\r\x1b[K");
  }
}

export const reporter: Reporter = { warn, progress: withProgress };
