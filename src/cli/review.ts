import { acceptCommand } from "../changes/accept-command";
import type { Change } from "../changes/change";
import { renderGroups } from "../changes/group-text";
import { compareChanges, type Group, planDecisions } from "../changes/groups";
import { palette } from "../failure/color";
import { env } from "../host/env";
import { tbCommand } from "../host/package-manager";
import { codeOfSignal } from "../host/system";
import type { Inbox } from "../inbox/inbox";
import { selectChanges } from "../inbox/select";
import { Controller } from "../tools/review/controller";
import { Session } from "../tools/review/session";
import { closingSummary } from "../tools/review/summary";
import { BRANCH_FLAGS, inboxOf } from "./branch";
import { type Command, DONE, FILTER_HELP, FILTERS, LEFT_TO_DO } from "./command";
import { print, reporter } from "./output";
import { servePage, WEB_FLAGS, type WebOptions, webOptionsOf } from "./web-review";

function printGroups(inbox: Inbox, groups: readonly Group[]): void {
  const footer = ({ kind, changes }: Group): string[] =>
    kind === "conflict" || !inbox.hasCommands ? [] : [acceptCommand(changes)];
  const seeMore = `${inbox.hasCommands ? "Decide on those above and run this again, or name" : "Name"} a file or a snapshot.`;
  const commands = [
    `  ${tbCommand("accept")} [filter…]   apply them`,
    `  ${tbCommand("reject")} [filter…]   drop them`,
  ];
  print([
    ...renderGroups(groups, { colors: palette(), nouns: inbox.nouns, footer, seeMore }),
    "There is no terminal to review in, so nothing was changed.",
    ...(inbox.hasCommands ? commands : []),
    `  ${tbCommand(inbox.commandFor("report"))}             write them as an HTML page`,
  ]);
}

/** Prints what the review did, and returns the exit code. */
function closeReview(session: Session, signal: NodeJS.Signals | undefined): number {
  // After a hang-up there is no terminal to write to.
  if (signal !== "SIGHUP") print(closingSummary(session, palette()));
  if (signal !== undefined) return codeOfSignal(signal);
  return session.count("open") + session.count("skipped") > 0 ? LEFT_TO_DO : DONE;
}

/** Lets the user decide on the patches, or without a terminal prints them. Gives the exit code. */
export async function reviewChanges(inbox: Inbox, changes: readonly Change[]): Promise<number> {
  if (changes.length === 0) {
    print(inbox.emptyMessage);
    return DONE;
  }
  compareChanges(changes, reporter);
  if (!process.stdin.isTTY || !process.stdout.isTTY || env("TERM") === "dumb") {
    printGroups(inbox, planDecisions(changes, reporter));
    return LEFT_TO_DO;
  }
  const session = new Session(inbox, changes);
  return closeReview(session, await new Controller(session).run());
}

/** The same in the browser. The page is served even with nothing to review, since it follows new changes. */
export async function reviewOnPage(inbox: Inbox, filters: readonly string[], options: WebOptions): Promise<number> {
  const { changes, skipped } = selectChanges(inbox, filters, reporter);
  compareChanges(changes, reporter);
  const session = new Session(inbox, changes);
  const signal = await servePage(session, options, filters, skipped);
  return closeReview(session, signal) || (skipped.length > 0 ? LEFT_TO_DO : DONE);
}

export const review: Command = {
  summary: "Read each change, and accept or reject it.",
  operands: FILTERS,
  flags: { ...WEB_FLAGS, ...BRANCH_FLAGS },
  details:
    `${FILTER_HELP}\n` +
    "Keys: a accepts, r rejects, s skips, g accepts every patch with the same change, u goes back, q quits, ? lists all.\n" +
    "Without a terminal it prints the diffs and changes nothing.",
  async run(invocation) {
    const web = webOptionsOf(invocation);
    const inbox = inboxOf(invocation, { hidesRead: true });
    if (web) return reviewOnPage(inbox, invocation.operands, web);
    const { changes, skipped } = selectChanges(inbox, invocation.operands, reporter);
    return (await reviewChanges(inbox, changes)) || (skipped.length > 0 ? LEFT_TO_DO : DONE);
  },
};
