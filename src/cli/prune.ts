import { hash } from "../base/hash";
import { Refusal, reasonAgainst } from "../base/refusal";
import { palette } from "../failure/color";
import { plural, visible } from "../failure/visible";
import { readBytes } from "../host/files";
import { portablePath } from "../host/paths";
import { pendingFolder } from "../pending/folder";
import { checkWritable, Journal } from "../pending/journal";
import { withLocks } from "../pending/lock";
import { fromHere } from "../tools/patches/view";
import { type FileUsage, usageOfFiles } from "../tools/prune/usage";
import { describeFailedRun, loggedRun, NOTHING_REPORTED, type Run } from "../tools/test-run/logged-run";
import { TEST_COMMAND_HELP } from "../tools/test-run/test-command";
import { type Command, DONE, type Invocation, JSON_FLAG, LEFT_TO_DO, UsageError } from "./command";
import { print, printJson, warn, withProgress } from "./output";

interface PrunedFile extends FileUsage {
  deleted?: boolean;
  /** Why deleting it failed. */
  error?: string;
}

function deleteFiles(root: string, entries: readonly PrunedFile[]): void {
  const journal = new Journal(root, "prune");
  const remove = (entry: PrunedFile): void => {
    checkWritable(root, entry.file);
    if (hash(readBytes(entry.file) ?? "") !== entry.hash) throw new Refusal("it changed just now: prune again");
    journal.remove(entry.file);
    entry.deleted = true;
  };
  withLocks(entries.length > 0 ? [pendingFolder(root)] : [], () =>
    withProgress("deleting", (report) => {
      for (const [index, entry] of entries.entries()) {
        report(index, entries.length);
        entry.error = reasonAgainst(() => remove(entry));
      }
    }),
  );
}

/** `--force` takes the user's word that the run was whole. This one plainly was not. */
function whyNotWhole(run: Run): string | undefined {
  if (run.code !== 0) return describeFailedRun(run);
  return run.snapshots.length === 0 ? "no snapshot assertion reported to tb" : undefined;
}

const MOST_NOT_SEEN = 20;

const HEADINGS: Record<FileUsage["status"], string> = {
  unused: "Unused",
  "not-seen": "Not seen in this run, but perhaps in use",
  unreadable: "Not readable as snapshot files, and left alone",
};

function report(entries: readonly PrunedFile[], used: number, run: Run, forced: boolean): string[] {
  const colors = palette();
  const kept = (status: FileUsage["status"]): number =>
    entries.filter((each) => each.status === status && !each.deleted).length;
  const deleted = entries.filter((each) => each.deleted).length;
  const lines = ({ file, reason, deleted, error }: PrunedFile): string[] => [
    `  ${deleted ? `${colors.red("deleted")} ` : ""}${visible(fromHere(file))}`,
    `    ${colors.dim(visible(reason))}`,
    ...(error === undefined ? [] : [`    ${colors.red(`not deleted: ${visible(error)}`)}`]),
  ];
  const sections = Object.entries(HEADINGS).flatMap(([status, heading]) => {
    const own = entries.filter((entry) => entry.status === status);
    // After a filtered run nearly everything is not seen, which would push the unused off the screen.
    const listed = status === "not-seen" && !forced ? own.slice(0, MOST_NOT_SEEN) : own;
    const rest =
      listed.length < own.length ? [`  … and ${own.length - listed.length} more: \`--check --force\` lists all`] : [];
    return own.length === 0 ? [] : [colors.bold(`${heading} (${own.length})`), ...listed.flatMap(lines), ...rest];
  });
  const closing = [
    run.code !== 0 && `${describeFailedRun(run)}, so it may have reached less than usual.`,
    run.code === 0 && run.snapshots.length === 0 && NOTHING_REPORTED,
    `${plural(used, "snapshot file")} in use, ${kept("unused")} unused, ${kept("not-seen")} not seen.`,
    deleted > 0 && `Deleted ${plural(deleted, "file")}: \`npx tb undo\` takes that back.`,
    kept("unused") > 0 && "`--delete` deletes the unused.",
    kept("not-seen") > 0 &&
      !whyNotWhole(run) &&
      "If the run left out no test, `--delete --force` also deletes those not seen.",
  ];
  return ["", ...sections, ...closing.filter((line) => line !== false)];
}

async function runPrune(invocation: Invocation): Promise<number> {
  const { root, flags } = invocation;
  if (flags.delete && flags.check) throw new UsageError("--delete and --check do not go together: choose one");
  if (flags.force && !flags.delete && !flags.check) throw new UsageError("--force goes with --delete or --check");
  const run = await loggedRun(invocation, "observe");
  if (run.signal) return run.code;
  const { usages, used } = usageOfFiles(root, run);
  const entries: PrunedFile[] = usages;
  const unforced = flags.force && entries.some(({ status }) => status === "not-seen") ? whyNotWhole(run) : undefined;
  const dead = entries.filter(
    ({ status }) => status === "unused" || (status === "not-seen" && flags.force && !unforced),
  );
  if (flags.delete) deleteFiles(root, dead);

  if (flags.json) {
    const files = entries.map(({ file, name = null, status, reason, deleted = false, error }) => {
      return { file: portablePath(root, file), name, status, reason, deleted, error };
    });
    printJson({ command: run.command, exitCode: run.code, used, files });
  } else print(report(entries, used, run, flags.force === true));
  if (unforced) warn(`--force is refused, since ${unforced}`);
  return unforced || dead.some(({ error }) => error !== undefined || flags.check) ? LEFT_TO_DO : DONE;
}

export const prune: Command = {
  summary: "List the snapshot files that nothing uses.",
  runsTests: true,
  flags: {
    delete: { help: "delete those that are proved unused" },
    check: { help: "exit with 1 if there are any" },
    force: { help: "count those that the run did not reach as unused too" },
    json: JSON_FLAG,
  },
  details:
    `${TEST_COMMAND_HELP}\nA snapshot is proved unused if its test file is gone, or nothing in that file can produce its name.\n` +
    "One that the run merely did not reach is listed as not seen. `tb undo` brings deleted files back.",
  run: runPrune,
};
