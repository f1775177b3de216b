// What `tb test` says once the tests have run.

import { groupBy } from "../../base/group-by";
import { changedPathsOf, changeTitle, diffOf, renameOf } from "../../changes/view";
import { atPaths } from "../../failure/changed-paths";
import { palette } from "../../failure/color";
import { formatLocation, renderFailure } from "../../failure/render-failure";
import { plural, visible } from "../../failure/visible";
import { tbHint } from "../../host/package-manager";
import { portablePath } from "../../host/paths";
import { changeOfPatch } from "../../inbox/pending/change-of-patch";
import type { SnapshotStatus } from "../../snapshot/run/events";
import { volatileHint } from "../../snapshot/run/volatile-hint";
import type { RunDifference, Summary } from "../../tools/test-run/collect";
import {
  describeFailedRun,
  type LoggedFailure,
  NOTHING_REPORTED,
  type Run,
  titleOfEvent,
} from "../../tools/test-run/logged-run";
import { compareText } from "../../value/quote";
import { leftoverLines } from "./leftovers";

const UNCHECKED = `This project has snapshots, but no snapshot assertion reported to tb, so none was checked. Likely causes:
  - The command ran no test that has one.
  - Jest's automock replaced the library: add "/node_modules/test-better/" to unmockedModulePathPatterns.
  - A task cache replayed an old result, or a wrapper dropped the variables that start with TB_.`;

const MOST_LISTED = 20;
const MOST_IN_GROUP = 10;

function someOf<T>(items: readonly T[], most: number, linesOf: (item: T) => string[], indent: string): string[] {
  const rest = items.length > most ? [`… and ${items.length - most} more`] : [];
  return [...items.slice(0, most).flatMap(linesOf), ...rest].map((line) => indent + line);
}

function countsOf({ passed, differences }: Summary): Record<SnapshotStatus, number> {
  const counts = { passed, new: 0, changed: 0, conflict: 0 };
  for (const { status } of differences) counts[status]++;
  return counts;
}

const failureLocation = ({ location }: LoggedFailure): string => (location ? formatLocation(location) : "");

/**
 * Groups failures by outermost context, the largest group first. Empty if the run passed, since its tests then expected
 * them.
 */
function failureGroups({ code, failures }: Run): Array<{ context: string | null; failures: LoggedFailure[] }> {
  const all = (code === 0 ? [] : failures).map(({ kind, summary, location, context = [] }) => {
    return { kind, summary, location, context };
  });
  // Duplicates are removed, since a retry logs the same failure again.
  const distinct = [...new Map(all.map((failure) => [JSON.stringify(failure), failure])).values()].sort(
    ({ location: a }, { location: b }) => compareText(a?.file ?? "", b?.file ?? "") || (a?.line ?? 0) - (b?.line ?? 0),
  );
  return [...groupBy(distinct, ({ context }) => context[0] ?? null)]
    .map(([context, failures]) => ({ context, failures }))
    .sort((a, b) => Number(a.context === null) - Number(b.context === null) || b.failures.length - a.failures.length);
}

function failureSummaryLines(run: Run): string[] {
  const groups = failureGroups(run);
  if (groups.length === 0) return [];
  const line = (failure: LoggedFailure): string[] => {
    const words = [...(failure.context ?? []).slice(1), failure.summary.split("\n")[0]].join(": ");
    return [visible(`${failureLocation(failure)} ${words.length > 200 ? `${words.slice(0, 199)}…` : words}`.trim())];
  };
  const group = ({ context, failures }: (typeof groups)[0]): string[] => [
    `${context === null ? "no context" : visible(context)} (${failures.length})`,
    ...someOf(failures, MOST_IN_GROUP, line, "  "),
  ];
  const total = groups.reduce((sum, { failures }) => sum + failures.length, 0);
  return [palette().bold(`Failures: ${total}`), ...someOf(groups, MOST_LISTED, group, "  ")];
}

function differenceLines({ status, event, stored, accepted, reason }: RunDifference): string[] {
  const colors = palette();
  const { details } = event.failure ?? {};
  const change = stored && changeOfPatch(stored);
  const paths = change && status === "changed" ? changedPathsOf(change, diffOf(change)) : (details?.paths ?? []);
  const label = change?.from && change.old === change.new ? "renamed" : status;
  const word = (status === "new" ? colors.green : status === "changed" ? colors.yellow : colors.red)(label.padEnd(8));
  const title = `${word}  ${titleOfEvent(event)}${visible(atPaths(paths))}${accepted ? colors.green(" (accepted)") : ""}`;
  // With no patch to review, this is the only place where the diff shows.
  const diff = event.failure
    ? renderFailure({ ...event.failure, summary: "" }, colors)
        .split("\n")
        .slice(1)
    : [];
  const why = event.obstacle ? `no patch was saved: ${event.obstacle}` : reason && `not accepted: ${reason}`;
  const rename = change && renameOf(change);
  return [title, ...(rename ? [`  ${colors.dim(rename)}`] : []), ...diff, ...(why ? [`  ${visible(why)}`] : [])];
}

