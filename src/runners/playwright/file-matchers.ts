// `toMatchSnapshot` and `toHaveScreenshot`. Playwright compares in the update mode "none", in which it writes no
// baseline and leaves the new value in the test's output folder.
import { path } from "../../host/builtins";
import { readBytes, statOf } from "../../host/files";
import { fileAssertion } from "../file-assertion";
import type { CallPosition } from "../report";
import type { Attempt, Lookup } from "./attempt";
import type { MatcherResult } from "./internals";
import { positionInTest, verdictOn } from "./matcher-result";

const UNSTABLE = "Failed to take two consecutive stable screenshots";

/**
 * An update mode that Playwright does not know. It takes a missing screenshot in every mode but "none", and in an
 * unknown one it does so silently.
 */
const TAKE_MISSING = "elsewhere";

interface MatcherCall {
  frames: CallPosition[];
  lookup: Lookup | undefined;
}

function judgeFileResult(
  attempt: Attempt,
  { frames, lookup }: MatcherCall,
  result: MatcherResult,
  valueFile: unknown,
): MatcherResult {
  if (lookup === undefined || result.expected !== lookup.absoluteSnapshotPath) return result;
  const value = !result.pass && typeof valueFile === "string" ? readBytes(valueFile) : undefined;
  const assertion = { ...fileAssertion(lookup.absoluteSnapshotPath, value), position: positionInTest(attempt, frames) };
  return verdictOn(attempt, { result, assertion, frames, isNamed: lookup.isNamed });
}

export function matchFile(attempt: Attempt, matcher: () => MatcherResult): MatcherResult {
  const { frames } = attempt;
  const [result, [lookup]] = attempt.start("none", matcher);
  return judgeFileResult(attempt, { frames, lookup }, result, result.actual);
}

export async function matchScreenshot(attempt: Attempt, matcher: () => Promise<MatcherResult>): Promise<MatcherResult> {
  const { frames } = attempt;
  const [comparison, [lookup]] = attempt.start("none", matcher);
  const result = await comparison;
  // The first call has shown that the matcher takes its path from the lookup, so the second can be redirected to a
  // copy.
  const isMissing =
    lookup && result.expected === lookup.absoluteSnapshotPath && !result.pass && !statOf(lookup.absoluteSnapshotPath);
  if (!isMissing || attempt.hasEnded) {
    return judgeFileResult(
      attempt,
      { frames, lookup },
      result,
      result.message().includes(UNSTABLE) ? undefined : result.actual,
    );
  }
  const copy = path.join(attempt.info.outputDir, "new", lookup.relativeOutputPath);
  const [taking] = attempt.start(TAKE_MISSING, matcher, { ...lookup, absoluteSnapshotPath: copy });
  const taken = await taking;
  if (!statOf(copy)) return { ...taken, pass: false };
  return judgeFileResult(attempt, { frames, lookup }, { ...taken, ...result }, copy);
}
