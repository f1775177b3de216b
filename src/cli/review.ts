import type { Change } from "../changes/change";
import { headlineOf, renderDistinct } from "../changes/group-view";
import { acceptCommand, countGroups, type Group, groupByChange } from "../changes/groups";
import { renderChange, titleOf } from "../changes/view";
import { palette } from "../failure/color";
import { env } from "../host/env";
import { tbCommand } from "../host/package-manager";
import { codeOfSignal } from "../host/system";
import type { Inbox } from "../inbox/inbox";
import { PendingInbox } from "../inbox/pending/pending-inbox";
import { selectChanges } from "../inbox/select";
import { Controller } from "../tools/review/controller";
import { Session } from "../tools/review/session";
import { closingSummary } from "../tools/review/summary";
import { type Command, DONE, FILTER_HELP, FILTERS, LEFT_TO_DO } from "./command";
import { print, reporter } from "./output";

const MOST_NAMED = 10;

function printGroups(inbox: Inbox, groups: readonly Group[]): void {
  const colors = palette();
  for (const group of groups) {
    const others = group.slice(1, MOST_NAMED).map((change) => `    ${titleOf(change)}`);
    if (group.length > MOST_NAMED) others.push(`    and ${group.length - MOST_NAMED} more`);
    print([
      ...renderChange(group[0], colors),
      ...(others.length > 0 ? [`  ${colors.cyan(headlineOf(group))}, here and in`, ...others] : []),
      ...(others.length > 0 ? renderDistinct(group, colors).map((line) => `  ${line}`) : []),
      ...(group[0].status === "conflict" ? [] : [`  ${colors.dim(acceptCommand(group))}`]),
      "",
    ]);
  }
  print([
    `${countGroups(groups, inbox.nouns)} pending. There is no terminal to review in, so nothing was changed.`,
    `  ${tbCommand("accept")} [filter…]   apply them`,
    `  ${tbCommand("reject")} [filter…]   drop them`,
    `  ${tbCommand("report")}             write them as an HTML page`,
  ]);
}

/** Lets the user decide on the patches, or without a terminal prints them. Gives the exit code. */
export async function reviewChanges(inbox: Inbox, changes: readonly Change[]): Promise<number> {
  if (changes.length === 0) {
    print(inbox.emptyMessage);
    return DONE;
  }
  const groups = groupByChange(changes, reporter);
  if (!process.stdin.isTTY || !process.stdout.isTTY || env("TERM") === "dumb") {
    printGroups(inbox, [...groups.values()]);
    return LEFT_TO_DO;
  }
  const session = new Session(inbox, groups);
  const signal = await new Controller(session).run();
  // After a hang-up there is no terminal to write to.
  if (signal !== "SIGHUP") print(closingSummary(session, palette()));
  if (signal !== undefined) return codeOfSignal(signal);
  return session.count("open") + session.count("skipped") > 0 ? LEFT_TO_DO : DONE;
}

export const review: Command = {
  summary: "Read each change, and accept or reject it.",
  operands: FILTERS,
  flags: {},
  details:
    `${FILTER_HELP}\n` +
    "Keys: a accepts, r rejects, s skips, g accepts every patch with the same change, u goes back, q quits, ? lists all.\n" +
    "Without a terminal it prints the diffs and changes nothing.",
  async run({ root, operands }) {
    const inbox = new PendingInbox(root);
    const { changes, skipped } = selectChanges(inbox, operands, reporter);
    return (await reviewChanges(inbox, changes)) || (skipped.length > 0 ? LEFT_TO_DO : DONE);
  },
};
