// What the page shows of the decisions: the list, and the head of each group.

import { hash } from "../../base/hash";
import { memoizedWeakly } from "../../base/memoized";
import { type Change, fingerprintOf } from "../../changes/change";
import { distinctLineRows, MOST_DISTINCT, ONE_OFF, viewOf } from "../../changes/group-view";
import type { Group } from "../../changes/groups";
import { isPicture } from "../../changes/pictures/picture-file";
import { changeLocation, changeName, READING_LIMITS, shownStatus } from "../../changes/view";
import { visible } from "../../failure/visible";
import { path } from "../../host/builtins";
import { fromHere } from "../../host/project";
import type { Inbox, Listing } from "../../inbox/inbox";
import type { GroupDetail, GroupSummary, Member, Overview } from "./protocol";

const memberOf = memoizedWeakly(
  (change: Change): Member => ({
    id: change.id,
    fingerprint: fingerprintOf(change),
    kind: shownStatus(change),
    place: changeLocation(change),
    name: changeName(change),
  }),
);

export function summaryOf(group: Group): GroupSummary {
  const { headline, notes } = viewOf(group);
  const [first] = group.changes;
  const members = group.changes.map(memberOf);
  return {
    key: hash([headline, ...notes, ...members.map(({ fingerprint }) => fingerprint)].join("\n")),
    headline,
    isOneOff: group.isOneOff || undefined,
    isPicture: isPicture(first) || undefined,
    hasWarning: first.warnings.length > 0 || undefined,
    members,
  };
}

export function groupDetailOf(group: Group): GroupDetail {
  const { headline, notes, edits, earlier, names, lines: all, shapes } = viewOf(group);
  // A single snapshot's own diff shows the same lines, unless some of its edits are already approved.
  const lines = group.changes.length > 1 || earlier.length > 0 ? all : [];
  const isCutShort = group.changes.length > 1 && !edits.every((edit) => headline.includes(edit));
  return {
    notes: notes.filter((note) => note !== ONE_OFF),
    edits: isCutShort ? edits : [],
    names,
    lines: lines
      .slice(0, MOST_DISTINCT)
      .map((line) => ({ count: line.count, rows: distinctLineRows(line, READING_LIMITS) })),
    shapes,
    total: lines.length,
  };
}

/** The part of the overview that is the same in a review and in a report. */
export function aboutInbox(inbox: Inbox, screen: "review" | "report", unreadable: Listing["skipped"]) {
  const { accept, accepted, reject, rejected } = inbox.words;
  return {
    command: visible(inbox.commandFor(screen)),
    project: visible(path.basename(inbox.root)),
    words: { accept, accepted, reject, rejected, one: inbox.nouns[0], several: inbox.nouns[1] },
    readOnly: inbox.readOnly && visible(inbox.readOnly),
    emptyMessage: inbox.emptyMessage,
    unreadable: unreadable.map(({ file, reason }) => visible(`Skipped ${fromHere(file)}: ${reason}`)),
  } satisfies Partial<Overview>;
}
