// `npm test` has these cases for Jest 30 and Vitest 4.
import assert from "node:assert/strict";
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

test("vitest-3: a file that ends slowly, and so sends its last update at once, still reports", async () => {
  await using project = await projectWith("vitest-3", {
    "a.test.js": `import { beforeAll, expect, test } from "vitest";
beforeAll(() => () => new Promise((resolve) => setTimeout(resolve, 500)));
test("a", () => { expect(1).toMatchSnapshot(); });`,
  });
  assert.match((await project.tbWith("test")).stdout, /Snapshots: 0 passed, 1 new, 0 changed/);
});
