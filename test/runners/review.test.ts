import assert from "node:assert/strict";
import { test } from "node:test";
import { tempProject } from "../project/temp-project";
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

test("Vitest with jsdom works where a folder above the project has installed the package", async () => {
  await using project = await tempProject({
    "app/package.json": "{}",
    "app/a.test.js": 'test("a", () => { expect(document.body).toMatchSnapshot(); });',
  });
  project.link("vitest", "jsdom");
  const command = [process.execPath, "../node_modules/vitest/vitest.mjs", "run", "--globals", "--environment=jsdom"];
  const { code, output } = await project.run(process.execPath, [project.bin, "test", "--accept", "--", ...command], {
    cwd: "app",
  });
  assert.equal(code, 0, output);
  assert.match(project.read("app/__snapshots__/a.test.js.snap"), /`<body \/>`/);
});
