// Two views of the frame that called a function. V8's raw frame is cheap, but speaks of the transpiled code. Only the
// stack string has original positions, and it is built when it is first read.
import { path } from "../builtins";
import { underJest } from "../run/runner";
import { isBun } from "../runtime";

/** A public function of this library. A captured stack leaves out its frame and those that it called. */
export type Boundary = (...args: never[]) => unknown;

export type StackHook = (error: Error, frames: NodeJS.CallSite[]) => unknown;

export interface UnreadStack {
  stack?: unknown;
}

export interface ParsedFrame {
  name: string;
  line: number;
  column: number;
}

// The bundles' source maps move their frames to the src folder beside them.
const OWN_FOLDERS = [__dirname, path.join(__dirname, "..", "src")].map((folder) => folder + path.sep);

/** Whether a line of a stack, or a frame's file, is in this library. */
export const isOwnFrame = (text: string): boolean => OWN_FOLDERS.some((folder) => text.includes(folder));

function rawFrames(_error: Error, frames: NodeJS.CallSite[]): NodeJS.CallSite[] {
  return frames;
}

function captureInto(boundary: Boundary, limit: number, holder: UnreadStack): UnreadStack {
  const before = Error.stackTraceLimit;
  // `Reflect.set` does not throw in a hardened environment, where the limit is read-only.
  Reflect.set(Error, "stackTraceLimit", limit);
  Error.captureStackTrace(holder, boundary);
  Reflect.set(Error, "stackTraceLimit", before);
  return holder;
}

// How many extra frames to capture under Bun. Bun drops the frame of every function that ends in a call, which can be
// the boundary or a user's callback. So there the caller is the innermost frame outside all libraries.
const LIBRARY_FRAMES = 24;
const inLibrary = (text: string): boolean => isOwnFrame(text) || /[\\/]node_modules[\\/]/.test(text);

/** Captures `limit` frames, whatever `Error.stackTraceLimit` says. */
export function captureStack(boundary: Boundary, limit: number): UnreadStack {
  if (!isBun) return captureInto(boundary, limit, {});
  const whole = captureInto(captureInto, limit + LIBRARY_FRAMES, {});
  return {
    get stack() {
      const lines = frameLines(whole).filter((line) => !inLibrary(line));
      return lines.slice(0, limit).join("\n");
    },
  };
}

function errorForRawFrames(): ErrorConstructor {
  const isFrozen =
    Object.isFrozen(Error) || Object.getOwnPropertyDescriptor(Error, "prepareStackTrace")?.writable === false;
  // `node --frozen-intrinsics` leaves no way to set a hook, but a new realm has an `Error` of its own.
  if (isFrozen) return process.getBuiltinModule("node:vm").runInNewContext("Error");
  // Node looks for the hook on the global object of the holder's realm. That is slow in Jest's sandbox, so we use the
  // `Error` of the main realm.
  return underJest ? process.getBuiltinModule("node:vm").runInThisContext("Error") : Error;
}

const RawError = errorForRawFrames();
const captureRawStack = RawError === Error ? Error.captureStackTrace : RawError.captureStackTrace;
const rawHolder: UnreadStack = new RawError();

/** This does not call `captureInto`, since each frame between here and the boundary costs the engine time. */
export function captureRawFrames(boundary: Boundary, limit: number): NodeJS.CallSite[] {
  const { prepareStackTrace, stackTraceLimit } = RawError;
  const holder = isBun ? new Error() : rawHolder;
  let isLimited = true;
  try {
    RawError.stackTraceLimit = limit;
  } catch {
    isLimited = false;
  }
  RawError.prepareStackTrace = rawFrames;
  try {
    captureRawStack(holder, boundary);
    const { stack } = holder;
    return Array.isArray(stack) ? stack : [];
  } finally {
    RawError.prepareStackTrace = prepareStackTrace;
    if (isLimited) RawError.stackTraceLimit = stackTraceLimit;
  }
}

/** The current `Error.prepareStackTrace`. A sandbox that has none uses that of the main realm. */
export function currentHook(): StackHook | undefined {
  return Error.prepareStackTrace ?? RawError.prepareStackTrace;
}

/** The caller under Bun. It is indirect if a library lies between, since then the true caller's frame was dropped. */
export function bunCaller(boundary: Boundary): { frame: NodeJS.CallSite | undefined; isIndirect: boolean } {
  const frames = captureRawFrames(captureRawFrames, LIBRARY_FRAMES);
  const outside = frames.findIndex((frame) => {
    const name = frame.getFileName();
    return name && name !== "native" && !inLibrary(name);
  });
  const inside = frames.slice(0, outside).filter((frame) => inLibrary(frame.getFileName() ?? ""));
  const own = inside.findIndex((frame) => frame.getFunctionName() === boundary.name);
  return { frame: frames[outside], isIndirect: own >= 0 && own < inside.length - 1 };
}

/** Formats raw frames with a `prepareStackTrace` hook, as the engine does when a stack is first read. */
export function formatted(hook: StackHook, frames: NodeJS.CallSite[]): UnreadStack {
  return { stack: hook(new Error(), frames) };
}

const FAR_COLUMN = 9_999_999;

/**
 * Whether a runner's `Error.prepareStackTrace` has a source map for a frame's script. A real position may map to
 * itself, so we ask about a column far past the end of the line, which any map would move.
 */
export function hookHasMapFor(hook: StackHook, frame: NodeJS.CallSite): boolean {
  const methods: Record<string, () => unknown> = {};
  for (const name of Object.getOwnPropertyNames(Object.getPrototypeOf(frame))) {
    methods[name] = () => (frame as unknown as Record<string, () => unknown>)[name]?.();
  }
  methods.getColumnNumber = () => FAR_COLUMN;
  methods.toString = () => `${frame.getFileName()}:${frame.getLineNumber()}:${FAR_COLUMN}`;
  try {
    return frameLines(formatted(hook, [Object.create(methods)]))
      .flatMap(parseFrame)
      .some(({ column }) => column < FAR_COLUMN);
  } catch {
    return false; // The hook may throw on a frame that the engine did not make.
  }
}

/** The lines of a stack string that are frames. */
export function frameLines({ stack }: UnreadStack): string[] {
  return typeof stack === "string" ? stack.split("\n").filter((line) => /^\s+at /.test(line)) : [];
}

/**
 * The ways to parse `at fn (file:1:2)` or `at file:1:2`. There can be several, since names and paths can hold
 * parentheses.
 */
export function parseFrame(text: string): ParsedFrame[] {
  const match = /^\s*at (?:async )?(.*):(\d+):(\d+)(\)?)\s*$/.exec(text);
  if (match === null) return [];
  const [, head = "", line, column, parenthesis] = match;
  const names = parenthesis ? [...head.matchAll(/ \(/g)].map(({ index }) => head.slice(index + 2)) : [head];
  return names.map((name) => ({ name, line: Number(line), column: Number(column) }));
}
