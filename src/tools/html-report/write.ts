import { Refusal, reasonAgainst } from "../../base/refusal";
import type { Reporter } from "../../base/reporter";
import { type Group, planDecisions } from "../../changes/groups";
import { readBytes, statOf, writeAtomically } from "../../host/files";
import { displayPath } from "../../host/project";
import type { Inbox } from "../../inbox/inbox";
import { selectChanges } from "../../inbox/select";
import { GENERATOR, renderPage } from "./page";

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

/** Writes the patches that the filters pick as one page, and gives their groups. */
export function writeReport(inbox: Inbox, filters: readonly string[], file: string, reporter: Reporter): Group[] {
  writing(file, () => checkReplaceable(file));
  const { changes, skipped } = selectChanges(inbox, filters, reporter);
  const groups = planDecisions(changes, reporter);
  const page = reporter.progress("writing", (onProgress) => renderPage(groups, skipped, onProgress));
  writing(file, () => writeAtomically(file, page));
  return groups;
}
