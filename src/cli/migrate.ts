import { Refusal } from "../base/refusal";
import { path } from "../host/builtins";
import { realPath, statOf } from "../host/files";
import { isInside, whyOffLimits } from "../host/paths";
import { displayPath } from "../host/project";
import { pendingFolder } from "../pending/folder";
import { Journal } from "../pending/journal";
import { withLocks } from "../pending/lock";
import { type Migration, planMigration, writeMigration } from "../tools/migrate/migration";
import { Survey } from "../tools/migrate/survey";
import { migrateWithRuns, type Planner } from "../tools/migrate/trial";
import { TEST_COMMAND_HELP } from "../tools/test-run/test-command";
import { type Command, DONE, type Invocation, JSON_FLAG, LEFT_TO_DO, UsageError } from "./command";
import { print, printJson, warn } from "./output";
import { migrationJson, renderMigration, type Stage } from "./reports/migrate";

const GREEN_FIRST =
  "Old snapshots cannot be read back as values, so they are recorded again, and what the code gives then becomes\n" +
  "the expected value. The tests must pass before the migration: --run checks that, and does all the steps.";

function checkedPath(root: string, operand: string): string {
  const file = realPath(path.resolve(operand));
  const reason = statOf(file) === undefined ? "there is no such file or folder" : whyOffLimits(root, file);
  if (reason !== undefined) throw new UsageError(`cannot migrate ${operand}: ${reason}`);
  return file;
}

/** `npx` can run a tb that the project does not have. */
function checkInstalled({ conversions }: Migration): void {
  for (const { result } of conversions) {
    try {
      require.resolve("test-better/package.json", { paths: [path.dirname(result.file)] });
    } catch {
      throw new Refusal(
        `${displayPath(result.file)} could not import test-better: install it first, with \`npm install --save-dev test-better\``,
      );
    }
  }
}

async function run(invocation: Invocation): Promise<number> {
  const { root, flags, operands, testCommand } = invocation;
  if (flags.run && flags["dry-run"]) throw new UsageError("--run and --dry-run exclude each other");
  if (!flags.run && testCommand.length > 0) throw new UsageError("a test command is only used with --run");
  const wanted = operands.length > 0 ? operands.map((operand) => checkedPath(root, operand)) : [root];
  const survey = new Survey(root, wanted);
  const files = survey.candidates.filter((file) => wanted.some((each) => isInside(each, file)));
  const stage: Stage = flags["dry-run"] ? "dry-run" : flags.run ? "recorded" : "converted";
  const plan: Planner = (held) => {
    const planned = planMigration(root, files, survey, held);
    if (stage !== "dry-run") checkInstalled(planned);
    return planned;
  };

  const migration = stage === "recorded" ? await migrateWithRuns(invocation, plan) : plan();
  if (stage === "converted" && migration.conversions.length > 0) {
    warn(GREEN_FIRST);
    withLocks([pendingFolder(root)], () => writeMigration(migration, new Journal(root, "migrate")));
  }
  if (flags.json) printJson(migrationJson(migration, stage, root));
  else print(renderMigration(migration, stage));
  return migration.kept.length > 0 ? LEFT_TO_DO : DONE;
}

export const migrate: Command = {
  summary: "Convert the snapshot calls of Jest, Vitest and node:test.",
  operands: "[path…]",
  runsTests: true,
  flags: {
    run: { help: "run the tests, convert, record, accept and run them again" },
    "dry-run": { help: "show the diff, and change nothing" },
    json: JSON_FLAG,
  },
  details: `${GREEN_FIRST}\nA call that cannot be converted safely stays as it is and is listed, and the exit code is then 1.\n${TEST_COMMAND_HELP}`,
  run,
};
