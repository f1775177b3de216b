// The ledger's rules for conflicts and for retiring patches. They hold for this library's assertions and for a
// runner's own, and the order of the input never matters.

import { groupBy } from "../base/group-by";
import { compareText } from "../value/quote";

/** A value that a snapshot was given, and where. */
export interface Given {
  /** Equal for equal values. Undefined for an assertion that matched the stored snapshot. */
  value: string | undefined;
  at: string;
}

/** One attempt at a test that the runner may retry. */
export interface Attempt {
  test: string;
  number: number;
}

/** One assertion. */
export interface Observation extends Given {
  /** Equal for the assertions of one snapshot. */
  snapshot: string;
  /** The file of the patch that the assertion has saved, or is about to save. */
  saves?: string;
  /** The files of the patches that the assertion found waiting for its snapshot. */
  found?: readonly string[];
  attempt?: Attempt;
}

export interface WaitingPatch extends Given {
  file: string;
  /** The id of the run that saved it. */
  run: string | undefined;
  /** The test file that saved it, together with its project. */
  tester: string | undefined;
  /** It is already marked as a conflict. */
  isConflict: boolean;
}

/** A whole run under `tb`. In a plain run, the part of it that one assertion or one test file can see. */
export interface Books<O, P> {
  run: string;
  observations: readonly O[];
  patches: readonly P[];
  /** The testers whose tests all ran and passed. */
  finished?: readonly string[];
  /** Every attempt that was made, also one that asserted nothing. */
  attempts?: readonly Attempt[];
}

/** What became of one snapshot. */
export interface Outcome<O, P> {
  status: "passed" | "differs" | "conflict";
  /** Its assertions. Those that differ come first. */
  observations: [O, ...O[]];
  /** The patches that this run has saved for it. */
  patches: P[];
}

export interface Verdict<O, P> {
  outcomes: Outcome<O, P>[];
  /** The patches to mark as conflicts, each with another value that its snapshot was given. */
  conflicts: Array<{ patch: P; rival: O | P }>;
  /** The patches that are out of date. */
  retired: P[];
}

const compareGiven = (a: Given, b: Given): number =>
  Number(a.value === undefined) - Number(b.value === undefined) ||
  compareText(a.at, b.at) ||
  compareText(String(a.value), String(b.value));

/** Only the last attempt at a test counts. */
function withoutRetried<O extends Observation>({ observations, attempts = [] }: Books<O, unknown>): O[] {
  const byTest = groupBy(attempts, ({ test }) => test);
  return observations.filter(
    ({ attempt }) => !(attempt && byTest.get(attempt.test)?.some(({ number }) => number > attempt.number)),
  );
}

/** Two projects can compile one call to different positions, so assertions that save one patch are one snapshot too. */
function bySnapshot<O extends Observation>(observations: readonly O[]): Array<[O, ...O[]]> {
  const patchOf = new Map<string, string>();
  for (const { snapshot, saves } of observations) if (saves) patchOf.set(snapshot, saves);
  return [...groupBy(observations, ({ snapshot }) => patchOf.get(snapshot) ?? snapshot).values()];
}

/** The values that some assertions saved, by the file of the patch. */
function valuesSavedBy(observations: readonly Observation[]): Map<string | undefined, Set<Given["value"]>> {
  const savers = groupBy(observations, ({ saves }) => saves);
  return new Map([...savers].map(([file, all]) => [file, new Set(all.map(({ value }) => value))]));
}

/** Returns an assertion or a patch of this run that gave the snapshot another value than `value`. */
export function rivalOf<O extends Given, P extends Given>(
  outcome: Outcome<O, P>,
  value: Given["value"],
): O | P | undefined {
  return [...outcome.observations, ...outcome.patches].find((each) => each.value !== value);
}

function outcomeOf<O extends Observation, P extends WaitingPatch>(all: [O, ...O[]], patches: P[]): Outcome<O, P> {
  const observations = all.sort(compareGiven);
  const { value } = observations[0];
  const outcome: Outcome<O, P> = { status: value === undefined ? "passed" : "differs", observations, patches };
  if (rivalOf(outcome, value) || patches.some(({ isConflict }) => isConflict)) outcome.status = "conflict";
  return outcome;
}

/**
 * A snapshot that was given two values in one run is a conflict, where a match counts as the stored value.
 *
 * A patch of an earlier run retires once its snapshot matches or gets another patch, or once its tester finishes without
 * asking for it. A patch of this run retires only if it holds the value of an attempt that was retried.
 */
export function judge<O extends Observation, P extends WaitingPatch>(books: Books<O, P>): Verdict<O, P> {
  const counted = withoutRetried(books);
  const [savedByAny, saved] = [valuesSavedBy(books.observations), valuesSavedBy(counted)];
  const isWithdrawn = ({ file, value }: P) => savedByAny.get(file)?.has(value) && !saved.get(file)?.has(value);
  const ofThisRun = books.patches.filter(({ run }) => run === books.run);
  const current = new Map(ofThisRun.filter((patch) => !isWithdrawn(patch)).map((patch) => [patch.file, patch]));
  // A file that another snapshot saves its patch in no longer holds the patch that was found there.
  const filesOf = ({ saves, found = [] }: O) => [saves, ...found.filter((file) => !saved.has(file))];

  const outcomes = bySnapshot(counted).map((group) => {
    const files = [...new Set(group.flatMap(filesOf))];
    return outcomeOf(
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
  const finished = new Set<string | undefined>(books.finished);
  const retired = books.patches.filter((patch) => {
    if (patch.run === books.run) return isWithdrawn(patch);
    return !saved.has(patch.file) && (superseded.has(patch.file) || finished.has(patch.tester));
  });
  return { outcomes, conflicts, retired };
}
