import { Refusal, reasonOf } from "../base/refusal";
import { type PathStep, shortPath } from "./path";
import { type Atom, faulty } from "./tree";

export const DEFAULT_MAX_SIZE: number = 64 * 1024 * 1024;
export const MAX_DEPTH = 1000;

function sizeMessage(path: string, maxSize: number): string {
  return (
    `the value is too large: at ${path} its text passes the maxSize setting of ${maxSize} characters. ` +
    "Snapshot a part of it, redact the bulk, or raise maxSize"
  );
}

export function tooLarge(steps: readonly PathStep[], maxSize: number): Refusal {
  return new Refusal(sizeMessage(shortPath(steps), maxSize));
}

/** A placeholder for a collection whose length alone exceeds the size limit. */
export function tooLong(source: unknown, maxSize: number): Atom {
  return faulty("too-large", source, { describe: (path) => sizeMessage(path, maxSize) });
}

export const isStackOverflow = (error: unknown): boolean => /call stack size exceeded/.test(reasonOf(error));

/** A placeholder for a value that overflowed the stack, as nested instances and Maps can before the depth limit. */
export function outOfStack(source: unknown, cause: unknown): Atom {
  return faulty("too-deep", source, {
    describe: (path) =>
      `the value is too deep: at ${path} reading it used up the call stack. Snapshot a part of it, or redact the rest`,
    cause,
  });
}

export function tooDeep(source: unknown): Atom {
  return faulty("too-deep", source, {
    describe: (path) =>
      `the value is too deep: at ${path} it passes the depth limit of 1,000 levels. Snapshot a part of it, or redact the rest`,
  });
}
