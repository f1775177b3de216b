import { UsageError } from "../base/refusal";
import { palette } from "../failure/color";
import { plural, visible } from "../failure/visible";
import { tbHint } from "../host/package-manager";
import { portablePath } from "../host/paths";
import { type Case, compareRuns, type RunComparison } from "../tools/stabilize/compare-runs";
import { optionEntries, printReplacement } from "../tools/stabilize/proposal";
import { sampleRuns } from "../tools/stabilize/sample-runs";
import { writeProposals } from "../tools/stabilize/write-proposals";
import { describeFailedRun, NOTHING_REPORTED, type Run, titleOfEvent } from "../tools/test-run/logged-run";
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

const DEFAULT_RUNS = 3;
const MOST_RUNS = 100;

function runCount(given: unknown = String(DEFAULT_RUNS)): number {
  const count = /^\d+$/.test(String(given)) ? Number(given) : 0;
  if (count >= 2 && count <= MOST_RUNS) return count;
  throw new UsageError(`--runs takes a number from 2 to ${MOST_RUNS}, not "${given}"`);
}

function caseLines({ events, proposal, reason, written }: Case): string[] {
  const colors = palette();
  const others = new Set(events.map(({ key }) => key)).size - 1;
  const title = colors.bold(titleOfEvent(events[0])) + (others > 0 ? ` and ${others} more` : "");
  const { redact = [], scrub = [] } = proposal ? optionEntries(proposal) : {};
  const option = (open: string, entries: string[], close: string): string[] => {
    const flat = `${open}${close === "}" ? ` ${entries.join(", ")} ` : entries.join(", ")}${close},`;
    return entries.length === 0
      ? []
      : flat.length <= 78
        ? [flat]
        : [open, ...entries.map((each) => `  ${each},`), `${close},`];
  };
  const code = [...option("redact: {", redact, "}"), ...option("scrub: [", scrub, "]")].map(visible);
  const why =
    reason === undefined ? [] : [colors.yellow(`${proposal ? "not written" : "no proposal"}: ${visible(reason)}`)];
  return [title + (written ? colors.green(" (written)") : ""), ...[...code, ...why].map((line) => `  ${line}`)];
}

function stabilizeLines({ cases, stable, stale, unpaired }: RunComparison, runs: readonly Run[]): string[] {
  const failed = runs.find(({ code }) => code !== 0);
  const unstable = new Set(cases.flatMap(({ events }) => events.map(({ key }) => key))).size;
  const written = cases.filter((each) => each.written).length;
  const closing = [
    failed && `${describeFailedRun(failed)}, so it may not have reached every snapshot.`,
    unstable + stable + unpaired === 0
      ? NOTHING_REPORTED
      : `In ${runs.length} runs ${plural(unstable, "snapshot")} varied and ${stable} did not.`,
    unpaired > 0 && `${plural(unpaired, "snapshot")} came up in one run only. Does a name vary?`,
    stale > 0 &&
      `${plural(stale, "snapshot")} did not vary, but ${stale === 1 ? "is" : "are"} new or changed: run ${tbHint("test")}.`,
    written > 0 &&
      `Changed ${plural(written, "call")}: run ${tbHint("test --review")} to store the new values, or ${tbHint("undo")}.`,
    cases.some((each) => each.proposal && !each.written && each.reason === undefined) &&
      "`--write` adds these options to the calls.",
  ];
  return ["", ...cases.flatMap(caseLines), ...closing.filter((line) => typeof line === "string")];
}

function caseJson({ events, proposal, reason, written = false }: Case, root: string): unknown {
  return {
    source: portablePath(root, events[0].file),
    line: events[0].position?.line ?? null,
    names: [...new Set(events.flatMap(({ name }) => name ?? []))],
    redact: Object.fromEntries(
      proposal?.rules.map(({ selector, replacement }) => [selector, printReplacement(replacement)]) ?? [],
    ),
    scrub: proposal ? optionEntries(proposal).scrub : [],
    written,
    reason,
  };
}

async function runStabilize(invocation: Invocation): Promise<number> {
  const { root, flags } = invocation;
  const request = testRequestOf(invocation);
  const { runs, started } = await sampleRuns(request, runCount(flags.runs));
  const stopped = runs.find(({ signal }) => signal);
  if (stopped) return stopped.code;
  const comparison = compareRuns(runs);
  const { cases, stable, unpaired } = comparison;
  if (flags.write) writeProposals(root, cases, started, request.reporter);
  const exitCode = runs.find(({ code }) => code !== 0)?.code ?? 0;
  if (flags.json) {
    const calls = cases.map((each) => caseJson(each, root));
    printJson({ command: runs[0]?.command, exitCode, runs: runs.length, stable, unpaired, calls });
  } else print(stabilizeLines(comparison, runs));
  return exitCode || (cases.every(({ written }) => written) ? DONE : LEFT_TO_DO);
}

export const stabilize: Command = {
  summary: "Find what differs between runs, and propose redactions.",
  runsTests: true,
  flags: {
    write: { help: "add the proposed options to the calls" },
    runs: { help: `how often to run the tests (${DEFAULT_RUNS} by default)`, value: "count" },
    json: JSON_FLAG,
  },
  details:
    `${TEST_COMMAND_HELP}\nThe runs write no snapshot and no patch. Only what varied between them is redacted.\n` +
    "The exit code is the command's if that failed, and 1 while a snapshot varies and its call is not changed.",
  run: runStabilize,
};
