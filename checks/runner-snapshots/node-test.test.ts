import assert from "node:assert/strict";
import { test } from "node:test";
import { tempProject } from "../../test/project/temp-project";
import { checkNodeTest, checkNodeTestLeftovers } from "../../test/runners/node-test";
import { nodeProgram } from "../conda-forge";

for (const major of [22, 24] as const) {
  test(`Node ${major}: accepting every patch gives the bytes of the update flag`, () =>
    checkNodeTest(nodeProgram(major)));
  test(`Node ${major}: tests that may fail or did not run keep their entries`, () =>
    checkNodeTestLeftovers(nodeProgram(major)));
}

test("Node 24: prune keeps the entries of the tests that --test-rerun-failures does not run again", async () => {
  await using project = await tempProject({
    "a.test.js": `const { test } = require("node:test");
test("steady", (t) => t.assert.snapshot(1));
test("flaky", (t) => { t.assert.snapshot(1); require("./mended.js"); });`,
    "a.test.js.snapshot": "exports[`flaky 1`] = `\n1\n`;\n\nexports[`steady 1`] = `\n1\n`;\n",
  });
  const flags = ["--test", "--test-rerun-failures=node_modules/state.json"];
  assert.equal((await project.run(nodeProgram(24), flags)).code, 1);
  project.write({ "mended.js": "" });
  project.mark();
  const { code, output } = await project.tb("prune", "--delete", "--", nodeProgram(24), ...flags);
  assert.deepEqual([code, project.changes()], [0, ""], output);
});
