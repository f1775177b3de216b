// The private parts of Playwright Test that the hook uses. They are the same from 1.53 to 1.66.
import type { CallPosition, MemberTypes } from "../report";

export type SnapshotKind = "screenshot" | "snapshot" | "aria";

export interface SnapshotPaths {
  absoluteSnapshotPath: string;
  /** The name under which the expected, actual and diff files go to the test's output folder. */
  relativeOutputPath: string;
}

export type FilePatterns = string | RegExp | Array<string | RegExp>;

export interface Project {
  id: string;
  project: { testDir: string; testMatch: FilePatterns; testIgnore: FilePatterns; ignoreSnapshots?: boolean };
  /** Before 1.59 the setting is kept here. */
  ignoreSnapshots?: boolean;
}

export interface Step {
  /** The place of the call. Later versions have `stack` instead. */
  location?: CallPosition;
  stack?: CallPosition[];
  info?: { annotations?: Array<{ type: string }> };
}

/** Counts the snapshots of a test that have no name, and so gives them their numbers. */
interface SnapshotCounter {
  lastAnonymousSnapshotIndex: number;
}

export interface TestInfo extends CallPosition {
  testId: string;
  titlePath: string[];
  retry: number;
  status: string;
  expectedStatus: string;
  timeout: number;
  outputDir: string;
  snapshotSuffix: string;
  config: { updateSnapshots: string };
  setTimeout(milliseconds: number): void;
  _requireFile: string;
  _hasNonRetriableError: boolean;
  _projectInternal: Project;
  _configInternal: { projects: Project[]; configCLIOverrides: { updateSnapshots?: string } };
  _snapshotNames: SnapshotCounter;
  _ariaSnapshotNames: SnapshotCounter;
  _stepMap: Map<string, Step>;
  _parentStep(): Step | undefined;
  _failWithError(error: Error): void;
  _resolveSnapshotPaths(kind: SnapshotKind, name: unknown, ...rest: unknown[]): SnapshotPaths;
}

export const TEST_INFO: MemberTypes = {
  config: "object",
  outputDir: "string",
  _requireFile: "string",
  _projectInternal: "object",
  _configInternal: "object",
  _snapshotNames: "object",
  _ariaSnapshotNames: "object",
  _stepMap: "object",
  _parentStep: "function",
  _failWithError: "function",
  _resolveSnapshotPaths: "function",
};

export interface TestCase {
  id: string;
  retries: number;
}

export interface MatcherResult {
  pass: boolean;
  message(): string;
  /** For a file, the paths of the baseline and of the copy of the new value. */
  expected?: unknown;
  actual?: unknown;
}

export type Matcher<Result = MatcherResult | Promise<MatcherResult>> = (
  this: { isNot?: boolean },
  ...args: unknown[]
) => Result;

/** The loop behind `toPass` and `expect.poll`. */
export type Poller = (
  tryOnce: () => Promise<{ continuePolling: boolean; result: unknown }>,
  ...limits: unknown[]
) => Promise<{ timedOut: boolean; result?: unknown }>;
