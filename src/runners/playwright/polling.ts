// Snapshots inside `toPass` and `expect.poll`. A difference fails its try, so that the polling goes on as it does without
// `tb`. Only when the time is up does one more try make the patch.
import { AsyncLocalStorage } from "node:async_hooks";
import { now } from "../../host/builtins";
import type { Attempt, SnapshotFinding } from "./attempt";
import type { Poller, TestInfo } from "./internals";

/** One call of the polled function. */
export interface Try {
  /** The snapshots that passed, and the new ones. They count only if the try is the last. */
  findings: SnapshotFinding[];
  /** Whether a snapshot matcher was called. */
  hasSnapshots: boolean;
  /** Whether a snapshot differed, and so failed the try. */
  differs: boolean;
  /** Whether this is the extra try after the deadline, in which differences pass. */
  isExtra: boolean;
  /** Whether earlier tries have advanced the counters, so that unnamed snapshots now have other file names. */
  isRenumbered: boolean;
}

const tries = new AsyncLocalStorage<Try>();

/** The tries whose polling has ended. A promise that one of them did not await can still call a matcher. */
const ended = new WeakSet<Try>();

export function currentTry(): Try | undefined {
  const current = tries.getStore();
  return current && ended.has(current) ? undefined : current;
}

const countersOf = (info: TestInfo) => [info._snapshotNames, info._ariaSnapshotNames];
const numbersOf = (info: TestInfo): number[] => countersOf(info).map((each) => each.lastAnonymousSnapshotIndex);

/** Runs Playwright's `poll` on `tryOnce`, and gives the findings of the last try to the test. */
export async function pollSnapshots(attempt: Attempt, poll: Poller, ...[tryOnce, ...limits]: Parameters<Poller>) {
  const { info } = attempt;
  const [outer, numbers, startedAt] = [currentTry(), numbersOf(info), now()];
  const all: Array<{ state: Try; outcome: ReturnType<typeof tryOnce> }> = [];
  const run = (isExtra: boolean): ReturnType<typeof tryOnce> => {
    const isRenumbered = outer?.isRenumbered || numbersOf(info).some((number, index) => number !== numbers[index]);
    const state: Try = { findings: [], hasSnapshots: false, differs: false, isExtra, isRenumbered };
    const outcome = tries.run(state, tryOnce);
    all.push({ state, outcome });
    return outcome;
  };
  const keepLast = (): void => {
    for (const { state } of all) ended.add(state);
    for (const finding of all.at(-1)?.state.findings ?? []) {
      if (outer) outer.findings.push(finding);
      else attempt.keep(finding);
    }
  };

  const result = await poll(() => run(false), ...limits);
  const hasSnapshots = all.some(({ state }) => state.hasSnapshots);
  if (outer) outer.hasSnapshots ||= hasSnapshots;
  if (!result.timedOut) keepLast();
  if (!result.timedOut || !hasSnapshots) return result;
  if (outer && !outer.isExtra) {
    outer.differs ||= all.slice(-2).some(({ state }) => state.differs);
    return result;
  }
  if (attempt.canRetry || attempt.hasEnded || info.expectedStatus === "failed") return result;

  // By default `toPass` polls until the test is about to time out, so we extend the time-out for the extra try.
  if (info.timeout > 0) info.setTimeout(info.timeout + now() - startedAt);
  // The deadline may have come in the middle of a try.
  await all.at(-1)?.outcome.catch(() => {});
  if (!all.at(-1)?.state.differs) return result;
  for (const [index, counter] of countersOf(info).entries()) counter.lastAnonymousSnapshotIndex = numbers[index] ?? 0;
  attempt.outputPrefix += "again-";
  const extra = await run(true);
  // If the extra try matches, no patch explains the failure, so the failure stays.
  if (!all.at(-1)?.state.findings.some(({ error }) => error)) return result;
  keepLast();
  return { timedOut: extra.continuePolling, result: extra.result };
}
