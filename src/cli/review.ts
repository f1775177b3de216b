import { memoized } from "../base/memoized";
import { commandForPins, pinsOf } from "../changes/accept-command";
import type { Change } from "../changes/change";
import { renderGroups } from "../changes/group-text";
import { compareChanges, type Group, planDecisions } from "../changes/groups";
import { pictureOffer } from "../changes/view";
import { palette } from "../failure/color";
import { env } from "../host/env";
import { tbCommand } from "../host/package-manager";
import { codeOfSignal } from "../host/system";
import type { Inbox } from "../inbox/inbox";
import { selectChanges } from "../inbox/select";
import { Controller } from "../tools/review/controller";
import { isUndecided, Session } from "../tools/review/session";
import { closingSummary } from "../tools/review/summary";
import { BRANCH_FLAGS, inboxOf } from "./branch";
import { type Command, DONE, FILTER_HELP, FILTERS, LEFT_TO_DO } from "./command";
import { print, reporter } from "./output";
import { servePage, WEB_FLAGS, type WebOptions, webOptionsOf } from "./web-review";

/** A longer command would be too long for a shell on Windows. */
const MOST_PINS = 200;

const PARTLY_SHOWN = "Some of this decision is not shown. This command with `review` in place of `accept` shows more:";

function printGroups(inbox: Inbox, changes: readonly Change[], isFiltered: boolean): void {
  const groups = planDecisions(changes, reporter);
  const listAll = memoized<Change[], void>(() => inbox.list().changes);
  function footer(group: Group, isWhole: boolean): string[] {
    if (group.kind === "conflict" || !inbox.hasCommands) return [];
    const pins = pinsOf(group.changes, listAll);
    const rest = pins.length > MOST_PINS ? ["That accepts only some of them: review again for the rest."] : [];
    const warning = isWhole
      ? []
      : [isFiltered && groups.length === 1 ? "Some of this decision is not shown." : PARTLY_SHOWN];
    return [...warning, commandForPins(pins.slice(0, MOST_PINS)), ...rest];
  }
  const seeMore = `${inbox.hasCommands ? "Decide on those above and run this again, or name" : "Name"} a file or a snapshot.`;
  const commands = [
    `  ${tbCommand("accept")} [filter…]   apply them`,
    `  ${tbCommand("reject")} [filter…]   drop them`,
  ];
  print([
    ...renderGroups(groups, { colors: palette(), nouns: inbox.nouns, isFiltered, footer, seeMore }),
    ...pictureOffer(changes, inbox.commandFor("review")),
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
  return session.items.some(isUndecided) && !session.inbox.readOnly ? LEFT_TO_DO : DONE;
}

/** Lets the user decide on the changes, or without a terminal prints them. Returns the exit code. */
export async function reviewChanges(
  inbox: Inbox,
  changes: readonly Change[],
  filters: readonly string[] = [],
): Promise<number> {
  if (changes.length === 0) {
    print(inbox.emptyMessage);
    return DONE;
  }
  compareChanges(changes, reporter);
  if (!process.stdin.isTTY || !process.stdout.isTTY || env("TERM") === "dumb") {
    printGroups(inbox, changes, filters.length > 0);
    return LEFT_TO_DO;
  }
  const session = new Session(inbox, changes);
  const ending = await new Controller(session).run();
  const signal = ending === "browser" ? await servePage(session, { port: 0, opens: true }, filters, []) : ending;
  return closeReview(session, signal);
}

/** Reviews in the browser. The page is served even with nothing to review, since it picks up new changes. */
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
    "Keys: a accepts, r rejects, s skips, g accepts the whole group, u goes back, q quits, ? lists all.\n" +
    "Without a terminal it prints the decisions, each with its accept command, and changes nothing.",
  async run(invocation) {
    const web = webOptionsOf(invocation);
    const inbox = inboxOf(invocation, { hidesRead: true });
    if (web) return reviewOnPage(inbox, invocation.operands, web);
    const { changes, skipped } = selectChanges(inbox, invocation.operands, reporter);
    return (await reviewChanges(inbox, changes, invocation.operands)) || (skipped.length > 0 ? LEFT_TO_DO : DONE);
  },
};
