// `tb migrate --run`: checks that the tests pass, converts, records, accepts, and runs them again to prove the result.
// A call that fails on the way gets a simpler form or stays as it was, and the whole migration is tried again.

import { Refusal, UsageError } from "../../base/refusal";
import { plural } from "../../failure/visible";
import { path } from "../../host/builtins";
import { listFolder, removeFile } from "../../host/files";
import { tbHint } from "../../host/package-manager";
import { displayPath, readManifest, workspaceRoot } from "../../host/project";
import { withTempFolder } from "../../host/system";
import { decide } from "../../inbox/pending/decide";
import { Journal } from "../../journal/journal";
import { undoStep } from "../../journal/undo";
import { PATCH_ENDING, pendingFolder } from "../../pending/folder";
import { sourcePath, targetPath } from "../../pending/locations";
import { withLocks } from "../../pending/lock";
import type { StoredPatch } from "../../pending/patch";
import { readPatch } from "../../pending/patch-bytes";
import { type Ending, runTestCommand, shownCommand, type TestRequest } from "../test-run/test-command";
import type { Site } from "./entry-matching";
import { faultsOfRecording, mayPassAsText, patchesBySite, VARIES } from "./findings";
import { type Conversion, editedSince, formatMigration, type Migration, writeMigration } from "./migration";
import type { TrialFindings } from "./plan";

export type Planner = (held?: ReadonlyMap<string, TrialFindings>) => Migration;

const ROUNDS = 5;
const UPDATES = /(^|\s)(-u|--update(-?snapshots?)?(=(?!false|none)\S*)?|--test-update-snapshots)(?=\s|$)/i;

/**
 * A journal that undoes a test file and its new snapshots together, and leaves the trial's own patches out of
 * `tb undo`.
 */
class TrialJournal extends Journal {
  readonly groups = new Map<string, string>();

  constructor(
    root: string,
    private readonly scratch: string,
  ) {
    super(root, "migrate");
  }

  override write(file: string, data: Uint8Array, options: Parameters<Journal["write"]>[2] = {}): void {
    super.write(file, data, { ...options, group: this.groups.get(file) ?? options.group });
  }

  override removeAll(...[files, group]: Parameters<Journal["removeAll"]>): Map<string, unknown> {
    const isScratch = ({ file }: { file: string }): boolean => path.dirname(file) === this.scratch;
    for (const { file } of files.filter(isScratch)) removeFile(file);
    return super.removeAll(
      files.filter((each) => !isScratch(each)),
      group,
    );
  }
}

class Trial {
  readonly held = new Map<string, TrialFindings>();
  private readonly journal: TrialJournal;

  /** The runs record into `scratch`, so that no patch that was waiting is accepted or replaced. */
  constructor(
    readonly request: TestRequest,
    private readonly scratch: string,
  ) {
    this.journal = new TrialJournal(request.root, scratch);
  }

  /** Runs the tests with CI set, so that no runner writes a missing snapshot or waits in watch mode. */
  async run(purpose: string, mode: "no" | "pending"): Promise<Ending & { patches: StoredPatch[] }> {
    const { request, scratch } = this;
    const patchFiles = (): string[] =>
      listFolder(scratch).flatMap((name) => (name.endsWith(PATCH_ENDING) ? path.join(scratch, name) : []));
    for (const file of patchFiles()) removeFile(file);
    request.reporter.warn(`running the tests ${purpose}`);
    const ending = await runTestCommand(request, {
      purpose: mode === "no" ? "observe" : "record",
      onCI: true,
      variables: { TB_PENDING_DIR: scratch },
    });
    if (ending.signal) throw new Refusal(`the tests were stopped by ${ending.signal}`);
    const workspace = workspaceRoot(request.root);
    const patches = patchFiles().flatMap((file) => readPatch(file, workspace) ?? []);
    return {
      ...ending,
      patches: patches.map((stored) => ({ ...stored, root: path.resolve(workspace, stored.patch.package) })),
    };
  }

  private hold({ plan }: Conversion, faults: Iterable<[Site, string]>): number {
    const held = new Map(this.held.get(plan.source.file));
    const found = new Map(faults);
    for (const [site, reason] of found) {
      held.set(site.call.nameStart, mayPassAsText(plan, site, reason) ? { asText: true } : { reason });
    }
    this.held.set(plan.source.file, held);
    return found.size;
  }

