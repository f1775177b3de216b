// `npm test` has these cases for Jest 30 and Vitest 4.
import { test } from "node:test";
import { checkPlainRuns, checkPruning, checkSpecialCases, checkVitestCases } from "../../test/runners/rules";
import { reviewSuite, suiteFiles } from "../../test/runners/suite";
import { projectWith, runnerOf } from "./versions";

for (const version of ["jest-29", "vitest-3", "vitest-5"] as const) {
  test(`${version}: accepting every patch gives the bytes of -u`, async () => {
    await using project = await projectWith(version, suiteFiles(runnerOf(version)));
    await reviewSuite(project);
  });

  const checks = {
    checkSpecialCases,
    checkPruning,
    checkPlainRuns,
    ...(version === "jest-29" ? {} : { checkVitestCases }),
  };
  for (const [name, check] of Object.entries(checks)) {
    test(`${version}: ${name}`, async () => {
      await using project = await projectWith(version);
      await check(project);
    });
  }
}
