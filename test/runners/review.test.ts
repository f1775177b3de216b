import { test } from "node:test";
import { RUNNERS, runnerProject } from "./project";
import { checkPlainRuns, checkPruning, checkSpecialCases, checkVitestCases } from "./rules";
import { reviewSuite, suiteFiles } from "./suite";

for (const runner of RUNNERS) {
  test(`${runner}: one run makes every patch, and accepting them gives the bytes of -u`, async () => {
    await using project = await runnerProject(runner, suiteFiles(runner));
    await reviewSuite(project);
  });

  test(`${runner}: tables, expected failures, retries and concurrent tests give no false patch`, async () => {
    await using project = await runnerProject(runner);
    await checkSpecialCases(project);
  });

  test(`${runner}: prune deletes the entries that are proved obsolete, and no other byte`, async () => {
    await using project = await runnerProject(runner);
    await checkPruning(project);
  });

  test(`${runner}: test-better/${runner} records patches in a plain run, where a difference fails`, async () => {
    await using project = await runnerProject(runner);
    await checkPlainRuns(project);
  });
}

test("vitest: a poller goes on trying, every repeat counts, and a snapshot can have a file of its own", async () => {
  await using project = await runnerProject("vitest");
  await checkVitestCases(project);
});