export function unseenLines({ blindSpots }: Run): string[] {
  const { red, yellow } = palette();
  return blindSpots.flatMap(({ cause, wayOut, fails }) => [
    (fails ? red : yellow)(visible(cause)),
    wayOut.replace(/^/gm, "  "),
  ]);
}

function nextSteps({ run, differences, pending, earlier, dropped, leftovers }: Summary): string[] {
  const left = differences.filter(({ accepted }) => !accepted);
  const accepted = differences.length - left.length;
  const volatile = differences.filter(
    ({ stored }) => stored && volatileHint(stored.patch.old, stored.patch.new, stored.patch.format),
  ).length;
  const lines = [
    ...unseenLines(run),
    ...leftoverLines(leftovers),
    run.code !== 0 && palette().red(`${describeFailedRun(run)}.`),
    dropped.length > 0 &&
      `Dropped ${plural(dropped.length, "patch whose call is", "patches whose calls are")} gone: ${dropped.slice(0, MOST_IN_GROUP).map(changeOfPatch).map(changeTitle).join(", ")}.`,
    accepted > 0 && `Accepted ${plural(accepted, "patch", "patches")}: ${tbHint("undo")} takes that back.`,
    volatile > 0 && `${plural(volatile, "snapshot")} changed only in UUIDs or timestamps: run ${tbHint("stabilize")}.`,
    left.some(({ status }) => status === "conflict") &&
      "A conflict is a snapshot that was given different values: give each value its own, or redact what varies.",
    left.some(({ event }) => event.failure) &&
      `Nothing was written: ${tbHint("test")} saves the differences as patches.`,
    pending > 0 &&
      `${plural(pending, "patch", "patches")} pending${earlier > 0 ? ` (${earlier} from an earlier run)` : ""}: run ${tbHint("review")}.`,
  ];
  return lines.filter((line) => line !== false);
}

/** The message for a run in which no assertion reported. A runner that the hook missed has its own message. */
function silenceLines({ isUnchecked, run }: Summary): string[] {
  return isUnchecked ? [UNCHECKED] : run.unseen.length > 0 ? [] : [NOTHING_REPORTED];
}

/** The line of counts. Zero counts are left out if some snapshots went unseen, since "0 changed" might be untrue. */
function countsLine(summary: Summary): string {
  const { conflict, ...usual } = countsOf(summary);
  const isPartial = summary.run.unseen.length > 0;
  const counts = Object.entries({ ...usual, "in conflict": conflict })
    .filter(([word, count]) => count > 0 || (!isPartial && word in usual))
    .map(([word, count]) => plural(count, word, word));
  return palette().bold(`Snapshots${isPartial ? " that tb saw" : ""}: ${counts.join(", ")}`);
}

export function summaryLines(summary: Summary): string[] {
  const { run, differences } = summary;
  // Accepted differences come last, so that they do not push the others off the list.
  const listed = differences.toSorted((a, b) => Number(a.accepted === true) - Number(b.accepted === true));
  return [
    "",
    ...(run.snapshots.length > 0 ? [countsLine(summary)] : silenceLines(summary)),
    ...someOf(listed, MOST_LISTED, differenceLines, "  "),
    ...failureSummaryLines(run),
    ...nextSteps(summary),
  ];
}

export const unlessEmpty = <T>(items: T[]): T[] | undefined => (items.length > 0 ? items : undefined);

export function summaryJson(summary: Summary, root: string): unknown {
  const { run, differences, pending } = summary;
  return {
    command: run.command,
    exitCode: run.code,
    snapshots: countsOf(summary),
    differences: differences.map(({ status, event, stored, accepted = false, reason }) => ({
      status,
      source: portablePath(root, event.file),
      line: event.position?.line ?? null,
      name: event.name ?? null,
      runner: event.runner,
      test: event.test,
      patch: stored?.patch.id ?? null,
      accepted,
      reason: reason ?? event.obstacle,
    })),
    obsolete: unlessEmpty(
      summary.obsolete.flatMap(({ file, keys }) => keys.map((key) => ({ file: portablePath(root, file), key }))),
    ),
    unusedFiles: summary.leftovers.unusedFiles || undefined,
    unseen: unlessEmpty(run.unseen),
    failures: failureGroups(run),
    pending,
    dropped: summary.dropped.map(({ patch }) => patch.id),
    unchecked: summary.isUnchecked,
  };
}
