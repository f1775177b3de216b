// node:test's own snapshots. `npm test` runs this with its own Node if that is new enough, and the checks with others.
import assert from "node:assert/strict";
import { tempProject } from "../project/temp-project";
import { valueFile } from "./suite";

const FILES = {
  "a.test.js": `const { describe, test } = require("node:test");
require("./value.js");
describe("shop", () => {
  test("cart 9", (t) => { t.plan(2); t.assert.snapshot({ word }); t.assert.snapshot("same"); });
  test("cart 10", async (t) => {
    await t.test('"quoted" \\\\ \` \${x}\\nline', (t) => t.assert.snapshot(word + " \` \\\\ \${x} é\\n"));
    t.assert.snapshot(word === "old" ? "" : word, { serializers: [String] });
    t.assert.snapshot(undefined);
  });
});
test("Zebra", (t) => { t.assert.fileSnapshot({ word }, "out/file.json"); t.assert.snapshot([word]); });
`,
  "b.test.mjs": `import { snapshot, test } from "node:test";
import "./value.js";
snapshot.setResolveSnapshotPath((file) => file.replace("b.test.mjs", "snaps/b.snap"));
snapshot.setDefaultSnapshotSerializers([(value) => value.toUpperCase()]);
test("b", (t) => t.assert.snapshot(word));
`,
};

/** New and changed snapshots become patches, and accepting them gives the bytes of the update flag. */
export async function checkNodeTest(node: string) {
  await using project = await tempProject(FILES);
  const tb = (...flags: string[]) => project.tb("test", ...flags, "--", node, "--test", "--test-reporter=spec");
  for (const [word, counts] of [
    ["old", "0 passed, 8 new, 0 changed"],
    ["new", "2 passed, 0 new, 6 changed"],
  ]) {
    project.write({ "value.js": valueFile(word) });
    project.mark();
    const checked = await tb("--check");
    assert.match(checked.output, /ℹ pass 0\b/);
    const collected = await tb();
    assert.match(collected.output, /ℹ fail 0\b/);
    for (const { code, output } of [checked, collected]) {
      assert.ok(output.includes(`Snapshots: ${counts}\n`), output);
      assert.equal(code, 1);
    }
    assert.equal(project.changes(), "");

    assert.equal((await project.tb("accept")).code, 0);
    project.mark();
    assert.equal((await project.run(node, ["--test", "--test-update-snapshots"])).code, 0);
    assert.equal(project.changes(), "");
  }
  assert.equal((await tb("--check")).code, 0);

  project.edit("b.test.mjs", "snapshot(word)", 'snapshot("\\r")');
  const refused = await tb("--accept");
  assert.match(refused.output, /'b 1' has a carriage return, which node:test cannot store/);
  assert.deepEqual([refused.code, await project.pending()], [1, []]);
}

/** A `todo` test and an expected error are left to the runner, and prune keeps the entries of the tests that did not run. */
export async function checkNodeTestLeftovers(node: string) {
  const snap = (...keys: string[]) => keys.map((key) => `exports[\`${key}\`] = \`\n1\n\`;\n`).join("\n");
  const kept = ["filtered 1", "kept 1", "kept skipped > inner 1", "kept throws 1", "kept todo 1"];
  await using project = await tempProject({
    "a.test.js": `const { test } = require("node:test");
test("kept", (t) => t.assert.snapshot(1));
test("kept todo", { todo: true }, (t) => t.assert.snapshot(2));
test("kept skipped", { skip: true }, (t) => t.test("inner", (t) => t.assert.snapshot(1)));
test("kept throws", (t) => require("node:assert").throws(() => t.assert.snapshot(2)));
test("filtered", (t) => t.assert.snapshot(1));
`,
    "a.test.js.snapshot": snap(...kept, "old 1"),
  });
  const direct = await project.tb("test", "--", node, "a.test.js");
  assert.match(direct.output, /Snapshots: 2 passed, 0 new, 0 changed/);
  assert.equal(direct.code, 0, direct.output);
  const { output } = await project.tb("prune", "--delete", "--", node, "--test", "--test-name-pattern=kept");
  assert.equal(project.read("a.test.js.snapshot"), snap(...kept), output);
}
