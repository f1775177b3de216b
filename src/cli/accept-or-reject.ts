// The shared part of `tb accept` and `tb reject`.

import { changeTitle, distinctWarnings } from "../changes/view";
import { palette } from "../failure/color";
import { plural, visible } from "../failure/visible";
import { tbHint } from "../host/package-manager";
import type { Decision, DecisionOutcome } from "../inbox/inbox";
import { PendingInbox } from "../inbox/pending/pending-inbox";
import { selectChanges } from "../inbox/select";
import { Journal } from "../journal/journal";
import { DONE, type Invocation, LEFT_TO_DO } from "./command";
import { print, printJson, reporter, warn, withProgress } from "./output";

function decisionLines(decision: Decision, outcomes: readonly DecisionOutcome[], dryRun: boolean): string[] {
  const colors = palette();
  const verb = dryRun ? `would ${decision}` : `${decision}ed`;
  const count = (status: DecisionOutcome["status"]): number =>
    outcomes.filter((outcome) => outcome.status === status).length;
  const [refused, gone] = [count("refused"), count("gone")];
  const done = outcomes.length - refused - gone;
  const totals = [
    `${verb[0]?.toUpperCase()}${verb.slice(1)} ${plural(done, "patch", "patches")}`,
    refused > 0 && `${refused} refused and kept`,
    gone > 0 && `${gone} already gone`,
  ];
  return [
    ...outcomes
      .filter(({ status }) => status === `${decision}ed`)
      .flatMap(({ change }) => [
        `${colors.green(verb)} ${changeTitle(change)}`,
        ...(decision === "accept" ? change.warnings.map((text) => `  ${colors.yellow(visible(text))}`) : []),
      ]),
    // Refusals come last, where they are seen after a long list.
    ...outcomes.flatMap(({ change, reason }) =>
      reason ? [`${colors.red("refused")} ${changeTitle(change)}`, `  ${visible(reason)}`] : [],
    ),
    `${totals.filter(Boolean).join("; ")}.`,
  ];
}

export function runDecision(decision: Decision, { root, flags, operands }: Invocation): number {
  const inbox = new PendingInbox(root);
  const { changes, skipped, outdated, gone } = selectChanges(inbox, operands, reporter);
  const dryRun = flags["dry-run"] === true;
  const journal = new Journal(root, decision);
  const current = changes.filter((change) => !outdated.has(change));
  const reason = `the command names other values than those that wait now. Read them again: ${tbHint("review")}`;
  const outcomes = [
    ...withProgress(`${decision}ing`, (onProgress) => inbox.decide(decision, current, { journal, dryRun, onProgress })),
    ...[...outdated].map((change): DecisionOutcome<typeof change> => ({ change, status: "refused", reason })),
  ];
  for (const pin of gone) warn(`no patch matches "${pin}" any more`);
  for (const warning of distinctWarnings(outcomes)) warn(warning);
  if (flags.json)
    printJson(outcomes.map(({ change, status, reason }) => ({ ...inbox.toJson(change), result: status, reason })));
  else print(changes.length === 0 ? inbox.emptyMessage : decisionLines(decision, outcomes, dryRun));
  return skipped.length + gone.length > 0 || outcomes.some(({ status }) => status === "refused") ? LEFT_TO_DO : DONE;
}
