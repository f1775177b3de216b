import assert from "node:assert/strict";
import { test } from "node:test";
import { RUNNERS, runnerProject } from "./project";
import { PLUGIN } from "./rules";
import { HEADERS } from "./suite";
import {
  checkForgivesOnlyPatches,
  checkGoesOnAndFails,
  checkJestConcurrentFailing,
  checkJestOutsideTests,
  checkMerges,
  checkPolling,
  checkRootOfProjects,
  checkVitestThrows,
} from "./verdicts";

for (const runner of RUNNERS) {
  test(`${runner}: under --check a test goes on past a difference, and then fails`, async () => {
    await using project = await runnerProject(runner);
    await checkGoesOnAndFails(project);
  });

  test(`${runner}: a collecting run forgives the differences that it saved, and nothing else`, async () => {
    await using project = await runnerProject(runner);
    await checkForgivesOnlyPatches(project);
  });

  test(`${runner}: accepting repairs a .snap file with merge-conflict markers`, async () => {
    await using project = await runnerProject(runner);
    await checkMerges(project, HEADERS[runner]);
  });

  test(`${runner}: test-better/${runner} at the root of the settings reaches every project`, async () => {
    await using project = await runnerProject(runner);
    await checkRootOfProjects(project);
  });
}

test("jest: a failure in afterAll, and a difference before process.exit(0), fail the run", async () => {
  await using project = await runnerProject("jest");
  await checkJestOutsideTests(project);
});

test("jest: test.concurrent.failing keeps its own difference, and no other", async () => {
  await using project = await runnerProject("jest");
  await checkJestConcurrentFailing(project);
});

test("vitest: a difference that a test expects is none, and one before the tests or before a skip fails", async () => {
  await using project = await runnerProject("vitest");
  await checkVitestThrows(project);
});

test("vitest: a polled literal has the verdict of the plain run", async () => {
  await using project = await runnerProject("vitest");
  await checkPolling(project, PLUGIN);
});

test("jest: a header that --ci refuses gets a patch, and a .snap file without its test file blocks nothing", async () => {
  const entry = "exports[`t 1`] = `1`;\n";
  const starts = {
    link: "// Jest Snapshot v1, https://goo.gl/fbAQLP\n\n",
    bom: `\ufeff${HEADERS.jest}\n\n`,
    none: "",
    // The entry of this one differs too.
    changed: "",
  };
  await using project = await runnerProject("jest", {
    "__snapshots__/gone.test.js.snap": `${HEADERS.jest}\n\n${entry}`,
  });
  for (const [name, start] of Object.entries(starts)) {
    project.write({
      [`${name}.test.js`]: 'test("t", () => { expect(1).toMatchSnapshot(); });',
      [`__snapshots__/${name}.test.js.snap`]: start + (name === "changed" ? entry.replace("`1`", "`0`") : entry),
    });
  }
  const checked = await project.tbWith("test", "--check");
  assert.match(checked.output, /Test Suites: 4 failed/);
  assert.equal(checked.code, 1);

  const { output } = await project.tbWith("test", "--accept");
  assert.match(output, /Accepted 5 patches/);
  assert.match(output, /gone\.test\.js\.snap/);
  for (const name of Object.keys(starts)) {
    assert.equal(project.read(`__snapshots__/${name}.test.js.snap`), `${HEADERS.jest}\n\n${entry}`);
  }
});

test("vitest: with the plug-in, a snapshot state of an unknown shape works as it does without", async () => {
  await using project = await runnerProject("vitest", {
    "vitest.config.mjs": PLUGIN.replace("] }", '], test: { setupFiles: "./future.js" } }'),
    // It stands for a release in which a member of the state has another name.
    "future.js": `import { TestRunner } from "vitest";
const { snapshotStateMap: states } = new TestRunner(__vitest_worker__.config).snapshotClient;
Object.defineProperty(states, "set", { get() {
  const { set } = Map.prototype;
  return (file, state) => set.call(states, file, Object.assign(state, { _inlineSnapshotStacks: undefined, clearTest() {} }));
} });`,
    "a.test.js": 'import { expect, test } from "vitest";\ntest("a", () => { expect(1).toMatchSnapshot(); });',
  });
  const { code, output } = await project.plain();
  assert.match(
    output,
    /no patches are recorded for this Vitest, since its snapshot state has no _inlineSnapshotStacks/,
  );
  assert.match(project.read("__snapshots__/a.test.js.snap"), /exports\[`a 1`\] = `1`/);
  assert.equal(code, 0);
});
