import assert from "node:assert/strict";
import { test } from "node:test";
import { BUILT_IN_CALL, passingTests, zodSuite } from "./zod-suite";

test("zod's suite migrates, and every test that passed still passes", async (t) => {
  const { project, files } = await zodSuite();
  await using _ = project;
  const countCalls = () => files.map(project.read, project).join("").match(BUILT_IN_CALL)?.length ?? 0;
  assert.deepEqual([files.length, countCalls()], [46, 611]);
  // A search finds 611, but 15 of those are commented out, and a migration must leave comments alone.
  const calls = files.flatMap((file) => project.read(file).split("\n")).filter((line) => !/^\s*\/\//.test(line));
  assert.equal(calls.join("").match(BUILT_IN_CALL).length, 596);
  const passedBefore = await passingTests(project, { CI: "true" });
  assert.ok(passedBefore.length > 900, `only ${passedBefore.length} tests pass before the migration`);
  project.mark();

  const { stdout, stderr } = await project.tb("migrate", "--json", "--run", "--", "vitest", "run");
  assert.notEqual(stdout, "", stderr.slice(-5000));
  const { converted, kept } = JSON.parse(stdout);
  t.diagnostic(`${converted.length} of 596 calls converted; ${passedBefore.length} tests pass before`);
  for (const { source, line, reason } of kept) t.diagnostic(`${source}:${line} ${reason}`);
  assert.equal(countCalls(), 611 - converted.length);
  assert.ok(converted.length >= 0.98 * 596, `only ${converted.length} of 596 calls were converted`);
  assert.deepEqual(await passingTests(project, { CI: "true" }), passedBefore);

  const changes = project.changes();
  await project.tb("migrate");
  assert.equal(project.changes(), changes);
  await project.tb("undo");
  assert.equal(project.changes(), "");
});
