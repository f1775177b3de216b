// The one way in which `tb` changes a snapshot. Each write checks that its place still holds what it expects, all the
// writes to one file are saved together, and the journal notes the old bytes first.

import { groupBy } from "../base/group-by";
import { isForeseen, Refusal, reasonAgainst, reasonOf } from "../base/refusal";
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

/** The place in a file that a write wants to set, and the edit that this takes in the file as it is now. */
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
  /** Refuses if the place holds neither the old value nor the new one. */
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

export interface WriteOptions {
  journal: Disk;
  dryRun?: boolean;
  /** Undo restores the files of one group together. By default each plan is a group, named after its first file. */
  group?: string;
}

/** The file and the reason, for a refusal or an error of the system. Any other error is a bug, and is thrown. */
export function explain(file: string, error: unknown): string {
  if (!isForeseen(error)) throw error;
  return `${displayPath(file)}: ${reasonOf(error)}`;
}

/** Whether a file, which is undefined if it is missing, has these bytes. Null stands for no file. */
export const isSame = (current: Buffer | undefined, bytes: Uint8Array | null): boolean =>
  bytes === null ? current === undefined : current?.equals(bytes) === true;

/** The writes of one plan to one file. They are made together or not at all. */
interface Step {
  writes: [Write, ...Write[]];
  /** Shared by all the steps of the plan. */
  outcome: PlanOutcome;
  group: string;
}

const isLive = ({ outcome }: Step): boolean => outcome.state !== "stale";

function refuse({ outcome }: Step, reason: string | undefined): void {
  if (reason !== undefined) Object.assign(outcome, { state: "stale", reason });
}

/** Refuses the steps that are out of date or contradict each other, and returns the edits of the others. */
function editsFor(content: unknown, steps: readonly Step[]): Array<{ step: Step; edit: unknown; place: unknown }> {
  const claims: Array<PlaceClaim<unknown> & { step: Step }> = [];
  for (const step of steps) {
    refuse(
      step,
      reasonAgainst(() => claims.push(...step.writes.map((write) => ({ ...write.claim(content), step })))),
    );
  }
  for (const rivals of groupBy(claims, ({ place }) => String(place)).values()) {
    if (rivals.every(({ value }) => value === rivals[0].value)) continue;
    for (const { step } of rivals) refuse(step, "another patch gives it a different value: reject one of them");
  }
  return claims.filter(({ step, edit }) => isLive(step) && edit !== undefined);
}

function writeFile(steps: [Step, ...Step[]], { journal, dryRun }: WriteOptions): void {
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
    if (!isSame(now, before ?? null) && !isSame(now, after)) throw new Refusal("it was saved just now: accept again");
    if (!dryRun) {
      if (after === null) journal.remove(file, group);
      else journal.write(file, after, { group, durable: editor.isSource });
    }
    for (const { step } of edits) step.outcome.state = "open";
  } catch (error) {
    for (const step of steps.filter(isLive)) refuse(step, explain(file, error));
  }
}

function writeRound(steps: readonly Step[], options: WriteOptions): void {
  for (const ofFile of groupBy(steps, ({ writes }) => writes[0].file).values()) {
    for (const editor of new Set(ofFile.map(({ writes }) => writes[0].editor))) {
      const [first, ...rest] = ofFile.filter((step) => isLive(step) && step.writes[0].editor === editor);
      if (first !== undefined) writeFile([first, ...rest], options);
    }
  }
}

/** Carries out each plan that still fits its files, and refuses the others. The caller holds the lock. */
export function writeAll(plans: readonly Plan[], options: WriteOptions): PlanOutcome[] {
  /** The first step of every plan, then the second, and so on. */
  const rounds: Step[][] = [];
  const outcomes = plans.map((plan) => {
    const outcome: PlanOutcome = { state: "applied" };
    for (const [round, writes] of [...groupBy(plan, ({ file }) => file).values()].entries()) {
      rounds[round] ??= [];
      rounds[round].push({ writes, outcome, group: options.group ?? (plan[0] as Write).file });
    }
    return outcome;
  });
  // A plan whose later step would be refused must not be begun.
  for (const steps of rounds.slice(1)) writeRound(steps, { ...options, dryRun: true });
  for (const steps of options.dryRun ? rounds.slice(0, 1) : rounds) writeRound(steps, options);
  return outcomes;
}
