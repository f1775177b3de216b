import { underJest } from "./libraries";
import { isDeno } from "./runtime";

/** An error's `stack`, in the form from which this runner prints the message once and whole. */
export function errorStack(header: string, frames: readonly string[]): string {
  // Deno prints the message, and then all of a stack that it did not make but the first line.
  if (isDeno) return [header.split("\n", 1)[0], ...frames].join("\n");
  // Jest ends the message at the first line that looks like a frame, and Vitest lists that line among the frames.
  const parsesMessage = underJest() || "__vitest_worker__" in globalThis;
  return [parsesMessage ? header.replace(/^(\s*at)(?= .*:\d+:\d+)/gm, "$1:") : header, ...frames].join("\n");
}
