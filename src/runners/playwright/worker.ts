// Hooks a worker process of Playwright Test, in which the tests run.
import { now } from "../../host/builtins";
import { isCheck } from "../../host/run/log";
import { recordProblem } from "../record";
import { whyShapeDiffers } from "../report";
import { matchAria } from "./aria-matcher";
import { Attempt } from "./attempt";
import { matchFile, matchScreenshot } from "./file-matchers";
import { type Matcher, TEST_INFO, type TestCase, type TestInfo } from "./internals";
import { currentTry, pollSnapshots } from "./polling";
import { sendTestFacts } from "./test-facts";
import { wrapFunctions } from "./wrap-functions";

/** The values of `--update-snapshots` that ask Playwright to write. */
const UPDATING = ["all", "changed", "missing"];

/** `lib` is the folder of Playwright's code. */
export function hookWorker(lib: string): void {
  const mode = isCheck ? "check" : "collect";
  const startedAt = now();
  let testsOfFile: TestCase[] = [];
  let expectConfig: (() => { updateSnapshots: string }) | undefined;
  let attempt: Attempt | undefined;
  let hasReportedProblem = false;

  const reportProblem = (problem: string | undefined): void => {
    if (problem === undefined || hasReportedProblem) return;
    hasReportedProblem = true;
    recordProblem("playwright", problem);
  };

  /** Returns undefined if the test's snapshots are left to Playwright. */
  function begin(info: TestInfo): Attempt | undefined {
    const retries = testsOfFile.find(({ id }) => id === info.testId)?.retries;
    const problem = whyUnreliable() ?? whyShapeDiffers(info, TEST_INFO)?.problem;
    if (problem !== undefined || typeof retries !== "number") {
      reportProblem(problem ?? "this version does not say how often it retries a test");
      return undefined;
    }
    const { ignoreSnapshots, project } = info._projectInternal;
    if (ignoreSnapshots || project.ignoreSnapshots) return undefined;
    if (UPDATING.includes(info._configInternal.configCLIOverrides.updateSnapshots ?? "")) return undefined;
    // Only the matchers read this object. Updates stay off for the whole test, in case a later version reads it after an await.
    if (expectConfig) expectConfig().updateSnapshots = "none";
    return new Attempt(info, { mode, retries, startedAt, updateSetting: expectConfig?.() ?? info.config });
  }

  const wrapMatcher =
    <Result>(match: (attempt: Attempt, matcher: (subject?: unknown) => Result, args: unknown[]) => Result) =>
    (original: Matcher<Result>): Matcher<Result> =>
      function (...args) {
        const matcher = (subject = args[0]): Result => original.call(this, subject, ...args.slice(1));
        if (attempt === undefined) return matcher();
        // With `.not`, a matcher writes nothing in any mode, and there is no new value to record.
        if (this.isNot) return attempt.start(attempt.info.config.updateSnapshots, matcher)[0];
        const polled = currentTry();
        if (polled) polled.hasSnapshots = true;
        return match(attempt, matcher, args);
      };

  const whyUnreliable = wrapFunctions(lib, {
    toMatchSnapshot: wrapMatcher(matchFile),
    toHaveScreenshot: wrapMatcher(matchScreenshot),
    toMatchAriaSnapshot: wrapMatcher(matchAria),
    pollAgainstDeadline:
      (poll) =>
      (...args) =>
        attempt ? pollSnapshots(attempt, poll, ...args) : poll(...args),
    expectConfig: (original) => {
      expectConfig = original;
      return original;
    },
    bindFileSuiteToProject:
      (bind) =>
      (...args) => {
        const suite = bind(...args);
        testsOfFile = suite.allTests();
        return suite;
      },
    buildTestBeginPayload: (build) => (info) => {
      attempt = begin(info);
      return build(info);
    },
    buildTestEndPayload: (build) => (info) => {
      if (attempt) {
        attempt.end();
        sendTestFacts(attempt, testsOfFile);
      }
      attempt = undefined;
      return build(info);
    },
  });

  // If the start of a test could not be wrapped, this is the only chance to say so.
  process.on("exit", () => {
    if (process.env.TEST_WORKER_INDEX !== undefined) reportProblem(whyUnreliable());
  });
}
