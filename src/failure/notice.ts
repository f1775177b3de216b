import { visible } from "./visible";

/** Prints a warning to stderr, for something that the user should know although the assertion passes. */
export function notice(message: string): void {
  process.stderr.write(`test-better: ${visible(message)}\n`);
}
