import assert from "node:assert/strict";
import { test } from "node:test";
import { zodSuite } from "./zod-suite";

test("zod's suite, as it is shipped, is reviewed after a change to its messages, and ends up as -u leaves it", async () => {
  const suite = await zodSuite();
  await using project = suite.project;
  project.write({ "src/v4/locales/en.ts": project.read("src/v4/locales/en.ts").replaceAll("Too small", "Too little") });
  project.mark();

  const { stdout } = await project.tb("test", "--json", "--", "vitest", "run", "--no-isolate");
  const { snapshots, differences } = JSON.parse(stdout);
  assert.ok(snapshots.changed >= 20 && snapshots.passed >= 300, JSON.stringify(snapshots));
  assert.deepEqual(
    differences.filter(({ patch }) => patch === null),
    [],
  );
  assert.equal(project.changes(), "");

  assert.equal((await project.tb("accept")).code, 0);
  const accepted = project.changes();
  await project.tb("undo");
  await project.runner("vitest", ["--no-isolate", "-u"]);
  assert.equal(accepted, project.changes());
});
