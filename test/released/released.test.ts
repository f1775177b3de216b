// version-1/ is a project exactly as the first release left it. Nothing in it may be recorded again or reformatted.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { tempProject } from "../project/temp-project";

async function releasedProject() {
  const project = await tempProject();
  cpSync(join(__dirname, "version-1"), project.root, { recursive: true });
  project.link("jsdom", "react");
  // Undo notes hold for one checkout alone, which they know by a hash of its path.
  const notes = `.pending/.undo/${readdirSync(project.path(".pending/.undo"))[0]}`;
  const mark = createHash("sha256").update(project.root, "utf16le").digest("hex").slice(0, 16);
  project.edit(notes, '"checkout":[', `"checkout":["${mark}",`);
  project.mark();
  return project;
}

async function exitCodes(project, ...scripts) {
  const results = await Promise.all(scripts.map((script) => project.node(script, { CI: "true" })));
  return results.map(({ code }) => code);
}

test("released snapshot files and literals pass unchanged", async () => {
  await using project = await releasedProject();
  for (const script of ["values.cjs", "literals.cjs", "accepted.cjs"]) {
    const { code, output } = await project.node(script);
    assert.equal(code, 0, output);
  }
  assert.equal(project.changes(), "");
  assert.equal((await project.pending()).length, 5);
});

test("released patches are accepted, and that can be undone", async () => {
  await using project = await releasedProject();
  assert.deepEqual(await exitCodes(project, "waiting.cjs"), [1]);
  const { code, output } = await project.tb("accept");
  assert.equal(code, 0, output);
  assert.deepEqual(await project.pending(), []);
  assert.deepEqual(await exitCodes(project, "waiting.cjs"), [0]);
  assert.ok(project.read("waiting.cjs").includes('"kg" }, `\n  count: 2\n  unit: kg\n`);'));
  assert.deepEqual([...project.bytes("plain/new.bin")], [0, 254]);

  assert.equal((await project.tb("undo")).code, 0);
  assert.equal(project.changes(), "");
  assert.equal((await project.pending()).length, 5);
});

test("released undo notes restore the files and patches of their command", async () => {
  await using project = await releasedProject();
  const { code, output } = await project.tb("undo");
  assert.equal(code, 0, output);
  assert.ok(project.read("accepted.cjs").includes("seats: 2 }, `plan: free`);"));
  assert.ok(!project.exists("__snapshots__/accepted__plan.snap.txt"));
  assert.deepEqual(await exitCodes(project, "accepted.cjs"), [1]);

  assert.equal((await project.tb("accept", "accepted.cjs")).code, 0);
  assert.equal(project.changes(), "");
});
