// The private members of Vitest's snapshot state, and how its answers are read. A browser can run this file.
import { padded, unpadded } from "../../inline/runner-literal";
import { type CallPosition, type MemberTypes, positionIn, type RunnerChange, type RunnerMatchResult } from "../report";

/** `match` and `processDomainSnapshot` each get some of these. */
export interface MatchOptions {
  testId: string;
  testName?: string;
  isInline?: boolean;
  inlineSnapshot?: string;
  error?: Error;
  rawSnapshot?: { file: string; content?: string };
  received?: unknown;
  expectedSnapshot?: { data?: string };
  matchResult?: { resolved?: string };
}

export type Match = (options: MatchOptions) => RunnerMatchResult & { expected?: string };

export interface SnapshotEnvironment {
  getHeader(): string;
  readSnapshotFile(file: string): Promise<string | null>;
  processStackTrace?(frame: CallPosition): CallPosition;
}

export interface VitestState {
  testFilePath: string;
  snapshotPath: string;
  environment: SnapshotEnvironment;
  expand?: boolean;
  /** The count of differences for each test, which Vitest shows in its summary. */
  unmatched?: Partial<Map<string, number>>;
  _updateSnapshot: string;
  _snapshotData: Record<string, string | undefined>;
  _inlineSnapshotStacks: CallPosition[];
  _counters: Map<string, number>;
  _testIdToKeys: Map<string, string[]>;
  match: Match;
  processDomainSnapshot?: Match;
  /** Vitest calls this at the start of each try of a test. */
  clearTest(testId: string): void;
  getUncheckedKeys(): string[];
  save(): Promise<{ deleted: boolean; saved: boolean }>;
  pack(): Promise<{ unchecked: number; uncheckedKeys: string[] }>;
}

export const SHAPE: MemberTypes = {
  testFilePath: "string",
  snapshotPath: "string",
  environment: "object",
  _updateSnapshot: "string",
  _snapshotData: "object",
  _inlineSnapshotStacks: "object",
  _counters: "object",
  _testIdToKeys: "object",
  match: "function",
  clearTest: "function",
  getUncheckedKeys: "function",
  save: "function",
  pack: "function",
};

export function snapshotChange(
  state: VitestState,
  options: MatchOptions,
  { key, actual }: RunnerMatchResult,
): RunnerChange {
  const { rawSnapshot, expectedSnapshot, matchResult, received } = options;
  if (rawSnapshot) return { old: rawSnapshot.content ?? null, new: actual, padded: false };
  const old = options.isInline ? (expectedSnapshot?.data ?? options.inlineSnapshot) : state._snapshotData[key];
  const stored = expectedSnapshot ? (matchResult?.resolved ?? String(received)) : padded(actual);
  return { old: old === undefined ? null : unpadded(old), new: unpadded(stored), padded: unpadded(stored) !== stored };
}

/** The position of the inline call that was compared last. Vitest counts its column from 0. */
export function inlinePosition(state: VitestState): CallPosition | undefined {
  const frame = state._inlineSnapshotStacks.at(-1);
  return frame && { file: frame.file, line: frame.line, column: frame.column + 1 };
}

/** In a browser the stack has no source map applied yet. */
export function entryPosition(state: VitestState, stack: string): CallPosition | undefined {
  const position = positionIn(state.testFilePath, stack);
  return position && (state.environment.processStackTrace?.(position) ?? position);
}

/** Undoes a poller's try that differed. Vitest would give the next try a new key, and refuse it another value. */
export function undoPolledTry(state: VitestState, options: MatchOptions, { count }: RunnerMatchResult): void {
  state._counters.set(options.testName ?? "", count - 1);
  state._testIdToKeys.get(options.testId)?.pop();
  if (options.isInline) state._inlineSnapshotStacks.pop();
  uncount(state, options);
}

/** Takes one difference out of Vitest's summary. */
export function uncount({ unmatched }: VitestState, { testId }: MatchOptions): void {
  unmatched?.set?.(testId, (unmatched.get?.(testId) ?? 1) - 1);
}

/** An error whose stack starts in the test, and not in this hook. */
export function errorAt(stack: string | undefined, message: string): Error {
  const frames = (stack ?? "")
    .split("\n")
    .filter((line) => /:\d+:\d+\)?$/.test(line) && !line.includes("vitest-setup."));
  return Object.assign(new Error(message), { stack: [`Error: ${message}`, ...frames].join("\n") });
}

/** The error that Vitest throws for a difference. */
export function mismatchError(state: VitestState, { key, actual, expected }: ReturnType<Match>, stack: string): Error {
  const error = errorAt(stack, `Snapshot \`${key}\` mismatched`);
  return Object.assign(error, { actual, expected, diffOptions: { expand: state.expand } });
}
