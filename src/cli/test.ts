import { UsageError } from "../base/refusal";
import { changeOfPatch } from "../inbox/pending/change-of-patch";
import { PendingInbox } from "../inbox/pending/pending-inbox";
import { collect, stillDiffers } from "../tools/test-run/collect";
import { loggedRun } from "../tools/test-run/logged-run";
import { settleStoppedRun } from "../tools/test-run/results";
import {
  type Command,
  DONE,
  type Invocation,
  JSON_FLAG,
  LEFT_TO_DO,
  TEST_COMMAND_HELP,
  testRequestOf,
} from "./command";
import { print, printJson } from "./output";
import { summaryJson, summaryLines } from "./reports/test";
import { reviewChanges, reviewOnPage } from "./review";
import { RUNNER_FLAG, runnerOptions } from "./runner-flag";
import { sortWords } from "./test-words";
import { WEB_FLAGS, webOptionsOf } from "./web-review";

function checkFlags({ flags }: Invocation): void {
  const [one, other] = ["review", "accept", "check"].filter((flag) => flags[flag]);
  const clash = other ?? (flags.review && flags.json ? "json" : undefined);
  if (clash !== undefined) throw new UsageError(`--${one} and --${clash} do not go together: choose one`);
  if (flags.web && !flags.review) throw new UsageError("--web works only with --review");
}

async function runTests(invocation: Invocation): Promise<number> {
  const { root, flags } = invocation;
  checkFlags(invocation);
  const web = webOptionsOf(invocation);
  const request = { ...testRequestOf(invocation), ...sortWords(invocation) };
  const run = await loggedRun(request, flags.check ? "check" : "record", runnerOptions(invocation));
  if (run.signal) {
    settleStoppedRun(run);
    return run.code;
  }
  const summary = collect(request, run, { accept: flags.accept === true, check: flags.check === true });
  const { patches, skipped, pending } = summary;
  if (flags.json) printJson(summaryJson(summary, root));
  // The review shows the pending patches itself, so the summary leaves them out.
  else print(summaryLines(flags.review ? { ...summary, pending: 0 } : summary));

  const inbox = new PendingInbox(root);
  const waiting =
    pending === 0
      ? DONE
      : flags.review
        ? await (web ? reviewOnPage(inbox, [], web) : reviewChanges(inbox, patches.map(changeOfPatch)))
        : LEFT_TO_DO;
  const differs = stillDiffers(summary, { reviewed: flags.review === true });
  const isUnsettled =
    summary.isUnchecked || run.blindSpots.some(({ fails }) => fails) || summary.leftovers.failing.length > 0;
  return run.code || waiting || (differs || isUnsettled || skipped.length > 0 ? LEFT_TO_DO : DONE);
}

export const test: Command = {
  summary: "Run the tests, collect every difference, and sum up.",
  operands: "[word…]",
  runsTests: true,
  passesFlagsOn: true,
  flags: {
    review: { help: "then review the patches" },
    ...WEB_FLAGS,
    accept: { help: "then accept this run's patches, if the tests passed" },
    check: { help: "run as on CI, write nothing, and show the differences" },
    ...RUNNER_FLAG,
    json: JSON_FLAG,
  },
  details:
    `${TEST_COMMAND_HELP}\nOther words, such as the path of a test file, go to that script.\n` +
    `A snapshot that differs does not stop its test, so one run finds them all.\n` +
    "The exit code is the command's if that failed, and 1 while a snapshot differs or a patch waits.",
  run: runTests,
};
