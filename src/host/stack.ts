// Two views of the frame that called a function. V8's raw frame is cheap, but speaks of the transpiled code. Only the
// stack string has original positions, and it is built when it is first read.
import { isBun } from "./runtime";

/** A public function of this library: frames from it inwards are left out. */
export type Boundary = (...args: never[]) => unknown;

export interface UnreadStack {
  stack?: unknown;
}

export interface Frame {
  name: string;
  line: number;
  column: number;
}

const rawFrames = (_error: Error, frames: NodeJS.CallSite[]): NodeJS.CallSite[] => frames;

/** Captures `limit` frames, whatever `Error.stackTraceLimit` says. */
export function captureStack(boundary: Boundary, limit: number, holder: UnreadStack = {}): UnreadStack {
  const before = Error.stackTraceLimit;
  Error.stackTraceLimit = limit;
  Error.captureStackTrace(holder, boundary);
  Error.stackTraceLimit = before;
  return holder;
}

export function captureRawFrames(boundary: Boundary, limit: number): NodeJS.CallSite[] {
  const before = Error.prepareStackTrace;
  Error.prepareStackTrace = rawFrames;
  try {
    const { stack } = captureStack(boundary, limit, isBun ? new Error() : {});
    return Array.isArray(stack) ? stack : [];
  } finally {
    Error.prepareStackTrace = before;
  }
}

const FAR_COLUMN = 9_999_999;

/**
 * Whether a runner's `Error.prepareStackTrace` has a source map for a frame's script. A position that it leaves as it
 * is proves nothing, so it is asked about a column past the end of the line, which any map moves.
 */
export function hookHasMapFor(frame: NodeJS.CallSite): boolean {
  const methods: Record<string, () => unknown> = {};
  for (const name of Object.getOwnPropertyNames(Object.getPrototypeOf(frame))) {
    methods[name] = () => (frame as unknown as Record<string, () => unknown>)[name]?.();
  }
  methods.getColumnNumber = () => FAR_COLUMN;
  methods.toString = () => `${frame.getFileName()}:${frame.getLineNumber()}:${FAR_COLUMN}`;
  try {
    const stack = Error.prepareStackTrace?.(new Error(), [Object.create(methods)]);
    return frameLines({ stack })
      .flatMap(parseFrame)
      .some(({ column }) => column < FAR_COLUMN);
  } catch {
    return false; // A hook that only takes the engine's own frames has told nothing.
  }
}

/** The lines of a stack string that are frames. */
export function frameLines({ stack }: UnreadStack): string[] {
  return typeof stack === "string" ? stack.split("\n").filter((line) => /^\s+at /.test(line)) : [];
}

/** The readings of `at fn (file:1:2)` or `at file:1:2`. There can be several: names and paths hold parentheses too. */
export function parseFrame(text: string): Frame[] {
  const match = /^\s*at (?:async )?(.*):(\d+):(\d+)(\)?)\s*$/.exec(text);
  if (match === null) return [];
  const [, head = "", line, column, parenthesis] = match;
  const names = parenthesis ? [...head.matchAll(/ \(/g)].map(({ index }) => head.slice(index + 2)) : [head];
  return names.map((name) => ({ name, line: Number(line), column: Number(column) }));
}
