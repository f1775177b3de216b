// Two views of the frame that called a function. V8's raw frame is cheap, but speaks of the transpiled code. Only the
// stack string has original positions, and it is built when it is first read.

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
    const { stack } = captureStack(boundary, limit, "Bun" in globalThis ? new Error() : {});
    return Array.isArray(stack) ? stack : [];
  } finally {
    Error.prepareStackTrace = before;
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
