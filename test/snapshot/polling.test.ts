// A snapshot that a poller retries gets one verdict in every mode, and no patch holds a try that was replaced.
import assert from "node:assert/strict";
import { test } from "node:test";
import { tempProject } from "../project/temp-project";

const HELPERS = `import { vi } from "vitest";
import { assertSnapshot } from "test-better";
export const tick = () => new Promise((resolve) => setTimeout(resolve));
export async function matches(read, name) { await tick(); assertSnapshot(read(), name); }
export const soon = (work) => vi.waitFor(work, { interval: 1, timeout: 60000 });
`;

const HEAD = `import { expect, test, vi } from "vitest";
import { assertInlineSnapshot, assertSnapshot } from "test-better";
import { matches, soon, tick } from "./helpers.mjs";
vi.setConfig({ testTimeout: 60000 });
const options = { interval: 1, timeout: 60000 };
const loading = (tries = 0) => () => (++tries < 3 ? "loading " + tries : "ready");
`;

const POLLERS = {
  sync: 'await vi.waitFor(() => { assertInlineSnapshot(read(), "ready"); }, options);',
  async: 'await vi.waitFor(async () => { await tick(); assertInlineSnapshot(read(), "ready"); }, options);',
  chained: 'await vi.waitFor(() => tick().then(() => { assertInlineSnapshot(read(), "ready"); }), options);',
  named: 'const probe = async () => { await tick(); assertSnapshot(read(), "a"); }; await vi.waitFor(probe, options);',
  helper: 'await vi.waitFor(() => matches(read, "b"), options);',
  wrapped: 'await soon(async () => { await tick(); assertInlineSnapshot(read(), "ready"); });',
  poll: 'await expect.poll(async () => { await tick(); assertInlineSnapshot(read(), "ready"); return 1; }, options).toBe(1);',
};

const stored = (source, name) => `---\nsource: ${source}\nname: ${name}\nformat: text\n---\nready\n`;

const vitestProject = (body) =>
  tempProject({
    "helpers.mjs": HELPERS,
    "a.test.mjs": HEAD + body,
    "__snapshots__/a.test__a.snap.txt": stored("a.test.mjs", "a"),
    "__snapshots__/helpers__b.snap.txt": stored("helpers.mjs", "b"),
  });

const tbTest = (project, ...flags) => {
  project.link("vitest");
  return project.tb("test", "--json", ...flags, "--", process.execPath, "node_modules/vitest/vitest.mjs", "run");
};

test("a later match passes and leaves no patch, in every mode and under tb", async () => {
  const tests = Object.entries(POLLERS).map(
    ([title, code]) =>
      `test("${title}", async () => { const read = loading();\n${code}\nexpect(read()).toBe("ready"); });`,
  );
  await using project = await vitestProject(tests.join("\n"));
  for (const mode of ["new", "always"]) {
    const { code, output } = await project.runner("vitest", [], { UPDATE_SNAPSHOTS: mode });
    assert.equal(code, 0, output);
    assert.deepEqual(await project.pending(), []);
  }
  for (const flag of ["--accept", "--check"]) {
    const { code, stdout, output } = await tbTest(project, flag);
    assert.equal(code, 0, output);
    assert.deepEqual(JSON.parse(stdout).snapshots, { passed: tests.length, new: 0, changed: 0, conflict: 0 });
  }
  assert.equal(project.changes(), "");
});

test("with no match the test fails and the patch holds the last try, while the same helper outside collects", async () => {
  await using project = await vitestProject(`test("never", async () => {
  let tries = 0;
  await vi.waitUntil(() => { try { assertSnapshot("try " + ++tries, "a"); } catch (error) { if (tries === 3) throw error; } }, options);
});
test("not polled", async () => { await matches(() => "other", "b"); assertInlineSnapshot(1); });
test.skip("polled", () => vi.waitFor(() => matches()));`);
  const { code, stdout, output } = await tbTest(project, "--accept");
  assert.equal(code, 1, output);
  assert.equal(JSON.parse(stdout).failures[0].failures.length, 1);
  assert.deepEqual(
    (await project.pending()).map((patch) => [patch.status, patch.new]),
    [
      ["changed", "try 3"],
      ["new", "1"],
      ["changed", "other"],
    ],
  );
  assert.equal(project.changes(), "");
});

test("a poller is known by where it comes from, and not by its name", async () => {
  const once = "const queue = { poll: (work) => work(), waitFor: (work) => work() };";
  await using project = await tempProject({
    "once.mjs": "export const waitUntil = (work) => work();\nexport function waitFor(work) { work(); }",
    "retry.mjs": "export function waitFor(work) { for (;;) { try { return work(); } catch {} } }",
    "a.test.mjs": `import { assertSnapshot } from "test-better";
import { waitFor, waitUntil } from "./once.mjs";
${once}
queue.poll(() => { assertSnapshot(1, "poll"); });
queue.waitFor(() => { assertSnapshot(2, "method"); });
waitFor(() => { assertSnapshot(3, "function"); });
waitUntil(() => { assertSnapshot(4, "arrow"); });`,
    "b.test.mjs": `import { assertInlineSnapshot } from "test-better";
import { waitFor } from "./retry.mjs";
let tries = 0;
waitFor(() => { assertInlineSnapshot(++tries < 3 ? "loading" : "ready", "ready"); });`,
  });
  const { code, stdout, output } = await project.tb("test", "--accept", "--json");
  assert.equal(code, 0, output);
  assert.deepEqual(JSON.parse(stdout).snapshots, { passed: 1, new: 4, changed: 0, conflict: 0 });
});
