// Sorts the assertions of several runs by call, and gives each call whose values vary a proposal or a reason.

import { groupBy } from "../../base/group-by";
import { Refusal } from "../../base/refusal";
import type { Sample, SnapshotEvent } from "../../snapshot/run/events";
import type { Run } from "../test-run/logged-run";
import { comparePlaces } from "../test-run/logged-run";
import type { Proposal } from "./proposal";
import { propose, type Series } from "./propose";

export interface Case {
  /** The assertions that vary, all of one call. */
  events: [SnapshotEvent, ...SnapshotEvent[]];
  proposal?: Proposal;
  /** Why there is no proposal, or why it cannot be written into the call. */
  reason?: string;
  written?: boolean;
}

export interface RunComparison {
  cases: Case[];
  /**
   * Counts of snapshots: `stable` are the same in every run, `stale` are stable but differ from the stored text, and
   * `unpaired` were seen in only one run.
   */
  stable: number;
  stale: number;
  unpaired: number;
}

type EventInRun = SnapshotEvent & { run: number };

function seriesOf(events: readonly EventInRun[]): Series[] {
  // A loop, or several test files, can assert one snapshot more than once in a run.
  const repeats = [...groupBy(events, ({ key, sample, run }) => `${run} ${sample?.entry} ${key}`).values()];
  const counted = repeats.flatMap((same) => same.map((event, nth) => ({ event, nth })));
  return [...groupBy(counted, ({ event, nth }) => `${nth} ${event.sample?.entry} ${event.key}`).values()].map(
    (series) => ({
      key: series[0].event.key,
      samples: series.map(({ event }) => event.sample as Sample),
    }),
  );
}

function caseOf(events: Case["events"], all: readonly EventInRun[]): Case {
  try {
    return { events, proposal: propose(seriesOf(all)) };
  } catch (error) {
    if (error instanceof Refusal) return { events, reason: error.message };
    throw error;
  }
}

const distinctValues = (events: readonly EventInRun[]): Set<string> =>
  new Set(events.map(({ value }) => value as string));

function varies(events: readonly EventInRun[]): boolean {
  return (
    new Set([...groupBy(events, ({ run }) => run).values()].map((each) => [...distinctValues(each)].sort().join()))
      .size > 1
  );
}

const SHARED =
  "its call also asserts other snapshots, and no one set of options suits them all: hand these to it alone";
const CONFLICT =
  "it is given different values in one run, the same ones each time: give each value a snapshot of its own";

export function compareRuns(runs: readonly Run[]): RunComparison {
  const events = runs.flatMap(({ snapshots }, run) => snapshots.map((event): EventInRun => ({ ...event, run })));
  const comparison: RunComparison = { cases: [], stable: 0, stale: 0, unpaired: 0 };
  const unstable = new Set<string>();
  for (const [key, same] of groupBy(events, ({ key }) => key)) {
    if (varies(same)) unstable.add(key);
    else if (same.every(({ run }) => run === same[0].run)) comparison.unpaired++;
    else if (distinctValues(same).size > 1) comparison.cases.push({ events: same, reason: CONFLICT });
    else {
      comparison.stable++;
      if (same[0].status !== "passed") comparison.stale++;
    }
  }
  // Options apply to every snapshot of their call, so the stable snapshots must be taken into account too.
  const calls = groupBy(events, ({ file, position, key }) =>
    position ? `${position.line}:${position.column} ${file}` : key,
  );
  for (const all of calls.values()) {
    const [first, ...more] = all.filter(({ key }) => unstable.has(key));
    if (first === undefined) continue;
    const joint = caseOf([first, ...more], all);
    if (joint.proposal || all.every(({ key }) => key === first.key)) comparison.cases.push(joint);
    else {
      for (const same of groupBy([first, ...more], ({ key }) => key).values())
        comparison.cases.push({ reason: SHARED, ...caseOf(same, same) });
    }
  }
  comparison.cases.sort((a, b) => comparePlaces(a.events[0], b.events[0]));
  return comparison;
}
