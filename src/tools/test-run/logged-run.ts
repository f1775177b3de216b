// Runs the test command, and reads what its assertions reported.

import { linesOf } from "../../base/buffer";
import type { Failure } from "../../failure/failure";
import { visible } from "../../failure/visible";
import { path } from "../../host/builtins";
import { listFolder, readBytes } from "../../host/files";
import { fromHere } from "../../host/project";
import type { Purpose } from "../../host/run/log";
import { withTempFolder } from "../../host/system";
import type { RunnerEvent, RunnerSnapshot } from "../../runners/events";
import { hookVariables } from "../../runners/injection";
import type { SnapshotEvent } from "../../snapshot/run/events";
import { compareText } from "../../value/quote";
import { type RunnerResults, runnerResults } from "./runner-results";
import { scriptLines } from "./script-lines";
import { commandOf, type Ending, runTestCommand, shownCommand, type TestRequest } from "./test-command";

export type LoggedFailure = Pick<Failure, "kind" | "summary" | "location" | "context">;

type Event =
  SnapshotEvent | RunnerEvent | ({ type: "failure"; id: string } & LoggedFailure) | { type: "dismissed"; id: string };

export interface Run extends Ending, RunnerResults {
  /** Those of one process are in the order of their assertions. */
  snapshots: RunnerSnapshot[];
  /** The failures of this library that nothing took back, as `eventually` does with a try. */
  failures: LoggedFailure[];
}

function* eventsIn(log: Buffer): Generator<Event> {
  for (const line of linesOf(log)) {
    try {
      if (line.length > 0) yield JSON.parse(line.toString());
    } catch {
      // The runner killed a process in mid-line.
    }
  }
}

/** With `runnerSnapshots`, Jest's and Vitest's own snapshots are reported too. */
export function loggedRun(request: TestRequest, purpose: Purpose, { runnerSnapshots = false } = {}): Promise<Run> {
  return withTempFolder("run", async (folder) => {
    const lines = runnerSnapshots ? scriptLines(request.root, commandOf(request)) : [];
    const ending = await runTestCommand(request, {
      ...(runnerSnapshots ? hookVariables(lines, path.join(folder, "bin")) : {}),
      TB_RUN_DIR: folder,
      TB_RUN_PURPOSE: purpose,
      // Also where a task runner passes on this variable alone, a run that is only observed writes nothing.
      UPDATE_SNAPSHOTS: purpose === "record" ? "pending" : "no",
    });
    const snapshots: SnapshotEvent[] = [];
    const runnerEvents: RunnerEvent[] = [];
    const failures = new Map<string, LoggedFailure>();
    for (const name of listFolder(folder)
      .filter((each) => each.endsWith(".jsonl"))
      .sort()) {
      const lastTries = new Map<string, SnapshotEvent>();
      for (const event of eventsIn(readBytes(path.join(folder, name)) as Buffer)) {
        if (event.type === "snapshot" && event.isTry) lastTries.set(event.key, event);
        else if (event.type === "snapshot") {
          if (event.status === "passed") lastTries.delete(event.key);
          snapshots.push(event);
        } else if (event.type === "failure") failures.set(event.id, event);
        else if (event.type === "dismissed") failures.delete(event.id);
        else if (event.type === "runner-file" || event.type === "runner-hook") runnerEvents.push(event);
      }
      snapshots.push(...lastTries.values());
    }
    if (ending.signal) request.reporter.warn(`stopped by ${ending.signal}`);
    // A run that failed may have stopped before it came to its runner.
    const expected = runnerSnapshots && ending.code === 0 ? { lines, isSilent: snapshots.length === 0 } : undefined;
    const runners = runnerResults(request.root, runnerEvents, expected);
    return { ...ending, ...runners, snapshots: snapshots.concat(runners.snapshots), failures: [...failures.values()] };
  });
}

export const NOTHING_REPORTED =
  "No snapshot assertion reported to tb. If some ran, pass TB_RUN_DIR, TB_RUN_PURPOSE and UPDATE_SNAPSHOTS on to them.";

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
