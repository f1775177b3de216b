// Decides what Playwright is told about a snapshot that its matcher has compared.
import type { CallPosition } from "../report";
import { type Attempt, errorOf, type SnapshotFinding } from "./attempt";
import type { MatcherResult } from "./internals";
import { currentTry } from "./polling";

export interface ComparedSnapshot {
  /** What the matcher answered. */
  result: MatcherResult;
  assertion: SnapshotFinding["assertion"];
  frames: CallPosition[];
  /** False if the snapshot's file is named by a counter. */
  isNamed: boolean;
}

/** A difference that passes here still fails its test at the end, unless its patch was saved. */
export function verdictOn(attempt: Attempt, { result, assertion, frames, isNamed }: ComparedSnapshot): MatcherResult {
  const [polled, { change }] = [currentTry(), assertion];
  // A failure with no new value is not a difference: an element was not found, or a screenshot kept changing.
  if (attempt.hasEnded || (!result.pass && change === undefined)) return result;
  if (change !== undefined) {
    if (attempt.info.expectedStatus === "failed") return result;
    // No retry makes a missing baseline appear, so a new snapshot passes at once.
    const isNew = change.old === null && (isNamed || !polled?.isRenumbered);
    const isTriedAgain = polled ? !polled.isExtra : attempt.canRetry;
    if (isTriedAgain && !isNew) {
      if (polled) polled.differs = true;
      return result;
    }
  }
  const finding = { assertion, error: change && errorOf(result, frames) };
  if (polled) polled.findings.push(finding);
  else attempt.keep(finding);
  return { ...result, pass: true };
}

/** The place to show for a baseline: the call if it is in the test file, and otherwise the test. */
export function positionInTest({ info }: Attempt, frames: readonly CallPosition[]): CallPosition | undefined {
  const test = { file: info.file, line: info.line, column: info.column };
  return [...frames, test].find(({ file }) => file === info._requireFile);
}
