import { UsageError } from "../base/refusal";
import { palette } from "../failure/color";
import { plural, visible } from "../failure/visible";
import { tbHint } from "../host/package-manager";
import { portablePath } from "../host/paths";
import { fromHere } from "../host/project";
import { type PrunedEntries, type PrunedFile, type Pruning, pruneSnapshots, whyNotWhole } from "../tools/prune/prune";
import { describeFailedRun, loggedRun, NOTHING_REPORTED, type Run } from "../tools/test-run/logged-run";
import {
  type Command,
  DONE,
  type Invocation,
  JSON_FLAG,
  LEFT_TO_DO,
  TEST_COMMAND_HELP,
  testRequestOf,
} from "./command";
import { print, printJson, warn } from "./output";
import { unlessEmpty, unseenLines } from "./reports/test";
import { RUNNER_FLAG, runnerOptions } from "./runner-flag";

const MOST_NOT_SEEN = 20;

const HEADINGS: Record<PrunedFile["status"], string> = {
  unused: "Unused",
  "not-seen": "Not seen in this run, but perhaps in use",
  unreadable: "Not readable as snapshot files, and left alone",
};

function obsoleteLines(obsolete: readonly PrunedEntries[]): string[] {
  const colors = palette();
  const lines = obsolete.flatMap(({ file, keys, isGone, testFile, deleted, error }) => [
    `  ${visible(fromHere(file))}${isGone ? colors.dim(` (${visible(fromHere(testFile))} is gone)`) : ""}`,
    ...keys.map((key) => `    ${deleted ? `${colors.red("deleted")} ` : ""}${visible(key)}`),
    ...(error === undefined ? [] : [`    ${colors.red(`not deleted: ${visible(error)}`)}`]),
  ]);
  return lines.length === 0 ? [] : [colors.bold(`Obsolete entries (${countObsoleteEntries(obsolete)})`), ...lines];
}

const countObsoleteEntries = (obsolete: readonly PrunedEntries[]): number =>
  obsolete.reduce((sum, { keys }) => sum + keys.length, 0);

function pruneLines({ files, used, obsolete }: Pruning, run: Run, forced: boolean): string[] {
  const colors = palette();
  const kept = (status: PrunedFile["status"]): number =>
    files.filter((each) => each.status === status && !each.deleted).length;
  const deleted = files.filter((each) => each.deleted).length;
  const deletedEntries = countObsoleteEntries(obsolete.filter((each) => each.deleted));
  const keptEntries = countObsoleteEntries(obsolete) - deletedEntries;
  const deletions = [
    deleted > 0 && plural(deleted, "file"),
    deletedEntries > 0 && plural(deletedEntries, "entry", "entries"),
  ].filter(Boolean);
  // A project with only its runner's entries gets no count of snapshot files.
  const hasOnlyEntries = used + files.length === 0 && run.snapshots.some(({ runner }) => runner);
  const lines = ({ file, reason, deleted, error }: PrunedFile): string[] => [
    `  ${deleted ? `${colors.red("deleted")} ` : ""}${visible(fromHere(file))}`,
    `    ${colors.dim(visible(reason))}`,
    ...(error === undefined ? [] : [`    ${colors.red(`not deleted: ${visible(error)}`)}`]),
  ];
  const sections = Object.entries(HEADINGS).flatMap(([status, heading]) => {
    const own = files.filter((entry) => entry.status === status);
    // After a filtered run nearly everything is not seen, which would push the unused off the screen.
    const listed = status === "not-seen" && !forced ? own.slice(0, MOST_NOT_SEEN) : own;
    const rest =
      listed.length < own.length ? [`  … and ${own.length - listed.length} more: \`--check --force\` lists all`] : [];
    return own.length === 0 ? [] : [colors.bold(`${heading} (${own.length})`), ...listed.flatMap(lines), ...rest];
  });
  const closing = [
    run.code !== 0 && `${describeFailedRun(run)}, so it may have reached less than usual.`,
    run.code === 0 && run.snapshots.length === 0 && NOTHING_REPORTED,
    ...unseenLines(run),
    hasOnlyEntries
      ? `${plural(keptEntries, "obsolete entry", "obsolete entries")}.`
      : `${plural(used, "snapshot file")} in use, ${kept("unused")} unused, ${kept("not-seen")} not seen.`,
    deletions.length > 0 && `Deleted ${deletions.join(" and ")}: ${tbHint("undo")} takes that back.`,
    kept("unused") + keptEntries > 0 && "`--delete` deletes the unused.",
    kept("not-seen") > 0 &&
      !whyNotWhole(run) &&
      "If the run left out no test, `--delete --force` also deletes those not seen.",
  ];
  return ["", ...obsoleteLines(obsolete), ...sections, ...closing.filter((line) => line !== false)];
}

async function runPrune(invocation: Invocation): Promise<number> {
  const { root, flags } = invocation;
  if (flags.delete && flags.check) throw new UsageError("--delete and --check do not go together: choose one");
  if (flags.force && !flags.delete && !flags.check) throw new UsageError("--force goes with --delete or --check");
  const request = testRequestOf(invocation);
  const run = await loggedRun(request, "observe", runnerOptions(invocation));
  if (run.signal) return run.code;
  const options = { delete: flags.delete === true, force: flags.force === true };
  const pruning = pruneSnapshots(request, run, options);
  const { used, dead, obsolete, unforced } = pruning;

  if (flags.json) {
    const files = pruning.files.map(({ file, name = null, status, reason, deleted = false, error }) => {
      return { file: portablePath(root, file), name, status, reason, deleted, error };
    });
    const keys = obsolete.flatMap(({ file, runner, keys, deleted = false, error }) =>
      keys.map((key) => ({ file: portablePath(root, file), key, runner, deleted, error })),
    );
    printJson({
      command: run.command,
      exitCode: run.code,
      used,
      files,
      obsolete: unlessEmpty(keys),
      unseen: unlessEmpty(run.unseen),
    });
  } else print(pruneLines(pruning, run, flags.force === true));
  if (unforced) warn(`--force is refused, since ${unforced}`);
  const isLeft = [...dead, ...obsolete].some(({ error }) => error !== undefined || flags.check);
  return unforced || isLeft || (flags.check && run.blindSpots.some(({ fails }) => fails)) ? LEFT_TO_DO : DONE;
}

export const prune: Command = {
  summary: "List the snapshot files that nothing uses.",
  runsTests: true,
  flags: {
    delete: { help: "delete those that are proved unused" },
    check: { help: "exit with 1 if there are any" },
    force: { help: "count those that the run did not reach as unused too" },
    ...RUNNER_FLAG,
    json: JSON_FLAG,
  },
  details:
    `${TEST_COMMAND_HELP}\nA snapshot is proved unused if its test file is gone, or nothing in that file can produce its name.\n` +
    "One that the run merely did not reach is listed as not seen. `tb undo` brings deleted files back.",
  run: runPrune,
};
