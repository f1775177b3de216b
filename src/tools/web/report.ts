// The report: the page without decisions, in one file that holds every resource that the page would ask a server for.

import { hash } from "../../base/hash";
import { Refusal, refusalReason } from "../../base/refusal";
import type { OnProgress, Reporter } from "../../base/reporter";
import { fingerprintOf } from "../../changes/change";
import { renderGroups } from "../../changes/group-text";
import { countGroups } from "../../changes/group-view";
import { type Group, planDecisions } from "../../changes/groups";
import { pictureBytes } from "../../changes/pictures/picture-file";
import { PLAIN } from "../../failure/color";
import { Buffer } from "../../host/builtins";
import { readBytes, statOf, writeAtomically } from "../../host/files";
import { displayPath } from "../../host/project";
import type { Inbox, Listing } from "../../inbox/inbox";
import { selectChanges } from "../../inbox/select";
import { changeDetailOf, commandFor, type DetailOptions, searchTextOf } from "./change-detail";
import { aboutInbox, groupDetailOf, summaryOf } from "./group-detail";
import type { GroupSummary, Overview, ResourcePath } from "./protocol";
import { GENERATOR, shellOf } from "./shell";

/** A block of data, which a browser never runs. It ends at the first `</script`, so `text` must hold no `<`. */
const block = (path: ResourcePath, text: string): Buffer =>
  Buffer.from(`<script type="text/plain" id="${path}">${text}</script>\n`);

const jsonBlock = (path: ResourcePath, value: unknown): Buffer =>
  block(path, JSON.stringify(value).replaceAll("<", "\\u003c"));

function startOf(inbox: Inbox, groups: readonly Group[], unreadable: string[]): Buffer {
  const title = groups.length > 0 ? countGroups(groups, inbox.nouns) : `No ${inbox.words.waiting} ${inbox.nouns[1]}`;
  const text = renderGroups(groups, {
    colors: PLAIN,
    nouns: inbox.nouns,
    footer: ({ changes }) => [commandFor(inbox, changes) ?? []].flat(),
    seeMore: "To see all, download this file and open it.",
  });
  const fallback = ["Scripts are off here, so this is a summary without pictures.", "", ...unreadable, ...text];
  return Buffer.from(shellOf("report", title, fallback.join("\n")).html);
}

/** As bytes, since a report can be longer than a string may be. Pictures come last, so the rest can be read sooner. */
function renderReport(inbox: Inbox, groups: Group[], skipped: Listing["skipped"], onProgress: OnProgress): Buffer {
  const about = aboutInbox(inbox, "report", skipped);
  const overview: Overview = {
    ...about,
    version: 0,
    groups: groups.map(summaryOf),
    planned: groups.length,
    decided: [],
  };
  const parts = [startOf(inbox, groups, about.unreadable), jsonBlock("overview", overview)];
  const pictures = new Map<ResourcePath, Buffer>();
  const picturePath: DetailOptions["picturePath"] = (change, side) => {
    const bytes = pictureBytes(change, side);
    const path = `picture/${hash(bytes, 32)}`;
    if (!pictures.has(path)) pictures.set(path, block(path, bytes.toString("base64")));
    return path;
  };
  for (const [index, group] of groups.entries()) {
    onProgress(index, groups.length);
    const command = group.changes.length > 1 ? commandFor(inbox, group.changes) : undefined;
    parts.push(
      jsonBlock(`group/${(overview.groups[index] as GroupSummary).key}`, { ...groupDetailOf(group), command }),
    );
    for (const change of group.changes) {
      const detail = changeDetailOf(inbox, change, { isReport: true, picturePath });
      parts.push(jsonBlock(`change/${fingerprintOf(change)}`, detail));
    }
  }
  const searched = groups.flatMap(({ changes }) => changes.map((each) => [fingerprintOf(each), searchTextOf(each)]));
  return Buffer.concat([...parts, jsonBlock("search", Object.fromEntries(searched)), ...pictures.values()]);
}

/** Writing a report cannot be undone, so it may replace only another report. */
function checkReplaceable(file: string): void {
  const stats = statOf(file);
  if (stats === undefined) return;
  if (!stats.isFile()) throw new Refusal(stats.isDirectory() ? "it is a folder" : "it is not a plain file");
  if (stats.size > 0 && !readBytes(file)?.subarray(0, 500).includes(GENERATOR)) {
    throw new Refusal("it exists and is not a report");
  }
}

function writing(file: string, work: () => void): void {
  const reason = refusalReason(work);
  if (reason !== undefined)
    throw new Refusal(`cannot write ${displayPath(file)}: ${reason}. Name another file with --out`);
}

/** Writes the changes that the filters pick as one page, and returns their groups. */
export function writeReport(inbox: Inbox, filters: readonly string[], file: string, reporter: Reporter): Group[] {
  writing(file, () => checkReplaceable(file));
  const { changes, skipped } = selectChanges(inbox, filters, reporter);
  const groups = planDecisions(changes, reporter);
  const page = reporter.progress("writing", (onProgress) => renderReport(inbox, groups, skipped, onProgress));
  writing(file, () => writeAtomically(file, page));
  return groups;
}
