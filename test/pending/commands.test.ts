import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { test } from "node:test";
import { acceptAll, batchProject, runBatch, spelled } from "../inline/batch";

test("a dry run foretells accept and reject, refusals and exit codes too, and changes nothing", async () => {
  await using project = await batchProject({
    "a.js": spelled('inline(1);\ninline(2, "0");\nassertSnapshot(3, "n");\n'),
  });
  await runBatch(project, ["a.js"], "pending");
  project.edit("a.js", '"0"', '"9"');
  project.mark();
  const patches = readdirSync(project.path(".pending"));
  const [foretold, rejected] = await Promise.all([
    acceptAll(project, "--dry-run"),
    project.tb("reject", "--dry-run", "a.js:2", "n"),
  ]);
  assert.deepEqual([project.changes(), readdirSync(project.path(".pending"))], ["", patches]);
  assert.deepEqual(
    [rejected.code, rejected.output],
    [0, 'would reject a.js:2 inline\nwould reject a.js:3 "n"\nWould reject 2 patches.\n'],
  );
  assert.deepEqual(
    [foretold.code, foretold.outcomes.map(({ result }) => result)],
    [1, ["accepted", "refused", "accepted"]],
  );
  assert.deepEqual(await acceptAll(project), foretold);

  project.mark();
  const again = await project.tb("accept");
  const reason = "its literal was edited since the run: run the tests again";
  assert.deepEqual(
    [again.code, again.output],
    [1, `refused a.js:2 inline\n  ${reason}\nAccepted 0 patches; 1 refused and kept.\n`],
  );
  const dropped = await project.tb("reject", "--json");
  assert.deepEqual(
    [dropped.code, JSON.parse(dropped.stdout).map(({ line, result }) => [line, result])],
    [0, [[2, "rejected"]]],
  );
  assert.equal(project.changes(), "");
  for (const { code, stdout } of await Promise.all(
    ["pending", "accept", "reject"].map((name) => project.tb(name, "--json")),
  )) {
    assert.deepEqual([code, stdout], [0, "[]\n"]);
  }
});

test("a filter takes no more than it names", async () => {
  const files = {
    "test/a.js": 'assertSnapshot(1, "-n");\nassertSnapshot(2, "x:1");',
    "test-2/a.js": 'assertSnapshot(3, "n");',
  };
  await using project = await batchProject(files);
  await runBatch(project, Object.keys(files), "pending");
  const [, , { id }] = await project.pending();
  const filters = [["test/"], ["x:1"], ["--", "-n"], ["n", "test-2", id.slice(0, 6)], [id.slice(0, 5)], ["tes"]];
  const results = await Promise.all(filters.map((words) => project.tb("pending", "--json", ...words)));
  assert.deepEqual(
    results.map(({ code, stdout }) =>
      code === 0
        ? JSON.parse(stdout)
            .map((patch) => patch.new)
            .join()
        : code,
    ),
    ["1,2", "2", "1", "3,2", 2, 2],
  );
});
