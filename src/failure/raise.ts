// Makes a `TestError` whose location and stack start at the user's call.

import { Refusal } from "../base/refusal";
import { displayPath } from "../host/project";
import { CallSite } from "../host/stack/call-site";
import { type Boundary, captureStack, frameLines, isOwnFrame, type UnreadStack } from "../host/stack/frames";
import type { Failure, Location } from "./failure";
import { TestError } from "./test-error";

const FRAMES = 10;

export function locationOf({ position }: CallSite): Location | undefined {
  return position && { file: displayPath(position.file), line: position.line, column: position.column };
}

/** The place and stack of a call, kept for a failure that comes after the call has returned. */
export interface CallOrigin {
  site: CallSite;
  stack: UnreadStack;
}

/** `boundary` is the public function that is running. `site` is where to point, if not at that function's call. */
export function captureOrigin(boundary: Boundary, site = new CallSite(boundary)): CallOrigin {
  return { site, stack: captureStack(boundary, FRAMES) };
}

export function failureFrom({ site, stack }: CallOrigin, failure: Failure): TestError {
  // Removes our own frames further out too, such as those between `context` and its callback.
  const frames = frameLines(stack).filter((line) => !isOwnFrame(line));
  return new TestError({ location: locationOf(site), ...failure }, frames);
}

export function failureAt(boundary: Boundary, failure: Failure, site?: CallSite): TestError {
  return failureFrom(captureOrigin(boundary, site), failure);
}

/** The error for a public function that was called wrongly. */
export function misuse(boundary: Boundary, summary: string): TestError {
  return failureAt(boundary, { kind: "usage", summary });
}

/** Turns a `Refusal` into a `TestError` at the user's call. Any other error is returned unchanged. */
export function asTestError(error: unknown, boundary: Boundary, site?: CallSite): unknown {
  if (!(error instanceof Refusal)) return error;
  return failureAt(boundary, { kind: "usage", summary: error.message, cause: error.cause }, site);
}

/** Wraps a function so that a `Refusal` from it becomes a `TestError` at the user's call. */
export function guarded<Args extends unknown[], Result>(work: (...args: Args) => Result): (...args: Args) => Result {
  return function boundary(...args) {
    try {
      return work(...args);
    } catch (error) {
      throw asTestError(error, boundary);
    }
  };
}
