// How a test runner, or a library with snapshots of its own, describes itself to `tb`.
import type { SnapshotFiles } from "./snapshot-files";

/** A CommonJS module that Node has just evaluated. */
export interface LoadedModule {
  exports: unknown;
}

/** What the preloaded script tells `tb`. */
export type LaunchEvent =
  /** `folder` is the working folder of the runner's process. */
  | { type: "runner-start"; runner: string; version?: string; folder: string }
  /** Jest replaces modules by mocks in some project, perhaps this library too. */
  | { type: "automock" };

/** What the preloaded script offers to a runner's `notice` and `watch`. */
export interface Preload {
  /** Whether this is `tb test --check`, in which nothing may be written. */
  isCheck: boolean;
  /** Loads the file hook.ts of the runner's folder, which the build bundles as `hook-<name>.js`. */
  loadHook<Hook>(): Hook;
  /** Calls `listener` after Node has evaluated a CommonJS file whose path matches. It may replace the exports. */
  onModule(pattern: RegExp, listener: (module: LoadedModule, file: string) => void): void;
  /**
   * Declares that the runner owns this process, which hides the run's variables from its tests. `file` is one of the
   * runner's files, used to find its version. Returns false if a test of another runner started it.
   */
  claim(file?: string): boolean;
  /** False if another runner owns the process, the version is too old, or the run leaves snapshots to the runner. */
  allowsHook(): boolean;
  tell(event: LaunchEvent): void;
}

/**
 * The preloaded script contains every runner's description, and every Node process of a run loads it. So a file that
 * holds a description imports nothing from outside src/runners but types, and does nothing while it loads.
 */
export interface Runner {
  /** The name of its folder, and its name in patches and JSON output. */
  name: string;
  /** The runner's name in messages. */
  title: string;
  /** The npm package whose version counts. Left out for a runner that is part of a runtime. */
  package?: string;
  /** A child process that runs a script of `package` or of one of these is the runner's own worker. */
  workerPackages?: readonly string[];
  /** For a runner whose workers run the test files directly: the environment variable that it gives them. */
  workerVariable?: string;
  /** The words that start it from a script, such as `jest` or `bun test`. Empty for an add-on to another runner. */
  commands: readonly string[];
  /** For an add-on that the tests themselves load: the name of its runner. */
  addsTo?: string;
  /** For an add-on that runs the test files in place of a runner's own code: the name of that runner. */
  replaces?: string;
  /** The oldest version that the hook works with. Left out for a runner that `tb` only recognises. */
  oldest?: string;
  /** Matches the source of a test that uses its snapshots. */
  calls?: RegExp;
  /** Where the runner keeps its snapshots and in which form, for reading them from git. */
  files?: readonly SnapshotFiles[];
  /** The flags with which it updates its snapshots itself. Messages show the first. */
  updateFlags?: readonly string[];
  /** A further sentence for the advice to update with that flag and review the change from git. */
  updateNote?: string;
  /** Even on CI it creates a test file's `.snap` file before it refuses to store a new snapshot there. */
  leavesEmptyFiles?: boolean;
  /** Detects the runner when it is not started by its command, and calls `claim`. It is called in every run. */
  notice?(preload: Preload): void;
  /** Hooks the runner. It is called, and so are its listeners, only while `allowsHook` holds. */
  watch?(preload: Preload): void;
}
