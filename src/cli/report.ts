import { countGroups } from "../changes/group-view";
import { idsOf } from "../changes/groups";
import { visible } from "../failure/visible";
import { path } from "../host/builtins";
import { displayPath, fromHere } from "../host/project";
import { PendingInbox } from "../inbox/pending/pending-inbox";
import { writeReport } from "../tools/html-report/write";
import { type Command, DONE, FILTER_HELP, FILTERS, JSON_FLAG } from "./command";
import { print, printJson, reporter } from "./output";

const DEFAULT_FILE = "tb-report.html";

export const report: Command = {
  summary: "Write the patches as one HTML page.",
  operands: FILTERS,
  flags: { out: { value: "file", help: `where to write it; ${DEFAULT_FILE} by default` }, json: JSON_FLAG },
  details: `${FILTER_HELP}\nThe page needs no other file and no network, so it can be kept as a CI artifact.`,
  run({ root, flags, operands }) {
    const file = path.resolve(String(flags.out ?? DEFAULT_FILE));
    const inbox = new PendingInbox(root);
    const groups = writeReport(inbox, operands, file, reporter);
    if (flags.json) {
      printJson({ file: fromHere(file), groups: idsOf(groups) });
    } else print(`Wrote ${countGroups(groups, inbox.nouns)} to ${visible(displayPath(file))}.`);
    return DONE;
  },
};
