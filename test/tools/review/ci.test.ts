// The steps of docs/ci.md.
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { test } from "node:test";
import { tempProject } from "../../project/temp-project";
import { changedProject } from "./recorded";

const suite = (name) => `import { test } from "vitest";
import { assertInlineSnapshot, assertSnapshot } from "test-better";
import { contract } from "./contract.js";
test("${name}", () => {
  assertSnapshot({ from: "${name}" }, "named");
  assertInlineSnapshot("${name}", \`stale\`);
  contract();
});
`;

test("the pending folders of vitest's shards are copied together, and accepted in another checkout", async () => {
  const files = {
    "package.json": '{ "type": "module" }',
    "a.test.js": suite("a"),
    "b.test.js": suite("b"),
    "contract.js":
      'import { assertInlineSnapshot } from "test-better";\nexport function contract() {\n  assertInlineSnapshot(1);\n}\n',
  };
  await using merged = await tempProject(files);
  for (const shard of ["1/2", "2/2"]) {
    await using machine = await tempProject(files);
    const { code, output } = await machine.runner("vitest", [`--shard=${shard}`], {
      CI: "true",
      UPDATE_SNAPSHOTS: "pending",
    });
    assert.equal(code, 0, output);
    assert.match((await machine.tb("pending")).output, /3 patches pending/);
    cpSync(machine.path(".pending"), merged.path(".pending"), { recursive: true });
  }
  assert.equal((await merged.tb("pending", "--check")).code, 1);
  assert.match((await merged.tb("report")).output, /Wrote 5 patches/);
  assert.match((await merged.tb("accept")).output, /Accepted 5 patches\./);
  assert.equal((await merged.tb("pending", "--check")).code, 0);
  assert.match((await merged.runner("vitest", [], { CI: "true" })).output, /Tests +2 passed \(2\)/);
});

test("a report takes filters, names what it skipped, and replaces nothing but a report", async () => {
  await using project = await changedProject('for (const name of "abc") assertSnapshot(next ?? "", name);');
  project.write({ ".pending/cut.json": "{" });
  const { file, groups } = JSON.parse((await project.tb("report", "--out", "out/r.html", "--json")).stdout);
  assert.deepEqual([file, groups], ["out/r.html", [(await project.pending()).map(({ id }) => id)]]);
  assert.match(project.read("out/r.html"), /Skipped \.pending\/cut\.json/);
  assert.equal((await project.tb("report", "b", "--out", "out/r.html")).stdout, "Wrote 1 patch to out/r.html.\n");

  project.mark();
  for (const [out, reason] of [
    ["a.js", "it exists and is not a report"],
    ["out", "it is a folder"],
  ]) {
    const { code, output } = await project.tb("report", "--out", out);
    assert.deepEqual([code, output], [1, `tb: cannot write ${out}: ${reason}. Name another file with --out\n`]);
  }
  assert.equal(project.changes(), "");
});
