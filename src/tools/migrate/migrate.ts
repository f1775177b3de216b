// `tb migrate`: plans the conversion of some files, and carries it out up to the requested stage.
import { Refusal, UsageError } from "../../base/refusal";
import { path } from "../../host/builtins";
import { realPath, statOf } from "../../host/files";
import { whyOffLimits } from "../../host/paths";
import { displayPath } from "../../host/project";
import { Journal } from "../../journal/journal";
import { pendingFolder } from "../../pending/folder";
import { withLocks } from "../../pending/lock";
import type { TestRequest } from "../test-run/test-command";
import { formatMigration, type Migration, planMigration, writeMigration } from "./migration";
import { Survey } from "./survey";
import { migrateWithRuns, type Planner } from "./trial";

/** How far to go. After `converted` the user has to record the new snapshots, and `recorded` does that too. */
export type Stage = "dry-run" | "converted" | "recorded";

export const GREEN_FIRST =
  "Old snapshots cannot be read back as values, so they are recorded again, and what the code gives then becomes\n" +
  "the expected value. The tests must pass before the migration: --run checks that, and does all the steps.";

function checkedPath(root: string, operand: string): string {
  const file = realPath(path.resolve(operand));
  const reason = statOf(file) === undefined ? "there is no such file or folder" : whyOffLimits(root, file);
  if (reason !== undefined) throw new UsageError(`cannot migrate ${operand}: ${reason}`);
  return file;
}

/** Checks that the project has test-better installed, since `npx` can run a `tb` that it lacks. */
function checkInstalled({ conversions }: Migration): void {
  for (const { file } of conversions.map(({ plan }) => plan.source)) {
    try {
      require.resolve("test-better/package.json", { paths: [path.dirname(file)] });
    } catch {
      throw new Refusal(
        `${displayPath(file)} could not import test-better: install it in this project first, from its git URL or a tarball`,
      );
    }
  }
}

/** `operands` are the files and folders to convert; none means the whole package. */
export async function migrateFiles(
  request: TestRequest,
  operands: readonly string[],
  stage: Stage,
): Promise<Migration> {
  const { root, reporter } = request;
  const wanted = operands.length > 0 ? operands.map((operand) => checkedPath(root, operand)) : [root];
  const survey = new Survey(root, wanted);
  const plan: Planner = (held) => {
    const planned = planMigration(root, survey, reporter, held);
    if (stage !== "dry-run") checkInstalled(planned);
    return planned;
  };

  const migration = stage === "recorded" ? await migrateWithRuns(request, plan) : plan();
  if (stage === "converted" && migration.conversions.length > 0) {
    reporter.warn(GREEN_FIRST);
    const journal = new Journal(root, "migrate");
    withLocks([pendingFolder(root)], () => {
      writeMigration(migration, journal);
      formatMigration(migration, journal, reporter);
    });
  }
  return migration;
}
