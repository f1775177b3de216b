import { Refusal, reasonAgainst } from "../base/refusal";
import { visible } from "../failure/visible";
import { path } from "../host/builtins";
import { readBytes, statOf, writeAtomically } from "../host/files";
import { displayPath } from "../host/project";
import { GENERATOR, renderPage } from "../tools/html-report/page";
import { countGroups, groupByChange } from "../tools/patches/groups";
import { fromHere } from "../tools/patches/view";
import { type Command, DONE, JSON_FLAG } from "./command";
import { print, printJson, withProgress } from "./output";
import { FILTER_HELP, FILTERS, selectPatches } from "./selection";

const DEFAULT_FILE = "tb-report.html";

/** No journal keeps what a report replaces, so it replaces only another report. */
function checkReplaceable(file: string): void {
  const stats = statOf(file);
  if (stats === undefined) return;
  if (!stats.isFile()) throw new Refusal(stats.isDirectory() ? "it is a folder" : "it is not a plain file");
  if (stats.size > 0 && !readBytes(file)?.subarray(0, 500).includes(GENERATOR)) {
    throw new Refusal("it exists and is not a report");
  }
}

function writing(file: string, work: () => void): void {
  const reason = reasonAgainst(work);
  if (reason !== undefined)
    throw new Refusal(`cannot write ${displayPath(file)}: ${reason}. Name another file with --out`);
}

export const report: Command = {
  summary: "Write the patches as one HTML page.",
  operands: FILTERS,
  flags: { out: { value: "file", help: `where to write it; ${DEFAULT_FILE} by default` }, json: JSON_FLAG },
  details: `${FILTER_HELP}\nThe page needs no other file and no network, so it can be kept as a CI artifact.`,
  run({ root, flags, operands }) {
    const file = path.resolve(String(flags.out ?? DEFAULT_FILE));
    writing(file, () => checkReplaceable(file));
    const { patches, skipped } = selectPatches(root, operands);
    const groups = [...groupByChange(patches).values()];
    const page = withProgress("writing", (onProgress) => renderPage(groups, skipped, onProgress));
    writing(file, () => writeAtomically(file, page));
    if (flags.json) {
      printJson({ file: fromHere(file), groups: groups.map((group) => group.map(({ patch }) => patch.id)) });
    } else print(`Wrote ${countGroups(groups)} to ${visible(displayPath(file))}.`);
    return DONE;
  },
};
