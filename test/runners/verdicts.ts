// Which tests fail under `tb`, for every version of a runner. `npm test` and the checks share these.
import assert from "node:assert/strict";
import type { RunnerProject } from "./project";
import { imports, type Runner, valueFile } from "./suite";

const RESULTS = "node_modules/results.json";

/** Runs `tb test`, and gives its summary and the runner's own list of failed tests. */
export async function verdictOf(project: RunnerProject, flags: string[] = [], runnerFlags: string[] = []) {
  const reporter = [project.runnerName === "jest" ? "--json" : "--reporter=json", `--outputFile=${RESULTS}`];
  const run = await project.tb("test", "--json", ...flags, "--", ...project.command, ...reporter, ...runnerFlags);
  const tests = JSON.parse(project.read(RESULTS)).testResults.flatMap(({ assertionResults }) => assertionResults);
  const failed = tests.flatMap(({ status, title }) => (status === "failed" ? title : [])).sort();
  return { ...run, summary: JSON.parse(run.stdout), failed };
}

const start = (runner: Runner) =>
  imports(runner) +
  (runner === "jest"
    ? 'const { assertInlineSnapshot } = require("test-better");\n'
    : 'import { assertInlineSnapshot } from "test-better";\n');

/** A test that is tried twice at most. In Jest that goes for all the tests of its file. */
const retried = (runner: Runner, title: string, body: string) =>
  runner === "jest"
    ? `jest.retryTimes(1);\ntest("${title}", () => { ${body} });\n`
    : `test("${title}", { retry: 1 }, () => { ${body} });\n`;

const retriedTests = (runner: Runner) =>
  `${start(runner)}const tries = { runner: 0, own: 0, last: 0, namesake: 0, flaky: 0 };\n${[
    retried(runner, "loads", 'expect(tries.runner++ ? "ready" : "loading").toMatchInlineSnapshot(`"ready"`);'),
    retried(runner, "own loads", 'assertInlineSnapshot(tries.own++ ? "ready" : "loading", `ready`);'),
    retried(runner, "last try", "expect(++tries.last).toMatchInlineSnapshot(`0`);"),
    // The retry of this test must not hide the difference of the one before, which has its title.
    retried(runner, "last try", "expect(1).toMatchInlineSnapshot(`1`); expect(++tries.namesake).toBe(2);"),
    // The difference must not use up the retry that this test needs.
    retried(runner, "flaky", "expect(7).toMatchInlineSnapshot(`0`); expect(++tries.flaky).toBe(2);"),
  ].join("")}`;

/** Under `--check` a test goes on past each difference and then fails, and nothing is written, even with `-u`. */
export async function checkGoesOnAndFails(project: RunnerProject) {
  const runner = project.runnerName;
  project.write({
    "value.js": valueFile("new"),
    "retried.test.js": retriedTests(runner),
    "check.test.js": `${start(runner)}
test("goes on", () => {
  expect.assertions(2);
  expect(word).toMatchSnapshot();
  expect(word).toMatchInlineSnapshot(\`"old"\`);
});
test("own goes on", () => {
  assertInlineSnapshot(word, \`old\`);
  assertInlineSnapshot(1, \`2\`);
});
test("passes", () => { expect(word).toMatchInlineSnapshot(\`"new"\`); });
`,
  });
  project.mark();
  const { code, failed, summary, output } = await verdictOf(project, ["--check"], ["-u"]);
  assert.deepEqual(failed, ["flaky", "goes on", "last try", "own goes on"], output);
  assert.deepEqual([summary.snapshots.new, summary.snapshots.changed], [1, 5], output);
  assert.doesNotMatch(project.read(RESULTS), /number of assertions|assertions to be called/);
  assert.deepEqual([code, project.changes(), project.exists(".pending")], [1, "", false]);
}

