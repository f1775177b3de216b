// Gathers what a run shows about a runner's own snapshots, and asks the ledger which of them are proven unused.

import { groupBy } from "../../base/group-by";
import { unlessRefused } from "../../base/refusal";
import { decodeText } from "../../base/text-encoding";
import { readEntries } from "../../formats/snap-file";
import { fs, path } from "../../host/builtins";
import { listFolder, readBytes } from "../../host/files";
import { packageRoot } from "../../host/project";
import { finishedTestFiles, provenUnused, type TestFileRun, unusedEntries } from "../../ledger/unused";
import type { RunnerName } from "../../pending/patch";
import type { RunnerFileEvent } from "../../runners/events";
import { foldName } from "../../snapshot/usage/owners";
import { isCode } from "../../snapshot/usage/project-tree";
import { SnapshotUsage } from "../../snapshot/usage/usage";
import { compareText } from "../../value/quote";
import type { Run } from "./logged-run";
import type { TestRequest } from "./test-command";

export interface ObsoleteEntries {
  /** The `.snap` file. */
  file: string;
  testFile: string;
  runner: RunnerName;
  keys: string[];
  /** The test file no longer exists. */
  isGone: boolean;
}

type Witness = TestFileRun & Pick<RunnerFileEvent, "runner" | "testFileGone">;

export function usageIn({ root, reporter }: TestRequest, { snapshots, command }: Run): SnapshotUsage {
  const own = snapshots.filter(({ runner }) => runner === undefined);
  return new SnapshotUsage(root, own, command, reporter);
}

/** The string of each entry in a `.snap` file. Undefined if it is missing or is no such file. */
export function entriesOnDisk(file: string): Map<string, string> | undefined {
  return unlessRefused(() => readEntries(decodeText(readBytes(file) ?? fs.readFileSync(file)).text));
}

/** Where a test file keeps its entries, as in `__snapshots__/*.snap`. Undefined if that is not near it. */
function snapFileLayout({ testFile, snapFile }: Witness): string | undefined {
  const layout = path.relative(path.dirname(testFile), snapFile).replace(path.basename(testFile), "*");
  return /^(\w+[\\/])?\*\.[\w.]+$/.test(layout) ? layout : undefined;
}

/** Most runners ignore a `.snap` file whose test file is gone. It can be found if all test files have one layout. */
function withoutTestFile(reports: [Witness, ...Witness[]], { tree }: SnapshotUsage): Witness[] {
  const [first] = reports;
  const layout = snapFileLayout(first);
  if (layout === undefined || reports.some((report) => snapFileLayout(report) !== layout)) return [];
  const [folder, ending] = layout.split("*") as [string, string];
  const root = packageRoot(path.dirname(first.testFile));
  return tree.endingIn(ending).flatMap((snapFile) => {
    const testFile = path.join(path.dirname(snapFile), folder ? ".." : "", path.basename(snapFile, ending));
    const report = { ...first, testFile, snapFile, otherProjects: [], testFileGone: true };
    const isGone = isCode(testFile) && !fs.existsSync(testFile) && snapFileLayout(report) === layout;
    return isGone && packageRoot(path.dirname(testFile)) === root ? report : [];
  });
}

/**
 * The report for a deleted test file, with all its entries unchecked. It counts as failed, so that no entry is removed,
 * if the file may come back or another test file may use its `.snap` file.
 */
function asGone(report: Witness, reported: ReadonlySet<string>, { checkout }: SnapshotUsage): Witness {
  const { testFile, snapFile } = report;
  const { dir, name } = path.parse(testFile);
  // The settings of another run may give a.test.ts the `.snap` file of a.test.js.
  const mayInherit = (other: string): boolean =>
    isCode(other) && path.parse(other).name === name && !reported.has(path.join(dir, other));
  const failed = listFolder(dir).some(mayInherit) || checkout.whyAbsent(testFile, snapFile) !== undefined;
  return { ...report, unchecked: [...(entriesOnDisk(snapFile)?.keys() ?? [])], unfinished: [], failed, partial: false };
}

export function obsoleteEntries({ reports: all }: Run, usage: SnapshotUsage): ObsoleteEntries[] {
  const ran = all.filter(({ testFileGone }) => !testFileGone);
  const whole = ran.filter(({ partial, snapFile }) => !partial && snapFile !== "");
  const inPackages = groupBy(whole, ({ runner, testFile }) => `${runner}\0${packageRoot(path.dirname(testFile))}`);
  const gone = [
    ...all.filter(({ testFileGone }) => testFileGone),
    ...[...inPackages.values()].flatMap((reports) => withoutTestFile(reports, usage)),
  ];
  const reported = new Set(whole.map(({ testFile }) => testFile));
  const witnesses: Witness[] = [...ran, ...gone.map((report) => asGone(report, reported, usage))];
  const bySnapFile = groupBy(witnesses, ({ snapFile }) => snapFile);
  const found = [...unusedEntries(witnesses)].map(([file, keys]) => {
    const [{ runner, testFile, testFileGone = false }] = bySnapFile.get(file) as [Witness];
    return { file, testFile, runner, keys, isGone: testFileGone };
  });
  return found.sort((a, b) => compareText(a.file, b.file));
}

/** The `.snap` files for whose unused entries the runner would have failed, unless the entries in `settled` go. */
export function failingSnapFiles({ reports }: Run, settled: (file: string, key: string) => boolean): RunnerFileEvent[] {
  const failing = reports.filter(({ obsoleteFails, partial, testFileGone, snapFile, unchecked }) => {
    if (!obsoleteFails || partial) return false;
    const keys = testFileGone ? [...(entriesOnDisk(snapFile)?.keys() ?? [])] : unchecked;
    return keys.length === 0 ? testFileGone && fs.existsSync(snapFile) : keys.some((key) => !settled(snapFile, key));
  });
  return [...groupBy(failing, ({ snapFile }) => snapFile).values()].map(([first]) => first);
}

/** Baselines, such as screenshots: how many the run used, and which are proven unused. */
export function baselinesOf({ baselines, snapshots, reports }: Run): { used: number; unused: string[] } {
  const passed = new Set(baselines.flatMap((facts) => facts.passed ?? []));
  const finished = finishedTestFiles(reports);
  const claimed = [
    ...baselines.flatMap(({ claims = [] }) =>
      claims.map(({ files, needs }) => ({ files, isDoubtful: !needs.every((test) => passed.has(test)) })),
    ),
    ...reports.map(({ siblings = [], testFile }) => ({ files: siblings, isDoubtful: !finished.has(testFile) })),
  ];
  // The file system may ignore case, so that a test reaches a file under another spelling.
  const claims = claimed.flatMap(({ files, isDoubtful }) =>
    files.map((file) => ({ snapshot: foldName(file), file, isDoubtful })),
  );
  if (claims.length === 0) return { used: 0, unused: [] };
  const used = new Set(
    [...snapshots.map(({ key }) => key), ...baselines.flatMap((facts) => facts.used ?? [])].map(foldName),
  );
  const unused = new Set(provenUnused(claims, used));
  const files = [...new Set(claims.map(({ file }) => file))].sort();
  return {
    used: files.filter((file) => used.has(foldName(file))).length,
    unused: files.filter((file) => unused.has(foldName(file))),
  };
}
