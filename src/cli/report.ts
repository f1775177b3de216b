import { visible } from "../failure/visible";
import { path } from "../host/builtins";
import { displayPath } from "../host/project";
import { writeReport } from "../tools/html-report/write";
import { countGroups } from "../tools/patches/groups";
import { fromHere } from "../tools/patches/view";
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
    const groups = writeReport(root, operands, file, reporter);
    if (flags.json) {
      printJson({ file: fromHere(file), groups: groups.map((group) => group.map(({ patch }) => patch.id)) });
    } else print(`Wrote ${countGroups(groups)} to ${visible(displayPath(file))}.`);
    return DONE;
  },
};
