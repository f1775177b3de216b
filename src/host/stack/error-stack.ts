// Each runner takes an error's `message` and `stack` apart in its own way. These forms are printed once and whole.
import { underJest, vitestWorker } from "../run/runner";
import { isDeno } from "../runtime";

const unlikeFrames = (text: string): string => text.replace(/^(\s*at)(?= .*:\d+:\d+)/gm, "$1:");

/** Jest ends a message at the first line that looks like a frame, and repeats one that the stack does not hold. */
export function errorMessage(text: string): string {
  return underJest ? unlikeFrames(text) : text;
}

export function errorStack(header: string, frames: readonly string[]): string {
  // Deno prints the message, and then all of a stack that it did not make but the first line.
  if (isDeno) return [header.split("\n", 1)[0], ...frames].join("\n");
  // Vitest would list the message's place among the frames.
  return [vitestWorker() ? unlikeFrames(header) : header, ...frames].join("\n");
}
