import { Refusal, UsageError } from "../../base/refusal";
import { countGroups } from "../../changes/group-view";
import { planDecisions } from "../../changes/groups";
import { visible } from "../../failure/visible";
import { path } from "../../host/builtins";
import { readBytes, statOf, writeAtomically } from "../../host/files";
import { displayPath } from "../../host/project";
import { selectChanges } from "../../inbox/select";
import { MARKDOWN_TITLE, renderMarkdown } from "../../tools/markdown-report/report";
import { inboxOf } from "../branch";
import { DONE, type Invocation } from "../command";
import { print, reporter } from "../output";

/** A report cannot be undone, so it may replace only an empty file or another report. */
function isReplaceable(file: string): boolean {
  const stats = statOf(file);
  return !stats || (stats.isFile() && (stats.size === 0 || readBytes(file)?.indexOf(`${MARKDOWN_TITLE}\n`) === 0));
}

export function reportAsMarkdown(invocation: Invocation): number {
  const { flags, operands } = invocation;
  if (flags.json) throw new UsageError("--markdown and --json both print the result: give one of them");
  const file = typeof flags.out === "string" ? path.resolve(flags.out) : undefined;
  if (file !== undefined && !isReplaceable(file)) {
    throw new Refusal(`cannot write ${displayPath(file)}: it exists and is not a report. Name another file with --out`);
  }
  const inbox = inboxOf(invocation);
  const { changes, skipped } = selectChanges(inbox, operands, reporter);
  const groups = planDecisions(changes, reporter);
  const lines = renderMarkdown(inbox, groups, skipped);
  if (file === undefined) print(lines);
  else {
    writeAtomically(file, `${lines.join("\n")}\n`);
    print(`Wrote ${countGroups(groups, inbox.nouns)} to ${visible(displayPath(file))}.`);
  }
  return DONE;
}
