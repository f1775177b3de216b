import { Journal } from "../pending/journal";
import type { StoredPatch } from "../pending/patch";
import { loggedRun, type Run } from "../tools/test-run/logged-run";
import { isApplied, resultsOf, whyHeldBack } from "../tools/test-run/results";
import { TEST_COMMAND_HELP } from "../tools/test-run/test-command";
import { type Command, DONE, type Invocation, JSON_FLAG, LEFT_TO_DO, UsageError } from "./command";
import { decide } from "./decide";
import { print, printJson, withProgress } from "./output";
import { type Difference, summaryJson, summaryLines } from "./reports/test";
import { reviewPatches } from "./review";
import { selectPatches } from "./selection";

function checkFlags({ flags }: Invocation): void {
  const [one, other] = ["review", "accept", "check"].filter((flag) => flags[flag]);
  const clash = other ?? (flags.review && flags.json ? "json" : undefined);
  if (clash !== undefined) throw new UsageError(`--${one} and --${clash} do not go together: choose one`);
}

/** Accepts the differences that need no reading, and notes on each of the others why it stays. */
function acceptSafe(root: string, run: Run, differences: readonly Difference[]): void {
  const safe = new Map<StoredPatch, Difference[]>();
  for (const difference of differences) {
    // A value from a run that failed may be the very fault.
    difference.reason = whyHeldBack(difference) ?? (run.code === 0 ? undefined : "the tests failed");
    const { stored, reason } = difference;
    if (stored && reason === undefined) safe.set(stored, [...(safe.get(stored) ?? []), difference]);
  }
  const outcomes = withProgress("accepting", (onProgress) =>
    decide("accept", [...safe.keys()], { journal: new Journal(root, "accept"), onProgress }),
  );
  for (const { stored, status, reason = "its patch is gone" } of outcomes) {
    for (const each of safe.get(stored) ?? [])
      Object.assign(each, status === "accepted" ? { accepted: true } : { reason });
  }
}

async function runTests(invocation: Invocation): Promise<number> {
  const { root, flags } = invocation;
  checkFlags(invocation);
  const run = await loggedRun(invocation, flags.check ? "observe" : "record");
  if (run.signal) return run.code;
  const { patches, skipped } = selectPatches(root, []);
  const results = resultsOf(run.snapshots, patches);
  const differences: Difference[] = results.filter(({ status }) => status !== "passed");
  if (flags.accept) acceptSafe(root, run, differences);

  const left = differences.filter(({ accepted }) => !accepted);
  const pending =
    patches.length - new Set(differences.flatMap(({ accepted, stored }) => (accepted ? stored : []))).size;
  const saved = new Set(run.snapshots.map(({ patch }) => patch));
  const earlier = patches.filter(({ patch }) => !saved.has(patch.id) && !patch.conflict).length;
  const summary = { run, passed: results.length - differences.length, differences, pending, earlier };
  if (flags.json) printJson(summaryJson(summary, root));
  // A review says by itself what waits.
  else print(summaryLines(flags.review ? { ...summary, pending: 0 } : summary));

  const waiting = pending === 0 ? DONE : flags.review ? await reviewPatches(root, patches) : LEFT_TO_DO;
  // The assertions let every difference pass, so one that was rejected or never had a patch must fail here.
  const differs = left.some(
    ({ status, stored }) => status === "conflict" || !stored || !flags.review || !isApplied(stored),
  );
  return run.code || waiting || (differs || skipped.length > 0 ? LEFT_TO_DO : DONE);
}

export const test: Command = {
  summary: "Run the tests, collect every difference, and sum up.",
  runsTests: true,
  flags: {
    review: { help: "then review the patches" },
    accept: { help: "then accept this run's patches, if the tests passed" },
    check: { help: "write nothing, and show the differences" },
    json: JSON_FLAG,
  },
  details:
    `${TEST_COMMAND_HELP}\nA snapshot that differs does not stop its test, so one run finds them all.\n` +
    "The exit code is the command's if that failed, and 1 while a snapshot differs or a patch waits.",
  run: runTests,
};
