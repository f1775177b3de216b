import { UsageError } from "../base/refusal";
import { GREEN_FIRST, migrateFiles, type Stage } from "../tools/migrate/migrate";
import {
  type Command,
  DONE,
  type Invocation,
  JSON_FLAG,
  LEFT_TO_DO,
  TEST_COMMAND_HELP,
  testRequestOf,
} from "./command";
import { print, printJson } from "./output";
import { migrationJson, renderMigration } from "./reports/migrate";

async function run(invocation: Invocation): Promise<number> {
  const { root, flags, operands, testCommand } = invocation;
  if (flags.run && flags["dry-run"]) throw new UsageError("--run and --dry-run exclude each other");
  if (!flags.run && testCommand.length > 0) throw new UsageError("a test command is only used with --run");
  const stage: Stage = flags["dry-run"] ? "dry-run" : flags.run ? "recorded" : "converted";
  const migration = await migrateFiles(testRequestOf(invocation), operands, stage);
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
