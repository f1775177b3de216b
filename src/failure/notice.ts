import { visible } from "./visible";

/** Says what no failure will, since the assertion passes. */
export function notice(message: string): void {
  process.stderr.write(`test-better: ${visible(message)}\n`);
}
