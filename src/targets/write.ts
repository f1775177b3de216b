// The one way in which `tb` changes a snapshot. Each write checks that its place still holds what it expects, all the
// writes to one file are saved together, and the journal notes the old bytes first.

import { groupBy } from "../base/group-by";
import { isForeseen, Refusal, reasonOf, refusalReason } from "../base/refusal";
import { checkNotReadOnly, readBytes } from "../host/files";
import { displayPath } from "../host/project";
import { checkWritable, type Journal } from "../journal/journal";

/** Reads and edits one type of file. */
export interface Editor<Content, Edit> {
  /** `bytes` is undefined if the file does not exist. */
  open(file: string, bytes: Buffer | undefined): Content;
  /** The new bytes, or null to remove the file. */
  save(content: Content, edits: Edit[]): Uint8Array | null;
  /** The file is source code. A test run cannot recreate it, and the project's formatter runs on it after a write. */
  isSource?: boolean;
}

/** The place in a file that a write wants to set, and the edit that is needed in the file as it is now. */
export interface PlaceClaim<Edit> {
  /** Two writes to one place in a file must have the same value. */
  place: string | number;
  value: string | null;
  /** Undefined if the place already holds the value. */
  edit: Edit | undefined;
}

export interface Write<Content = unknown, Edit = unknown> {
  file: string;
  editor: Editor<Content, Edit>;
  /** Throws a `Refusal` if the place holds neither the old value nor the new one. */
  claim(content: Content): PlaceClaim<Edit>;
}

/** The writes for one decision, in an order that loses nothing if `tb` is killed between two of them. */
export type Plan = readonly Write[];

/** `open`: the plan had something to write. `applied`: the files already held its values. `stale`: it was refused. */
export interface PlanOutcome {
  state: "open" | "applied" | "stale";
  reason?: string;
}

export type Disk = Pick<Journal, "root" | "write" | "remove">;

export interface PlanOptions {
  journal: Disk;
  dryRun?: boolean;
  /** Undo restores the files of one group together. By default each plan is a group, named after its first file. */
  group?: string;
}

/** Formats a `Refusal` or a system error as "file: reason". Any other error is a bug, and is rethrown. */
export function describeFileError(file: string, error: unknown): string {
  if (!isForeseen(error)) throw error;
  return `${displayPath(file)}: ${reasonOf(error)}`;
}

/** Whether a file, which is undefined if it is missing, has these bytes. Null stands for no file. */
export const hasBytes = (current: Buffer | undefined, bytes: Uint8Array | null): boolean =>
  bytes === null ? current === undefined : current?.equals(bytes) === true;

/** The writes of one plan to one file. They are made together or not at all. */
interface PlanStep {
  writes: [Write, ...Write[]];
  /** Shared by all the steps of the plan. */
  outcome: PlanOutcome;
  group: string;
}

const isLive = ({ outcome }: PlanStep): boolean => outcome.state !== "stale";

function refuseStep({ outcome }: PlanStep, reason: string | undefined): void {
  if (reason !== undefined) Object.assign(outcome, { state: "stale", reason });
}

/** Refuses the steps that are out of date or contradict each other, and returns the edits of the others. */
function editsFor(
  content: unknown,
  steps: readonly PlanStep[],
): Array<{ step: PlanStep; edit: unknown; place: unknown }> {
  const claims: Array<PlaceClaim<unknown> & { step: PlanStep }> = [];
  for (const step of steps) {
    refuseStep(
      step,
      refusalReason(() => claims.push(...step.writes.map((write) => ({ ...write.claim(content), step })))),
    );
  }
  for (const rivals of groupBy(claims, ({ place }) => String(place)).values()) {
    if (rivals.every(({ value }) => value === rivals[0].value)) continue;
    for (const { step } of rivals) refuseStep(step, "another patch gives it a different value: reject one of them");
  }
  return claims.filter(({ step, edit }) => isLive(step) && edit !== undefined);
}

function writeStepsToFile(steps: [PlanStep, ...PlanStep[]], { journal, dryRun }: PlanOptions): void {
  const [{ writes, group }] = steps;
  const [{ file, editor }] = writes;
  try {
    checkWritable(journal.root, file);
    const before = readBytes(file);
    const content = editor.open(file, before);
    const edits = editsFor(content, steps);
    if (edits.length === 0) return;
    const after = editor.save(content, [...new Map(edits.map(({ place, edit }) => [place, edit])).values()]);
    checkNotReadOnly(file);
    // An editor may have saved the file while it was being parsed, or another test process written the same bytes.
    const now = readBytes(file);
    if (!hasBytes(now, before ?? null) && !hasBytes(now, after))
      throw new Refusal("it was saved just now: accept again");
    if (!dryRun) {
      if (after === null) journal.remove(file, group);
      else journal.write(file, after, { group, durable: editor.isSource });
    }
    for (const { step } of edits) step.outcome.state = "open";
  } catch (error) {
    for (const step of steps.filter(isLive)) refuseStep(step, describeFileError(file, error));
  }
}

function writeRound(steps: readonly PlanStep[], options: PlanOptions): void {
  for (const ofFile of groupBy(steps, ({ writes }) => writes[0].file).values()) {
    for (const editor of new Set(ofFile.map(({ writes }) => writes[0].editor))) {
      const [first, ...rest] = ofFile.filter((step) => isLive(step) && step.writes[0].editor === editor);
      if (first !== undefined) writeStepsToFile([first, ...rest], options);
    }
  }
}

/** Carries out each plan that still fits its files, and refuses the others. The caller holds the lock. */
export function writeAll(plans: readonly Plan[], options: PlanOptions): PlanOutcome[] {
  /** The first step of every plan, then the second, and so on. */
  const rounds: PlanStep[][] = [];
  const outcomes = plans.map((plan) => {
    const outcome: PlanOutcome = { state: "applied" };
    for (const [round, writes] of [...groupBy(plan, ({ file }) => file).values()].entries()) {
      rounds[round] ??= [];
      rounds[round].push({ writes, outcome, group: options.group ?? (plan[0] as Write).file });
    }
    return outcome;
  });
  // The later steps get a dry run first, so that a plan is never begun if it cannot be finished.
  for (const steps of rounds.slice(1)) writeRound(steps, { ...options, dryRun: true });
  for (const steps of options.dryRun ? rounds.slice(0, 1) : rounds) writeRound(steps, options);
  return outcomes;
}
