// How a test runner, or a library with snapshots of its own, describes itself to `tb`.

/** A CommonJS module that Node has just evaluated. */
export interface LoadedModule {
  exports: unknown;
}

/** What the preloaded script offers to a runner's `watch`. */
export interface Preload {
  /** Loads the file hook.ts of the runner's folder, which the build bundles as `hook-<name>.js`. */
  loadHook<Hook>(): Hook;
  /** Calls `listener` after Node has evaluated a CommonJS file whose path matches. It may replace the exports. */
  onModule(pattern: RegExp, listener: (module: LoadedModule, file: string) => void): void;
}

/**
 * The preloaded script contains every runner's description, and every Node process of a run loads it. So a file that
 * holds a description imports only types, and does nothing until `watch` is called.
 */
export interface Runner {
  /** The name of its folder, and its name in patches and JSON output. */
  name: string;
  /** Its name in messages. */
  title: string;
  /** The npm package whose version counts. Left out for a runner that is part of a runtime. */
  package?: string;
  /** The programs that start it from a script. */
  commands: readonly string[];
  /** The oldest version that the hook works with. */
  oldest?: string;
  /** The name of the dialect of its snapshot files, if they hold entries. */
  dialect?: string;
  /** Notices the runner in a process and hooks it. Left out for a runner that `tb` only recognises. */
  watch?(preload: Preload): void;
  /** What to do about snapshots that `tb` could not see. */
  wayOut?: string;
}
