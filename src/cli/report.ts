import { countGroups } from "../changes/group-view";
import { idsOf } from "../changes/groups";
import { visible } from "../failure/visible";
import { path } from "../host/builtins";
import { displayPath, fromHere } from "../host/project";
import { writeReport } from "../tools/web/report";
import { BRANCH_FLAGS, inboxOf } from "./branch";
import { type Command, DONE, FILTER_HELP, FILTERS, JSON_FLAG } from "./command";
import { print, printJson, reporter } from "./output";
import { reportAsMarkdown } from "./reports/markdown";

const DEFAULT_FILE = "tb-report.html";

export const report: Command = {
  summary: "Write the changes as one HTML page, or print them as Markdown.",
  operands: FILTERS,
  flags: {
    out: { value: "file", help: `where to write it; ${DEFAULT_FILE} by default` },
    markdown: { help: "print Markdown for a pull request or a job summary" },
    ...BRANCH_FLAGS,
    json: JSON_FLAG,
  },
  details: `${FILTER_HELP}\nThe page needs no other file and no network, so it can be kept as a CI artifact.`,
  run(invocation) {
    const { flags, operands } = invocation;
    if (flags.markdown) return reportAsMarkdown(invocation);
    const file = path.resolve(String(flags.out ?? DEFAULT_FILE));
    const inbox = inboxOf(invocation);
    const groups = writeReport(inbox, operands, file, reporter);
    if (flags.json) {
      printJson({ file: fromHere(file), groups: idsOf(groups) });
    } else print(`Wrote ${countGroups(groups, inbox.nouns)} to ${visible(displayPath(file))}.`);
    return DONE;
  },
};
