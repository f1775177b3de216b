// Hooks Playwright's main process. It gathers the facts from the workers, and reports at its end which baselines exist
// and whether their tests have all run.
import type { ChildProcess } from "node:child_process";
import { groupBy } from "../../base/group-by";
import { randomId } from "../../base/hash";
import { isOlder } from "../../base/version";
import { fs, path } from "../../host/builtins";
import { purpose } from "../../host/run/log";
import { recordBaselines, recordStart } from "../record";
import { fileLister, ownershipsIn } from "./baseline-owners";
import type { FilePatterns } from "./internals";
import { type ProjectLayout, type SentPattern, TEST_FACTS, type TestFacts } from "./test-facts";

type CreateFileMatcher = (patterns: FilePatterns) => (file: string) => boolean;

const revived = (patterns: SentPattern[]): FilePatterns =>
  patterns.map((each) => (typeof each === "string" ? each : new RegExp(each.source, each.flags)));

/** Whether every test of a file has passed. `tries` are in the order in which they ended. */
function isFinished(tries: readonly TestFacts[]): boolean {
  const lastTries = new Map(tries.map(({ testId, ...facts }) => [testId, facts]));
  const all = [...lastTries.values()];
  return all.every(({ isComplete }) => isComplete) && new Set(all.map(({ index }) => index)).size === all[0]?.count;
}

function reportBaselines(lib: string, tries: readonly TestFacts[]): void {
  const command = randomId();
  const layouts = new Map<string, ProjectLayout>();
  for (const layout of tries.flatMap((each) => each.layouts ?? [])) layouts.set(JSON.stringify(layout), layout);
  const createFileMatcher: CreateFileMatcher | undefined = require(path.join(lib, "util.js")).createFileMatcher;
  if (createFileMatcher === undefined) return;
  const filesUnder = fileLister();
  // A second command of the same run can have another configuration, with projects of the same names.
  const idOf = (project: string, testFile: string): string => JSON.stringify([command, project, testFile]);
  const claims = [...layouts.values()].flatMap((layout) => {
    const [matches, isIgnored] = [layout.testMatch, layout.testIgnore].map((each) => createFileMatcher(revived(each)));
    const ownerships = ownershipsIn(layout, (file) => Boolean(matches?.(file) && !isIgnored?.(file)), filesUnder);
    // The baselines of a deleted test file are proven unused as soon as any test of their project has run.
    return [...groupBy(ownerships, ({ testFile }) => testFile)].map(([testFile, owned]) => ({
      files: [...new Set(owned.map(({ file }) => file))],
      needs: [idOf(layout.id, fs.existsSync(testFile) ? testFile : "")],
    }));
  });
  const byFile = groupBy(tries, ({ project, testFile }) => idOf(project, testFile));
  const finished = [...byFile].flatMap(([id, ofFile]) => (isFinished(ofFile) ? [id] : []));
  const passed = [...new Set([...finished, ...tries.map(({ project }) => idOf(project, ""))])];
  recordBaselines({
    runner: "playwright",
    claims,
    passed,
    used: [...new Set(tries.flatMap(({ usedFiles }) => usedFiles))],
  });
}

/**
 * Playwright writes a missing baseline even on CI. A flag prevents that also in a version that the hook does not know,
 * and overrides an earlier `-u`. Before 1.50 the only such flag skips the snapshots, and `tb` fails that run.
 */
function forbidWriting(lib: string): void {
  const { version } = require(path.join(lib, "..", "package.json"));
  const flag = isOlder(version, "1.50.0") ? "--ignore-snapshots" : "--update-snapshots=none";
  process.argv.splice([...process.argv, "--"].indexOf("--"), 0, flag);
}

/** `lib` is the folder of Playwright's code. `playwright test` has not yet read its arguments. */
export function hookCommand(lib: string, allowsHook: boolean): void {
  if (purpose === "observe") forbidWriting(lib);
  if (!allowsHook) return;
  recordStart("playwright");

  const tries: TestFacts[] = [];
  const listen = (child: ChildProcess): void => {
    if (!child.spawnargs.some((argument) => argument.startsWith(lib))) return;
    child.on("message", ({ method, params }: { method?: string; params: TestFacts }) => {
      if (method === TEST_FACTS) tries.push(params);
    });
  };
  process.getBuiltinModule("node:diagnostics_channel").subscribe("child_process", (message) => {
    const child = (message as { process: ChildProcess }).process;
    child.once("spawn", () => listen(child));
  });
  process.on("exit", () => {
    if (tries.length > 0) reportBaselines(lib, tries);
  });
}
