// Finds the patches that wait for the snapshots of a report.

import { groupBy } from "../base/group-by";
import { memoized } from "../base/memoized";
import { unlessRefused } from "../base/refusal";
import { path } from "../host/builtins";
import { portablePath } from "../host/paths";
import { packageRoot } from "../host/project";
import { matcherAt } from "../inline/runner-calls";
import { currentSource } from "../inline/source-cache";
import type { StoredPatch } from "../pending/patch";
import type { Recorder } from "../pending/recorder";
import { targetOf } from "../targets/target-of";
import { holderOf, patchRoot } from "./patches";
import type { FileReport, RunnerAssertion } from "./report";

export interface WaitingForReport {
  /** The patches that would change the test file, its `.snap` file, or the file of a snapshot that passed. */
  patches: StoredPatch[];
  /** The files of the patches that were made for an assertion that has now passed. */
  found: Map<RunnerAssertion, string[]>;
}

/**
 * Returns a function that finds the passed assertion that a patch was made for. `passes` have their snapshots in
 * `file`.
 */
function passFinder(
  file: string,
  passes: readonly RunnerAssertion[],
): (stored: StoredPatch) => RunnerAssertion | undefined {
  const byPlace = memoized((isLiteral: boolean) => {
    const placeOf = ({ key, position }: RunnerAssertion): unknown =>
      isLiteral ? position && matcherAt(currentSource(file), position)?.nameStart : key;
    return new Map(passes.map((pass) => [placeOf(pass), pass]));
  });
  return (stored) => {
    const { storage, findCall } = targetOf(stored);
    if (storage === "plain" || passes.length === 0) return passes[0];
    const place = storage === "literal" ? findCall(currentSource(file))?.nameStart : stored.patch.name;
    return place === undefined ? undefined : byPlace(storage === "literal").get(place);
  };
}

export function waitingFor(report: FileReport, recorderOf: (root: string) => Recorder): WaitingForReport {
  const waiting: WaitingForReport = { patches: [], found: new Map() };
  const passes = report.assertions.filter(({ change }) => !change);
  const holders = groupBy(passes, (assertion) => holderOf(report, assertion));
  const ownFiles = report.partial ? [] : [report.snapFile, report.testFile].map((file) => path.resolve(file));
  for (const file of new Set([...ownFiles, ...holders.keys()])) {
    const own = holders.get(file) ?? [];
    const root = own[0] ? patchRoot(report, own[0]) : packageRoot(path.dirname(path.resolve(report.testFile)));
    const passFor = passFinder(file, own);
    for (const stored of recorderOf(root).runnerPatches(portablePath(root, file))) {
      waiting.patches.push(stored);
      const pass = unlessRefused(() => passFor(stored));
      if (pass) waiting.found.set(pass, [...(waiting.found.get(pass) ?? []), stored.file]);
    }
  }
  return waiting;
}