  /** Tries the migration, and returns how many calls failed. If none did, the migration is complete. */
  async attempt(migration: Migration): Promise<number> {
    const { journal } = this;
    const { conversions } = migration;
    const locked = <T>(work: () => T): T => withLocks([pendingFolder(journal.root)], work);
    const holdAll = (faultsOf: (conversion: Conversion) => Iterable<[Site, string]>): number =>
      conversions.reduce((count, conversion) => count + this.hold(conversion, faultsOf(conversion)), 0);
    const blame = (patches: readonly StoredPatch[], reason: string): number =>
      holdAll((conversion) =>
        [...patchesBySite(conversion, patches)].flatMap(
          ([site, [first]]): Array<[Site, string]> => (first ? [[site, reason]] : []),
        ),
      );
    locked(() => writeMigration(migration, journal));

    const recording = await this.run("to record the converted calls", "pending");
    const recorded = new Map(
      conversions.map((conversion) => [conversion, patchesBySite(conversion, recording.patches)]),
    );
    let unfit = holdAll((conversion) => faultsOfRecording(conversion, recorded.get(conversion) ?? new Map()));
    if (unfit > 0) return unfit;
    if (recording.code !== 0)
      throw new Refusal(
        "the tests fail once the calls are converted: their output above says why. To leave a file out, name the others",
      );

    const patches = [...recorded.values()].flatMap((bySite) => [...bySite.values()].flat());
    for (const stored of patches) journal.groups.set(targetPath(stored), sourcePath(stored));
    const refused = locked(() => decide("accept", patches, { journal })).find(({ status }) => status !== "accepted");
    if (refused) throw new Refusal(`a recorded snapshot could not be accepted: ${refused.reason}`);
    locked(() => formatMigration(migration, journal, this.request.reporter));

    const proof = await this.run("to check the new snapshots", "pending");
    unfit = blame(proof.patches, VARIES);
    if (unfit === 0 && (proof.code !== 0 || proof.patches.length > 0))
      throw new Refusal("the tests do not pass with the new snapshots");
    return unfit;
  }

  takeBack(): void {
    const refused = undoStep(this.journal, this.journal.step, []).find(({ reason }) => reason !== undefined);
    if (refused === undefined) return;
    throw new Refusal(
      `the migration stopped halfway, and ${displayPath(refused.file)} cannot be put back: ${refused.reason}. ` +
        `Once that is mended, ${tbHint("undo")} takes back what is left`,
    );
  }
}

function checkCommand({ root, testCommand }: TestRequest): void {
  const script = (readManifest(root).scripts as { test?: unknown } | undefined)?.test;
  if (UPDATES.test(testCommand.length > 0 ? testCommand.join(" ") : String(script))) {
    throw new UsageError("the test command updates snapshots, so it cannot show that they pass: leave that flag out");
  }
}

/** Carries out the part of a migration that the test runs confirm. If it throws, every file is as it was. */
export async function migrateWithRuns(request: TestRequest, plan: Planner): Promise<Migration> {
  checkCommand(request);
  const first = plan();
  if (first.conversions.length === 0) return first;
  return withTempFolder("migrate", (scratch) => tryUntilRight(new Trial(request, scratch), first, plan));
}

async function tryUntilRight(trial: Trial, first: Migration, plan: Planner): Promise<Migration> {
  let migration = first;
  try {
    const { code, command } = await trial.run("as they are", "no");
    if (code !== 0)
      throw new Refusal(
        `\`${shownCommand(command)}\` fails before the migration, which would make a wrong value the expected one. Mend the tests first`,
      );
    const edited = editedSince(migration);
    if (edited !== undefined)
      throw new Refusal(
        `${displayPath(edited)} changed during the run, so the run does not show that its snapshots pass`,
      );
    for (let round = 1; migration.conversions.length > 0; round++) {
      const unfit = await trial.attempt(migration);
      if (unfit === 0) break;
      if (round === ROUNDS)
        throw new Refusal(`${ROUNDS} attempts each found more calls that fail: the tests may be flaky`);
      trial.takeBack();
      trial.request.reporter.warn(`starting again, since ${plural(unfit, "call")} did not come through`);
      if (editedSince(migration) !== undefined) throw new Refusal("a test file was edited meanwhile");
      migration = plan(trial.held);
    }
    return migration;
  } catch (error) {
    trial.takeBack();
    if (error instanceof Refusal && !(error instanceof UsageError)) error.message += ". Nothing was migrated";
    throw error;
  }
}
