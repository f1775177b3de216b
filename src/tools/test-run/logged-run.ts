// Runs the test command, and reads what its assertions reported.

import { linesOf } from "../../base/buffer";
import { randomId } from "../../base/hash";
import type { Failure } from "../../failure/failure";
import { visible } from "../../failure/visible";
import { path } from "../../host/builtins";
import { listFolder, readBytes } from "../../host/files";
import { fromHere } from "../../host/project";
import { runIdOf } from "../../host/run/log";
import { withTempFolder } from "../../host/system";
import {
  type RunnerBaselinesEvent,
  type RunnerEvent,
  type RunnerFileEvent,
  type RunnerSnapshot,
  snapshotsIn,
} from "../../runners/events";
import type { LaunchEvent } from "../../runners/runner";
import type { SnapshotEvent } from "../../snapshot/run/events";
import { compareText } from "../../value/quote";
import type { RunSettings } from "./run-variables";
import { type Ending, runTestCommand, shownCommand, type TestRequest } from "./test-command";
import { type Evidence, type Unseen, unseenIn } from "./unseen";

export type LoggedFailure = Pick<Failure, "kind" | "summary" | "location" | "context">;

type Event =
  | SnapshotEvent
  | RunnerEvent
  | LaunchEvent
  | ({ type: "failure"; id: string } & LoggedFailure)
  | { type: "dismissed"; id: string };

export interface Run extends Ending {
  /** The assertions. Those of one process are in order. */
  snapshots: RunnerSnapshot[];
  /** The failures of this library, except those that were dismissed, as `eventually` does after a failed try. */
  failures: LoggedFailure[];
  /** The `runId` that its processes had. */
  id: string;
  reports: RunnerFileEvent[];
  baselines: RunnerBaselinesEvent[];
  blindSpots: Unseen[];
  /** The `cause` of each blind spot. */
  unseen: string[];
  /** Assertions of this library may have run without reporting: nothing at all reached `tb`, or Jest mocks modules. */
  mayHideAssertions: boolean;
}

function* eventsIn(log: Buffer): Generator<Event> {
  for (const line of linesOf(log)) {
    try {
      if (line.length > 0) yield JSON.parse(line.toString());
    } catch {
      // The runner killed a process while it was writing this line.
    }
  }
}

interface Log extends Pick<Run, "snapshots" | "failures"> {
  /** The events from the preload and the hooks. */
  ofRunners: Array<RunnerEvent | LaunchEvent>;
}

function readLog(folder: string): Log {
  const [snapshots, ofRunners]: [SnapshotEvent[], Log["ofRunners"]] = [[], []];
  const failures = new Map<string, LoggedFailure>();
  const names = listFolder(folder).filter((each) => each.endsWith(".jsonl"));
  for (const name of names.sort()) {
    const lastTries = new Map<string, SnapshotEvent>();
    for (const event of eventsIn(readBytes(path.join(folder, name)) as Buffer)) {
      if (event.type === "snapshot" && event.isTry) lastTries.set(event.key, event);
      else if (event.type === "snapshot") {
        if (event.status === "passed") lastTries.delete(event.key);
        snapshots.push(event);
      } else if (event.type === "failure") failures.set(event.id, event);
      else if (event.type === "dismissed") failures.delete(event.id);
      else ofRunners.push(event);
    }
    snapshots.push(...lastTries.values());
  }
  return { snapshots, failures: [...failures.values()], ofRunners };
}

/** With `runnerSnapshots`, the runners' own snapshots are reported too. */
export function loggedRun(
  request: TestRequest,
  purpose: RunSettings["purpose"],
  { runnerSnapshots = false } = {},
): Promise<Run> {
  return withTempFolder(`run-${randomId()}`, async (logFolder) => {
    const ending = await runTestCommand(request, { purpose, logFolder, runnerSnapshots });
    if (ending.signal) request.reporter.warn(`stopped by ${ending.signal}`);
    const { snapshots, failures, ofRunners } = readLog(logFolder);
    const reports = ofRunners.filter((event) => event.type === "runner-file");
    const evidence: Evidence = {
      root: request.root,
      command: ending.command,
      starts: ofRunners.filter((event) => event.type === "runner-start"),
      hooks: ofRunners.filter((event) => event.type === "runner-hook"),
      reported: new Set(reports.map(({ testFile }) => path.resolve(testFile))),
      isSilent: snapshots.length + ofRunners.length === 0,
      passed: ending.code === 0,
    };
    const blindSpots = runnerSnapshots && !ending.signal ? unseenIn(evidence) : [];
    return {
      ...ending,
      id: runIdOf(logFolder),
      snapshots: snapshots.concat(reports.flatMap(snapshotsIn)),
      failures,
      reports,
      baselines: ofRunners.filter((event) => event.type === "runner-baselines"),
      blindSpots,
      unseen: blindSpots.map(({ cause }) => cause),
      mayHideAssertions: evidence.isSilent || ofRunners.some(({ type }) => type === "automock"),
    };
  });
}

export const NOTHING_REPORTED = "No snapshot assertion reported to tb.";

export function describeFailedRun({ command, code }: Ending): string {
  return `\`${visible(shownCommand(command))}\` failed with exit code ${code}`;
}

export function comparePlaces(a: SnapshotEvent, b: SnapshotEvent): number {
  return (
    compareText(a.file, b.file) ||
    (a.position?.line ?? 0) - (b.position?.line ?? 0) ||
    compareText(a.name ?? "", b.name ?? "")
  );
}

/** `test/user.test.ts:14 "signup"`, or `test/user.test.ts:20 inline`. A runner's key holds its test's title already. */
export function titleOfEvent({ file, position, name, kind, test }: RunnerSnapshot): string {
  const label = name === undefined ? "inline" : `"${name}"`;
  const inTest = test === undefined || kind === "named" ? "" : ` in "${test}"`;
  return visible(`${fromHere(file)}${position ? `:${position.line}` : ""} ${label}${inTest}`);
}
