// Each runner parses an error's `message` and `stack` in its own way. This file builds them so that every runner prints
// the message once and in full.
import { underJest, vitestWorker } from "../run/runner";
import { isDeno } from "../runtime";

const disguiseFrames = (text: string): string => text.replace(/^(\s*at)(?= .*:\d+:\d+)/gm, "$1:");

/** Jest cuts a message at the first line that looks like a frame, so such lines are disguised. */
export function errorMessage(text: string): string {
  return underJest ? disguiseFrames(text) : text;
}

export function errorStack(header: string, frames: readonly string[]): string {
  // Deno prints the message and then the stack without its first line, so the stack gets only one line of the header.
  if (isDeno) return [header.split("\n", 1)[0], ...frames].join("\n");
  // Vitest would take a line of the message such as `at file:1:2` for a frame.
  return [vitestWorker() ? disguiseFrames(header) : header, ...frames].join("\n");
}
