// The message that a worker sends to Playwright's main process after each test, from which unused baselines are found.
import { path } from "../../host/builtins";
import type { Attempt } from "./attempt";
import type { FilePatterns, Project, SnapshotKind, TestCase, TestInfo } from "./internals";

export const TEST_FACTS = "test-better:test";

/** Words that stand for the parts of a baseline's path that depend on the test. */
export const PLACEHOLDERS = { folder: "TBFOLDER", stem: "TBSTEM", type: "TBTYPE", name: "TBNAME", ending: ".TBENDING" };

/** A glob, or a regular expression in a form that survives JSON. */
export type SentPattern = string | { source: string; flags: string };

export interface ProjectLayout {
  id: string;
  testDir: string;
  testMatch: SentPattern[];
  testIgnore: SentPattern[];
  /** The path of a baseline of each kind on this platform, with placeholders. */
  paths: Record<SnapshotKind, string>;
}

export interface TestFacts {
  testFile: string;
  project: string;
  testId: string;
  /** The test's place among all the tests of its file, and their count. */
  index: number;
  count: number;
  /** The test passed, and skipped none of its steps. */
  isComplete: boolean;
  usedFiles: string[];
  /** Every project of the configuration, also those that do not run. Left out if the worker has sent them before. */
  layouts?: ProjectLayout[];
}

const sendable = (patterns: FilePatterns): SentPattern[] =>
  [patterns].flat().map((each) => (typeof each === "string" ? each : { source: each.source, flags: each.flags }));

/** Playwright itself applies its path templates, to a made-up test whose names are the placeholders. */
function projectLayout(info: TestInfo, internal: Project): ProjectLayout {
  const { folder, stem, type, name, ending } = PLACEHOLDERS;
  const { id, project } = internal;
  const madeUp: TestInfo = Object.assign(Object.create(info), {
    project,
    _projectInternal: internal,
    _requireFile: path.join(project.testDir, folder, `${stem}.${type}`),
    _fsSanitizedTestName: () => name,
  });
  const resolve: TestInfo["_resolveSnapshotPaths"] = Object.getPrototypeOf(info)._resolveSnapshotPaths;
  const pathOf = (kind: SnapshotKind): string =>
    resolve.call(madeUp, kind, [name + ending], "dontUpdateSnapshotIndex").absoluteSnapshotPath;
  return {
    id,
    testDir: project.testDir,
    testMatch: sendable(project.testMatch),
    testIgnore: sendable(project.testIgnore),
    paths: { screenshot: pathOf("screenshot"), snapshot: pathOf("snapshot"), aria: pathOf("aria") },
  };
}

const sentSuffixes = new Set<string>();

export function sendTestFacts({ info, usedFiles }: Attempt, testsOfFile: readonly TestCase[]): void {
  const skipsStep = [...info._stepMap.values()].some((step) =>
    step.info?.annotations?.some(({ type }) => type === "skip"),
  );
  const isComplete = info.status === "passed" && info.expectedStatus === "passed" && !skipsStep;
  const facts: TestFacts = {
    testFile: info._requireFile,
    project: info._projectInternal.id,
    testId: info.testId,
    index: testsOfFile.findIndex(({ id }) => id === info.testId),
    count: testsOfFile.length,
    isComplete,
    usedFiles: [...usedFiles],
  };
  // A fixture puts the platform into the suffix, so only a test that has run has the right one.
  if (isComplete && !sentSuffixes.has(info.snapshotSuffix)) {
    sentSuffixes.add(info.snapshotSuffix);
    facts.layouts = info._configInternal.projects.map((project) => projectLayout(info, project));
  }
  // The build's copy of `process.send` is not bound to the process.
  const worker = process.getBuiltinModule("node:process");
  if (worker.connected) worker.send?.({ method: TEST_FACTS, params: facts });
}
