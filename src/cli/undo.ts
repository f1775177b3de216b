import { palette } from "../failure/color";
import { plural, visible } from "../failure/visible";
import { tbHint } from "../host/package-manager";
import { portablePath } from "../host/paths";
import { fromHere } from "../host/project";
import type { Restoration } from "../journal/restore";
import { type Undone, undoLast } from "../journal/undo";
import { type Command, DONE, DRY_RUN_FLAG, JSON_FLAG, LEFT_TO_DO } from "./command";
import { print, printJson, warn, withProgress } from "./output";

function undoLines({ command, files }: Undone, dryRun: boolean): string[] {
  const colors = palette();
  const name = `\`tb ${visible(command ?? "")}\``;
  const having = (kind: Restoration["kind"], ...results: Array<Restoration["result"]>): Restoration[] =>
    files.filter((each) => each.kind === kind && results.includes(each.result));
  const changed = having("file", "restored", "removed");
  const [patches, newer] = [having("patch", "restored").length, having("patch", "superseded").length];
  const refused = files.filter(({ reason }) => reason !== undefined);
  const totals = [
    changed.length > 0 && plural(changed.length, "file"),
    patches > 0 && plural(patches, "patch", "patches"),
  ].filter(Boolean);
  const lines = changed.map(({ file, result }) => {
    const verb = dryRun ? `would ${result.slice(0, -1)}` : result;
    return `${colors.green(verb)} ${visible(fromHere(file))}`;
  });
  for (const { file, reason = "" } of refused) {
    lines.push(`${colors.red("refused")} ${visible(fromHere(file))}: ${visible(reason)}`);
  }
  if (totals.length > 0) {
    const verb = dryRun ? "Would take back" : "Took back";
    lines.push(`${verb} ${refused.length > 0 ? "part of " : ""}${name}: ${totals.join(" and ")}.`);
  } else if (refused.length === 0) lines.push(`Nothing of ${name} was left to take back.`);
  if (newer > 0) lines.push(`Kept ${plural(newer, "newer patch", "newer patches")} from a later run.`);
  if (refused.length > 0) {
    lines.push(
      `${plural(refused.length, "file")} of ${name} ${refused.length === 1 ? "stays as it is" : "stay as they are"}. ` +
        `Mend the cause and run ${tbHint("undo")} again, or give up on the rest with ${tbHint("undo --forget")}.`,
    );
  }
  return lines;
}

export const undo: Command = {
  summary: "Take back the last command that changed files or patches.",
  flags: {
    "dry-run": DRY_RUN_FLAG,
    forget: { help: "restore nothing, so that the next undo reaches the command before" },
    json: JSON_FLAG,
  },
  details:
    "It takes back a whole accept, reject, review, prune, stabilize or migrate. Run it again to go further back, up to ten commands.\n" +
    "A file that was edited since is refused, with its patches; the others are still restored.",
  run({ root, flags }) {
    const [dryRun, forget] = [flags["dry-run"] === true, flags.forget === true];
    const undone = withProgress("restoring", (onProgress) => undoLast(root, { dryRun, forget, onProgress }));
    const { command, files, warnings } = undone;
    for (const warning of warnings) warn(warning);
    if (flags.json)
      printJson({ command, files: files.map((each) => ({ ...each, file: portablePath(root, each.file) })) });
    else if (command === null) print(visible(`Nothing to undo at or below ${root}.`));
    else if (forget)
      print(`${dryRun ? "Would forget" : "Forgot"} the last command (${visible(command)}). No file was changed.`);
    else print(undoLines(undone, dryRun));
    return undone.damaged || files.some(({ result }) => result === "refused") ? LEFT_TO_DO : DONE;
  },
};
