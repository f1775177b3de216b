// The ledger's rules for finding conflicts and outdated patches. They hold for this library's assertions and for a
// runner's own, and the order of the input never matters.

import { groupBy } from "../base/group-by";
import { compareText } from "../value/quote";

/** A value that a snapshot was given, and where. */
export interface GivenValue {
  /** A hash of the value. Undefined for an assertion that matched the stored snapshot. */
  value: string | undefined;
  at: string;
}

/** One attempt at a test that the runner may retry. */
export interface TestAttempt {
  test: string;
  number: number;
}

/** One assertion. */
export interface Observation extends GivenValue {
  /** Identifies the snapshot, so that all assertions of one snapshot have the same string. */
  snapshot: string;
  /** The file of the patch that the assertion has saved, or is about to save. */
  saves?: string;
  /** The files of the patches that the assertion found waiting for its snapshot. */
  found?: readonly string[];
  attempt?: TestAttempt;
}

export interface WaitingPatch extends GivenValue {
  file: string;
  /** The id of the run that saved it. */
  run: string | undefined;
  /** Identifies the test file that saved it, together with the runner's project in which that ran. */
  tester: string | undefined;
  /** Whether the patch is already marked as a conflict. */
  isConflict: boolean;
}

/** Under `tb` this describes the whole run. In a plain run it has only what one assertion or test file can see. */
export interface LedgerInput<O, P> {
  run: string;
  observations: readonly O[];
  patches: readonly P[];
  /** The `tester` of each test file whose tests all ran and passed. */
  finished?: readonly string[];
  /** Every attempt that was made, including those that asserted no snapshot. */
  attempts?: readonly TestAttempt[];
}

/** The result for one snapshot in a run. */
export interface SnapshotOutcome<O, P> {
  status: "passed" | "differs" | "conflict";
  /** The assertions of this snapshot. Those that differ come first. */
  observations: [O, ...O[]];
  /** The patches that this run has saved for it. */
  patches: P[];
}

export interface LedgerVerdict<O, P> {
  outcomes: SnapshotOutcome<O, P>[];
  /** The patches to mark as conflicts, each with another value that its snapshot was given. */
  conflicts: Array<{ patch: P; rival: O | P }>;
  /** The patches that are out of date. */
  retired: P[];
}

const compareGiven = (a: GivenValue, b: GivenValue): number =>
  Number(a.value === undefined) - Number(b.value === undefined) ||
  compareText(a.at, b.at) ||
  compareText(String(a.value), String(b.value));

/** Only the last attempt at a test counts. */
function withoutRetried<O extends Observation>({ observations, attempts = [] }: LedgerInput<O, unknown>): O[] {
  const byTest = groupBy(attempts, ({ test }) => test);
  return observations.filter(
    ({ attempt }) => !(attempt && byTest.get(attempt.test)?.some(({ number }) => number > attempt.number)),
  );
}

/**
 * Groups assertions by snapshot. Those that save the same patch are one group too, since two projects can compile one
 * call to different positions.
 */
function bySnapshot<O extends Observation>(observations: readonly O[]): Array<[O, ...O[]]> {
  const patchOf = new Map<string, string>();
  for (const { snapshot, saves } of observations) if (saves) patchOf.set(snapshot, saves);
  return [...groupBy(observations, ({ snapshot }) => patchOf.get(snapshot) ?? snapshot).values()];
}

/** The values that some assertions saved, by the file of the patch. */
function valuesSavedBy(observations: readonly Observation[]): Map<string | undefined, Set<GivenValue["value"]>> {
  const savers = groupBy(observations, ({ saves }) => saves);
  return new Map([...savers].map(([file, all]) => [file, new Set(all.map(({ value }) => value))]));
}

/** Returns an assertion or a patch of this run that gave the snapshot another value than `value`. */
export function rivalOf<O extends GivenValue, P extends GivenValue>(
  outcome: SnapshotOutcome<O, P>,
  value: GivenValue["value"],
): O | P | undefined {
  return [...outcome.observations, ...outcome.patches].find((each) => each.value !== value);
}

function snapshotOutcome<O extends Observation, P extends WaitingPatch>(
  all: [O, ...O[]],
  patches: P[],
): SnapshotOutcome<O, P> {
  const observations = all.sort(compareGiven);
  const { value } = observations[0];
  const outcome: SnapshotOutcome<O, P> = { status: value === undefined ? "passed" : "differs", observations, patches };
  if (rivalOf(outcome, value) || patches.some(({ isConflict }) => isConflict)) outcome.status = "conflict";
  return outcome;
}

/**
 * A snapshot that was given two values in one run is a conflict, where a match counts as the stored value.
 *
 * A patch of an earlier run is retired once its snapshot matches or gets another patch, or once its test file passes
 * without asserting that snapshot. A patch of this run is retired only if it holds the value of an attempt that was
 * retried.
 */
export function judge<O extends Observation, P extends WaitingPatch>(input: LedgerInput<O, P>): LedgerVerdict<O, P> {
  const counted = withoutRetried(input);
  const [savedByAny, saved] = [valuesSavedBy(input.observations), valuesSavedBy(counted)];
  const isWithdrawn = ({ file, value }: P) => savedByAny.get(file)?.has(value) && !saved.get(file)?.has(value);
  const ofThisRun = input.patches.filter(({ run }) => run === input.run);
  const current = new Map(ofThisRun.filter((patch) => !isWithdrawn(patch)).map((patch) => [patch.file, patch]));
  // Leaves out a found patch whose file this run has overwritten, since that may now belong to another snapshot.
  const filesOf = ({ saves, found = [] }: O) => [saves, ...found.filter((file) => !saved.has(file))];

  const outcomes = bySnapshot(counted).map((group) => {
    const files = [...new Set(group.flatMap(filesOf))];
    return snapshotOutcome(
      group,
      files.flatMap((file) => current.get(file as string) ?? []),
    );
  });
  const conflicts = outcomes.flatMap((outcome) =>
    outcome.patches.flatMap((patch) => {
      const rival = rivalOf(outcome, patch.value);
      return rival && !patch.isConflict ? { patch, rival } : [];
    }),
  );

  const superseded = new Set(counted.flatMap((each) => (each.value === undefined || each.saves ? filesOf(each) : [])));
  const finished = new Set<string | undefined>(input.finished);
  const retired = input.patches.filter((patch) => {
    if (patch.run === input.run) return isWithdrawn(patch);
    return !saved.has(patch.file) && (superseded.has(patch.file) || finished.has(patch.tester));
  });
  return { outcomes, conflicts, retired };
}