/** A collecting run forgives what it saved, after the retries, and nothing else. */
export async function checkForgivesOnlyPatches(project: RunnerProject) {
  const runner = project.runnerName;
  const fixture = `const first = [async ({}, use) => { expect("fixture").toMatchSnapshot(); await use(1); }, { auto: true }];
test.extend({ first })("has a fixture", () => { expect(word).toMatchInlineSnapshot(\`"old"\`); });`;
  const earlyHook = `beforeAll(() => { expect("fixture").toMatchSnapshot(); });
test("has a hook", () => { expect(word).toMatchInlineSnapshot(\`"old"\`); });`;
  project.write({
    "value.js": valueFile("new"),
    "retried.test.js": retriedTests(runner),
    ".hidden/value.js": valueFile("new"),
    ".hidden/collect.test.js": `${start(runner)}${runner === "jest" ? earlyHook : fixture}
const expected = '"old"';
test("gets no patch", () => { expect(word).toMatchInlineSnapshot(expected); });
test("has a wrong property", () => { expect({ id: "x" }).toMatchSnapshot({ id: expect.any(Number) }); });
`,
  });
  project.mark();
  const { code, failed, summary, output } = await verdictOf(project);
  assert.deepEqual(summary.failures, [], "a try that was repeated is no failure");
  assert.deepEqual(failed, ["gets no patch", "has a wrong property"], output);
  assert.deepEqual((await project.pending()).map((patch) => patch.new).sort(), ['"fixture"', '"new"', "2", "7"]);
  assert.deepEqual([code, project.changes()], [1, ""]);
}

const entry = (key: string, text: string) => `exports[\`${key}\`] = \`${text}\`;\n`;
const hunk = (ours: string, theirs: string) => `<<<<<<< HEAD\n${ours}=======\n${theirs}>>>>>>> other\n`;

/** `.snap` files with conflict markers: around a disputed entry, around entries that both pass, and as mere text. */
export async function checkMerges(project: RunnerProject, header: string) {
  const runner = project.runnerName;
  const tests = (...values: string[]) =>
    imports(runner) +
    values.map((value, i) => `test("t${i}", () => { expect(${value}).toMatchSnapshot(); });\n`).join("");
  const asText = `"\n${hunk("a\n", "b\n")}"`;
  const files = {
    "__snapshots__/disputed.test.js.snap": [hunk(entry("t0 1", "1"), entry("t0 1", "2")), entry("t1 1", "4")],
    "__snapshots__/both.test.js.snap": [hunk(entry("t0 1", "1"), entry("t1 1", "2"))],
    "__snapshots__/text.test.js.snap": [entry("t0 1", `\n${asText}\n`)],
  };
  const snap = (entries: string[]) => [`${header}\n`, ...entries].join("\n");
  project.write({
    "value.js": "",
    "disputed.test.js": tests("3", "4"),
    "both.test.js": tests("1", "2"),
    "text.test.js": tests(JSON.stringify(asText.slice(1, -1))),
    ...Object.fromEntries(Object.entries(files).map(([file, entries]) => [file, snap(entries)])),
  });
  const { code, output } = await project.tbWith("test", "--accept");
  assert.equal(code, 0, output);
  assert.match(output, /Accepted 2 patches/);
  assert.deepEqual(
    Object.keys(files).map((file) => project.read(file)),
    [
      snap([entry("t0 1", "3"), entry("t1 1", "4")]),
      snap([entry("t0 1", "1"), entry("t1 1", "2")]),
      snap(files["__snapshots__/text.test.js.snap"]),
    ],
  );
}

/** Jest fails these runs by its count of unmatched snapshots, or not at all, and no test of them fails. */
export async function checkJestOutsideTests(project: RunnerProject) {
  project.write({
    "late.test.js": `test("a", () => { expect(1).toMatchSnapshot(); });
afterAll(() => { expect({ id: "x" }).toMatchSnapshot({ id: expect.any(Number) }); });`,
    "quit.test.js": 'test("a", () => { expect({}).toMatchSnapshot({ id: expect.any(Number) }); process.exit(0); });',
    "exit.test.js": 'test("a", () => { expect(1).toMatchInlineSnapshot(`2`); process.exit(0); });',
  });
  const late = await verdictOf(project, [], ["late"]);
  assert.deepEqual([late.failed, late.summary.exitCode, late.summary.snapshots.new], [[], 1, 1], late.output);
  const exited = await project.tb("test", "--check", "--", ...project.command, "exit");
  assert.match(exited.stdout, /changed +exit\.test\.js:1/);
  assert.equal(exited.code, 1);
  assert.equal((await project.tb("test", "--", ...project.command, "quit.test")).code, 1);
}

