// What `tb accept` and `tb reject` share.

import { palette } from "../failure/color";
import { plural, visible } from "../failure/visible";
import type { PatchOutcome } from "../pending/apply";
import { Journal } from "../pending/journal";
import { type Decision, decide } from "../tools/patches/decide";
import { nothingPending, selectPatches } from "../tools/patches/select";
import { distinctWarnings, patchJson, titleOf } from "../tools/patches/view";
import { DONE, type Invocation, LEFT_TO_DO } from "./command";
import { print, printJson, reporter, warn, withProgress } from "./output";

function report(decision: Decision, outcomes: readonly PatchOutcome[], dryRun: boolean): string[] {
  const colors = palette();
  const verb = dryRun ? `would ${decision}` : `${decision}ed`;
  const count = (status: PatchOutcome["status"]): number =>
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
      .map(({ stored }) => `${colors.green(verb)} ${titleOf(stored)}`),
    // Last, where they are seen after a long list.
    ...outcomes.flatMap(({ stored, reason }) =>
      reason ? [`${colors.red("refused")} ${titleOf(stored)}`, `  ${visible(reason)}`] : [],
    ),
    `${totals.filter(Boolean).join("; ")}.`,
  ];
}

export function runDecision(decision: Decision, { root, flags, operands }: Invocation): number {
  const { patches, skipped } = selectPatches(root, operands, reporter);
  const dryRun = flags["dry-run"] === true;
  const journal = new Journal(root, decision);
  const outcomes = withProgress(`${decision}ing`, (onProgress) =>
    decide(decision, patches, { journal, dryRun, onProgress }),
  );
  for (const warning of distinctWarnings(outcomes)) warn(warning);
  if (flags.json)
    printJson(outcomes.map(({ stored, status, reason }) => ({ ...patchJson(stored, root), result: status, reason })));
  else print(patches.length === 0 ? nothingPending(root) : report(decision, outcomes, dryRun));
  return skipped.length > 0 || outcomes.some(({ status }) => status === "refused") ? LEFT_TO_DO : DONE;
}
