// The ledger's rules for what is proven unused. Pruning, moves and renames delete only what these rules allow.

import { groupBy } from "../base/group-by";

/** A report that a snapshot seems unused, from one witness: either a run of a test file, or the source code. */
export interface UsageClaim {
  snapshot: string;
  /** Whether the witness might use the snapshot after all. */
  isDoubtful: boolean;
}

/** A snapshot is proven unused if it has a witness, no witness has a doubt, and no assertion of the run used it. */
export function provenUnused(claims: readonly UsageClaim[], used: ReadonlySet<string>): string[] {
  const witnesses = groupBy(claims, ({ snapshot }) => snapshot);
  return [...witnesses]
    .filter(([snapshot, all]) => !used.has(snapshot) && !all.some(({ isDoubtful }) => isDoubtful))
    .map(([snapshot]) => snapshot);
}

/** How one run of a test file under one project ended. */
export interface TestFileRun {
  testFile: string;
  project: string;
  snapFile: string;
  /** The keys of the entries that no assertion used. */
  unchecked: readonly string[];
  /** The titles of the tests that were skipped or did not pass. */
  unfinished: readonly string[];
  /** A test or a hook failed, or the file could not be loaded. */
  failed: boolean;
  /** The other projects that may run this test file. */
  otherProjects?: readonly string[];
  /** This report covers only some of the file's tests, or none. */
  partial?: boolean;
}

/** A key is a title followed by a counter, by a hint, or by the title of an inner test. */
function mayBelongTo(key: string, title: string): boolean {
  // Jest 30 writes a line break in a title as `\n`.
  return [title, title.replaceAll("\r", "\\r").replaceAll("\n", "\\n")].some(
    (start) => key.startsWith(start) && /^( \d+$|: | > )/.test(key.slice(start.length)),
  );
}

/** The test files that every project has run with no failure, and whose runs all meet `condition`. */
function completeTestFiles(runs: readonly TestFileRun[], condition = (_run: TestFileRun) => true): Set<string> {
  const isComplete = (all: TestFileRun[]): boolean => {
    const projects = new Set(all.filter(({ partial }) => !partial).map(({ project }) => project));
    const awaited = all.flatMap(({ otherProjects = [] }) => otherProjects);
    return (
      projects.size > 0 &&
      awaited.every((name) => projects.has(name)) &&
      all.every((run) => !run.failed && condition(run))
    );
  };
  const byTestFile = [...groupBy(runs, ({ testFile }) => testFile)];
  return new Set(byTestFile.filter(([, all]) => isComplete(all)).map(([testFile]) => testFile));
}

/** The test files in which every test of every project has passed. */
export const finishedTestFiles = (runs: readonly TestFileRun[]): Set<string> =>
  completeTestFiles(runs, ({ unfinished }) => unfinished.length === 0);

/**
 * Returns the keys of each `.snap` file that are proven unused. Every project that may run its test file must have run
 * it with no failure and left the key unchecked, and the key must not fit the title of a test that did not finish.
 */
export function unusedEntries(runs: readonly TestFileRun[]): Map<string, string[]> {
  const complete = completeTestFiles(runs);
  const wholeRuns = runs.filter(({ partial }) => !partial);
  const unused = new Map<string, string[]>();
  for (const [snapFile, users] of groupBy(wholeRuns, (run) => run.snapFile)) {
    const claims = users.flatMap((run) => {
      const [unchecked, canProve] = [new Set(run.unchecked), complete.has(run.testFile)];
      return users[0].unchecked.map((key) => ({
        snapshot: key,
        isDoubtful: !canProve || !unchecked.has(key) || run.unfinished.some((title) => mayBelongTo(key, title)),
      }));
    });
    const keys = provenUnused(claims, new Set());
    if (keys.length > 0) unused.set(snapFile, keys);
  }
  return unused;
}