/** Vitest's matchers throw, so a test can expect that, and under `--check` it can skip itself after a difference. */
export async function checkVitestThrows(project: RunnerProject) {
  const wrong = "expect(1).toMatchInlineSnapshot(`2`)";
  project.write({
    "value.js": "",
    "expected.test.js": `${start("vitest")}test("expected", async () => {
  expect(() => ${wrong}).toThrow("mismatched");
  await expect(async () => expect(1).toMatchSnapshot()).rejects.toThrow("mismatched");
});`,
    "unexpected.test.js": `${start("vitest")}test("unexpected", () => { expect(() => ${wrong}).not.toThrow(); });
test("skips", ({ skip }) => { ${wrong}; skip(); });`,
    // While both tests run, nothing tells which of them has made an assertion of this library.
    "retried.test.js": `${start("vitest")}let [tries, end] = [0];
const ended = new Promise((resolve) => { end = resolve; });
test.concurrent("waits", () => ended, 60000);
test.concurrent("loads", { retry: 1 }, () => { assertInlineSnapshot(tries++ ? "ready" : "loading", \`ready\`); end(); });`,
    "early.test.js": `${start("vitest")}assertInlineSnapshot(1, \`2\`);\ntest("early", () => {});`,
  });
  const { failed, summary, output } = await verdictOf(project, ["--check"]);
  assert.deepEqual([failed, summary.snapshots.changed], [["skips", "unexpected"], 3], output);
  const files = JSON.parse(project.read(RESULTS)).testResults;
  assert.equal(files.find(({ name }) => name.endsWith("early.test.js")).status, "failed");
}

/** Only the concurrent test that is marked as failing keeps its difference to itself. */
export async function checkJestConcurrentFailing(project: RunnerProject) {
  project.write({
    "value.js": "",
    "a.test.js": `${start("jest")}let go;
const started = new Promise((resolve) => { go = resolve; });
test.concurrent("differs", async () => { await started; expect(1).toMatchInlineSnapshot(\`2\`); });
test.concurrent.failing("must fail", async () => { go(); await 0; assertInlineSnapshot(3, \`4\`); });`,
  });
  const { failed, output } = await verdictOf(project);
  assert.deepEqual([failed, (await project.pending()).map((patch) => patch.new)], [[], ["1"]], output);
}

/** A poller repeats a literal only with the plug-in, and then on CI too. */
export async function checkPolling(project: RunnerProject, plugin: string) {
  project.write({
    "value.js": "",
    "poll.test.js": `${imports("vitest")}let tries = 0;
test("settles", () => vi.waitFor(() => { expect(++tries).toMatchInlineSnapshot(\`2\`); }, { interval: 1, timeout: 60000 }), 60000);`,
  });
  const without = await project.tbWith("test");
  assert.match(without.output, /matched only at a later try.*test-better\/vitest/);
  assert.equal(without.code, 1);
  project.write({ "vitest.config.mjs": plugin });
  const onCI = await project.plain({ CI: "true" });
  assert.equal(onCI.code, 0, onCI.output);
}

/** The package's entry point at the root of the settings reaches every project. */
export async function checkRootOfProjects(project: RunnerProject) {
  const projects = ["a", "b"].map((name) => ({ rootDir: name, transform: {} }));
  const test = `${imports(project.runnerName)}test("t", () => { expect(word).toMatchSnapshot(); });`;
  project.write({
    "package.json": JSON.stringify({ jest: { projects, reporters: ["default", "test-better/jest"] } }),
    "vitest.config.mjs": `import testBetter from "test-better/vitest";
export default { plugins: [testBetter()], test: { projects: ["a", { test: { name: "b", root: "b" } }] } };`,
    "a/vitest.config.mjs": "export default {};",
    "a/value.js": valueFile("a"),
    "b/value.js": valueFile("b"),
    "a/t.test.js": test,
    "b/t.test.js": test,
  });
  project.mark();
  const { code, output } = await project.plain();
  assert.deepEqual((await project.pending()).map((patch) => patch.new).sort(), ['"a"', '"b"'], output);
  assert.deepEqual([code, project.changes()], [1, ""]);
}
