// Hooks Jest's main process. Only that knows all the projects of a run, and the `.snap` files that have no test file.
import { groupBy } from "../../base/group-by";
import { now } from "../../host/builtins";
import { recordReport } from "../record";
import type { FileReport, HookMode } from "../report";
import { hookMode } from "../switches";
import { type FileRunner, projectId } from "./circus";
import { isUpdating } from "./state";

/** Reports on a test file without having run it. */
function recordFact(mode: HookMode, fact: Partial<FileReport> & { testFile: string }): void {
  const nothing = { project: "", snapFile: "", assertions: [], unchecked: [], unfinished: [], failed: false };
  const report = { runner: "jest", ...nothing, ...fact };
  recordReport(report, { mode, startedAt: now(), obsoleteFails: true });
}

export type Cleanup = (
  files: unknown,
  update: string,
  resolver: { resolveTestPath(snapFile: string): string },
  ...rest: unknown[]
) => { filesRemoved: number; filesRemovedList: string[] };

/** Jest's `cleanup` lists the `.snap` files that have no test file, and under `-u` deletes them. */
export function wrapCleanup(cleanup: Cleanup): Cleanup {
  return (files, update, resolver, ...rest) => {
    const mode = hookMode();
    if (mode === undefined || isUpdating(update)) return cleanup(files, update, resolver, ...rest);
    const found = cleanup(files, "none", resolver, ...rest);
    for (const snapFile of found.filesRemovedList) {
      recordFact(mode, { testFile: resolver.resolveTestPath(snapFile), snapFile, testFileGone: true });
    }
    // Jest would fail the run for such files. `tb` reports them instead, so that they do not block `--accept`.
    return mode === "collect" ? { filesRemoved: 0, filesRemovedList: [] } : found;
  };
}

interface Flags {
  selectProjects?: unknown;
  ignoreProjects?: unknown;
  shard?: unknown;
}

/** Whether the command line may keep some project's run of a test file out of this run. */
let hidesProjects = false;

export type ReadConfigs = (flags: Flags, ...rest: unknown[]) => Promise<{ configs?: unknown[] }>;

export function wrapReadConfigs(readConfigs: ReadConfigs): ReadConfigs {
  return async (flags, ...rest) => {
    const settings = await readConfigs(flags, ...rest);
    const isFiltered = Boolean(flags.selectProjects ?? flags.ignoreProjects ?? flags.shard);
    hidesProjects = isFiltered && (settings.configs?.length ?? 0) > 1;
    return settings;
  };
}

type RunTests = (tests: Array<{ path: string; context: { config: Parameters<FileRunner>[1] } }>) => unknown;

/**
 * Reports in advance which projects share a test file, since a project that fails early never reports. `exported` is
 * the jest-runner module.
 */
export function watchSchedule(exported: unknown): void {
  const { prototype } = ((exported as { default?: unknown }).default ?? {}) as { prototype?: { runTests?: RunTests } };
  const runTests = prototype?.runTests;
  if (prototype === undefined || runTests === undefined) return;
  prototype.runTests = function (this: unknown, ...args) {
    const mode = hookMode();
    for (const [testFile, runs] of groupBy(args[0], ({ path }) => path)) {
      const otherProjects = hidesProjects ? ["*"] : runs.map(({ context }) => projectId(context.config));
      if (mode && (hidesProjects || runs.length > 1)) recordFact(mode, { testFile, partial: true, otherProjects });
    }
    return runTests.apply(this, args);
  };
}
