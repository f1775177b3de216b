// `npm test` has these cases for Jest 30 and Vitest 4.
import assert from "node:assert/strict";
import { test } from "node:test";
import type { RunnerProject } from "../../test/runners/project";
import { checkPlainRuns, checkPruning, checkSpecialCases, checkVitestCases, PLUGIN } from "../../test/runners/rules";
import { HEADERS, reviewSuite, suiteFiles } from "../../test/runners/suite";
import {
  checkForgivesOnlyPatches,
  checkGoesOnAndFails,
  checkJestConcurrentFailing,
  checkJestOutsideTests,
  checkMerges,
  checkPolling,
  checkRootOfProjects,
  checkVitestThrows,
} from "../../test/runners/verdicts";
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
    checkGoesOnAndFails,
    checkForgivesOnlyPatches,
    checkRootOfProjects,
    checkMerges: (project: RunnerProject) =>
      checkMerges(project, version === "jest-29" ? "// Jest Snapshot v1, https://goo.gl/fbAQLP" : HEADERS.vitest),
    ...(version === "jest-29"
      ? { checkJestOutsideTests, checkJestConcurrentFailing }
      : {
          checkVitestCases,
          checkVitestThrows,
          checkPolling: (project: RunnerProject) => checkPolling(project, PLUGIN),
        }),
  };
  for (const [name, check] of Object.entries(checks)) {
    test(`${version}: ${name}`, async () => {
      await using project = await projectWith(version);
      await check(project);
    });
  }
}

test("vitest-3: a file that ends slowly, and so sends its last update at once, still reports", async () => {
  await using project = await projectWith("vitest-3", {
    "a.test.js": `import { beforeAll, expect, test } from "vitest";
beforeAll(() => () => new Promise((resolve) => setTimeout(resolve, 500)));
test("a", () => { expect(1).toMatchSnapshot(); });`,
  });
  assert.match((await project.tbWith("test")).stdout, /Snapshots: 0 passed, 1 new, 0 changed/);
});

for (const version of ["vitest-4", "vitest-5"] as const) {
  test(`${version}: a snapshot in aroundEach, before the first test has begun, becomes a patch`, async () => {
    await using project = await projectWith(version, {
      "a.test.js": `import { aroundEach, test } from "vitest";
aroundEach(async (run, { expect }) => { expect("around").toMatchSnapshot("around"); await run(); });
test("a", () => {});`,
    });
    const { output } = await project.tbWith("test");
    assert.match(output, /Snapshots: 0 passed, 1 new, 0 changed/);
    assert.equal(project.changes(), "");
  });
}
