import { now, timers } from "../../host/builtins";
import { loggedRun, type Run } from "../test-run/logged-run";
import type { TestRequest } from "../test-run/test-command";

/** Runs the tests `count` times. It ends early after a signal, or if the first run has no snapshot. */
export async function sampleRuns(request: TestRequest, count: number): Promise<{ runs: Run[]; started: number }> {
  const started = now();
  const runs: Run[] = [];
  let firstEnded = started;
  while (runs.length < count) {
    // Waits so that a time in whole seconds differs between the first run and the last.
    const wait = runs.length === count - 1 ? firstEnded + 1000 - now() : 0;
    if (wait > 0) await new Promise((resolve) => timers.setTimeout(resolve, wait));
    request.reporter.warn(`run ${runs.length + 1} of ${count}`);
    const run = await loggedRun(request, "sample");
    if (runs.push(run) === 1) firstEnded = now();
    if (run.signal || (runs.length === 1 && run.snapshots.length === 0)) break;
  }
  return { runs, started };
}
