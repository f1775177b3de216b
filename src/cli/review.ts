import { palette } from "../failure/color";
import { env } from "../host/env";
import { tbCommand } from "../host/package-manager";
import type { StoredPatch } from "../pending/patch";
import { headlineOf, renderDistinct } from "../tools/patches/group-view";
import { acceptCommand, countGroups, type Group, groupByChange } from "../tools/patches/groups";
import { nothingPending, selectPatches } from "../tools/patches/select";
import { renderPatch, titleOf } from "../tools/patches/view";
import { Controller } from "../tools/review/controller";
import { Session } from "../tools/review/session";
import { closingSummary } from "../tools/review/summary";
import { codeOfSignal } from "../tools/system";
import { type Command, DONE, FILTER_HELP, FILTERS, LEFT_TO_DO } from "./command";
import { print, reporter } from "./output";

const MOST_NAMED = 10;

function printGroups(groups: readonly Group[]): void {
  const colors = palette();
  for (const group of groups) {
    const others = group.slice(1, MOST_NAMED).map((stored) => `    ${titleOf(stored)}`);
    if (group.length > MOST_NAMED) others.push(`    and ${group.length - MOST_NAMED} more`);
    print([
      ...renderPatch(group[0], colors),
      ...(others.length > 0 ? [`  ${colors.cyan(headlineOf(group))}, here and in`, ...others] : []),
      ...(others.length > 0 ? renderDistinct(group, colors).map((line) => `  ${line}`) : []),
      ...(group[0].patch.conflict ? [] : [`  ${colors.dim(acceptCommand(group))}`]),
      "",
    ]);
  }
  print([
    `${countGroups(groups)} pending. There is no terminal to review in, so nothing was changed.`,
    `  ${tbCommand("accept")} [filter…]   apply them`,
    `  ${tbCommand("reject")} [filter…]   drop them`,
    `  ${tbCommand("report")}             write them as an HTML page`,
  ]);
}

/** Lets the user decide on the patches, or without a terminal prints them. Gives the exit code. */
export async function reviewPatches(root: string, patches: readonly StoredPatch[]): Promise<number> {
  if (patches.length === 0) {
    print(nothingPending(root));
    return DONE;
  }
  const groups = groupByChange(patches, reporter);
  if (!process.stdin.isTTY || !process.stdout.isTTY || env("TERM") === "dumb") {
    printGroups([...groups.values()]);
    return LEFT_TO_DO;
  }
  const session = new Session(root, groups);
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
    const { patches, skipped } = selectPatches(root, operands, reporter);
    return (await reviewPatches(root, patches)) || (skipped.length > 0 ? LEFT_TO_DO : DONE);
  },
};
