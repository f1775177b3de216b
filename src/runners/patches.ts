// Makes the patch for a runner's assertion that differs.

import { Refusal } from "../base/refusal";
import { USUAL_DIALECT } from "../formats/dialect";
import { path } from "../host/builtins";
import { packageRoot } from "../host/project";
import type { Patch } from "../pending/patch";
import { baselinePatch } from "../targets/baseline";
import { entryPatch } from "../targets/entry";
import { runnerFilePatch } from "../targets/plain-file";
import { runnerLiteralPatch } from "../targets/runner-literal";
import { snapFilePatch } from "../targets/snap-file-repair";
import type { FileReport, RunnerAssertion, RunnerChange } from "./report";

/** The file that holds an assertion's snapshot. */
export function holderOf({ snapFile, testFile }: FileReport, { kind, target, position }: RunnerAssertion): string {
  return path.resolve(kind === "entry" || kind === "snap-file" ? snapFile : (target ?? position?.file ?? testFile));
}

/** The package whose pending folder takes the patch. */
export const patchRoot = (report: FileReport, assertion: RunnerAssertion): string =>
  packageRoot(path.dirname(assertion.kind === "inline" ? holderOf(report, assertion) : path.resolve(report.testFile)));

/** Throws a `Refusal` if the snapshot cannot be rewritten. The runner read the test file after `startedAt`. */
export function patchFor(
  report: FileReport,
  assertion: RunnerAssertion,
  change: RunnerChange,
  startedAt: number,
): Patch {
  const [root, file] = [patchRoot(report, assertion), holderOf(report, assertion)];
  const { runner, testFile, dialect = USUAL_DIALECT, layout = { compare: "exact", indent: "file" } } = report;
  const { kind, test, key, name, position } = assertion;
  const difference = { runner, testFile, test, position, ...change };
  if (kind === "entry") return entryPatch(root, difference, { file, key, dialect, padded: change.padded });
  if (kind === "file")
    return name ? baselinePatch(root, difference, { file, name }) : runnerFilePatch(root, difference, file);
  if (kind === "inline") return runnerLiteralPatch(root, difference, { position, layout, startedAt });
  const repair = snapFilePatch(root, difference, { file, dialect });
  if (repair === undefined) throw new Refusal("its file was changed during the run: run the tests again");
  return repair;
}
