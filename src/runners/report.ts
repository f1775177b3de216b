// What a hook has seen in one test file, as plain data: in Vitest it travels from a worker or a browser page.
import type { Dialect } from "../formats/dialect";
import { type HookedTest, hookedTest } from "../host/run/runner";
import type { LiteralLayout } from "../inline/runner-form";
import type { RunnerName } from "../pending/patch";

/**
 * What a snapshot that differs does to its test. Under `collect` it passes once its patch is saved. Under `check` the
 * test goes on and then fails. Under `record` it fails as it would without the hook, and its patch is saved too.
 */
export type HookMode = "collect" | "check" | "record";

/** Lines and columns count from 1. */
export interface CallPosition {
  file: string;
  line: number;
  column: number;
}

export interface RunnerChange {
  /** `null` for a new snapshot. Neither text has the line feeds that the runner puts at its ends. */
  old: string | null;
  new: string;
  padded: boolean;
  /** Set for a whole file that is compared byte for byte. Both texts are then base64. */
  format?: "bytes";
}

export interface RunnerAssertion {
  /**
   * An entry of the `.snap` file, a literal, or a whole file. `snap-file` stands for a `.snap` file that needs repair
   * although none of its entries differs: its header is out of date, or it has merge-conflict markers.
   */
  kind: "entry" | "inline" | "file" | "snap-file";
  test: string;
  /** The runner's key for the snapshot. */
  key: string;
  /** The path of the snapshot, if it is a whole file. */
  target?: string;
  /** What reviewers should call that file, if not by its path. */
  name?: string;
  notes?: string[];
  /** The files that only this test file can use. `tb prune` deletes those that no assertion used. */
  siblings?: string[];
  /** Left out where it is not needed, since finding it takes time. */
  position?: CallPosition;
  /** Left out if the assertion passed. */
  change?: RunnerChange;
}

export interface FileReport {
  runner: RunnerName;
  testFile: string;
  /** Tells apart the runs of one test file under several settings. */
  project: string;
  snapFile: string;
  /** How the runner writes its `.snap` files and its literals. Left out by a runner that has none. */
  dialect?: Dialect;
  layout?: LiteralLayout;
  assertions: RunnerAssertion[];
  /** The keys of the entries that no assertion used. */
  unchecked: string[];
  /** The titles of the tests that were skipped or did not pass. */
  unfinished: string[];
  /** A test or a hook failed. */
  failed: boolean;
  /** The runner found `snapFile`, but its test file no longer exists. */
  testFileGone?: boolean;
  /** The other projects that may run this test file. Until each has reported, no entry is proven unused. */
  otherProjects?: string[];
  /** The report covers only some of the file's tests, so it proves nothing about the rest. */
  partial?: boolean;
  /** For a runner that retries a test in another process. Only the reports of a test's last attempt count. */
  attempt?: { test: string; number: number };
}

/** What a runner knows about its baseline files, for `tb prune`. Paths are absolute. */
export interface BaselineFacts {
  runner: RunnerName;
  /**
   * Each claim lists files and the only tests that can use them. A file is unused if all those tests passed without
   * using it.
   */
  claims?: Array<{ files: string[]; needs: string[] }>;
  /** The ids of tests that passed, as `needs` spells them. */
  passed?: string[];
  /** Files that a test asked for without comparing them. */
  used?: string[];
}

/** What is known of a test file before its tests have run. */
export type RunnerFile = Omit<FileReport, "assertions" | "unchecked" | "unfinished" | "failed">;

/** The hook of the test file that is running in Jest or Vitest. */
export interface TestHook extends HookedTest {
  add(assertion: Omit<RunnerAssertion, "test">, testId?: string): boolean | undefined;
}

/**
 * Adds the assertion of an add-on's matcher to the running test, and returns whether the matcher is to pass. Returns
 * undefined if no hook is at work. `testId` tells Vitest's concurrent tests apart.
 */
export const addAssertion = (global: object, ...args: Parameters<TestHook["add"]>): boolean | undefined =>
  (hookedTest(global) as TestHook | undefined)?.add(...args);

/** Why a test file's snapshots were left to the runner. */
export interface HookProblem {
  problem: string;
}

export type MemberTypes = Record<string, "function" | "string" | "object">;

/** Private members come and go with releases, so a hook checks all that it needs before it changes any. */
export function whyShapeDiffers(state: unknown, shape: MemberTypes): HookProblem | undefined {
  const members = (state ?? {}) as Record<string, unknown>;
  const missing = Object.keys(shape).find((name) => typeof members[name] !== shape[name]);
  return missing === undefined ? undefined : { problem: `its snapshot state has no ${missing}` };
}

/** The result of a runner's `match`. */
export interface RunnerMatchResult {
  pass: boolean;
  key: string;
  count: number;
  actual: string;
}

export const isMatchResult = ({ pass, key, actual }: RunnerMatchResult): boolean =>
  typeof pass === "boolean" && typeof key === "string" && (pass || typeof actual === "string");

/** The innermost frame of a stack that lies in the test file. A browser gives a URL, so only the names are compared. */
export function positionIn(file: string, stack = ""): CallPosition | undefined {
  const name = file.split(/[\\/]/).at(-1) as string;
  for (const frame of stack.split("\n")) {
    const [, place = "", line, column] = /^(.*?)(?:\?[^:]*)?:(\d+):(\d+)\)?$/.exec(frame) ?? [];
    const isOwn = [name, encodeURI(name)].some((each) => place.endsWith(`/${each}`) || place.endsWith(`\\${each}`));
    if (isOwn) return { file, line: Number(line), column: Number(column) };
  }
  return undefined;
}
