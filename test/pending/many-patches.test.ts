// A large pending folder keeps its listing in a cache, which must never hide a patch.
import assert from "node:assert/strict";
import { copyFileSync, readdirSync } from "node:fs";
import { test } from "node:test";
import { tempProject } from "../project/temp-project";
import { runWith } from "./faults";

test("among many patches a test file finds its own without listing the folder, also ones that were copied in", async () => {
  await using project = await tempProject({
    "a.js": `const tb = require("test-better");
tb.assertInlineSnapshot(process.env.V, "old");\ntb.assertFileSnapshot(process.env.V, "v.txt");`,
    "v.txt": "old",
  });
  const run = async (V: string) => {
    const fault = { what: "log", only: "^readdirSync .*pending" };
    const { stderr } = await runWith(project, fault, ["a.js"], { V, UPDATE_SNAPSHOTS: "pending" });
    return /^call /m.test(stderr);
  };
  const patches = () => readdirSync(project.path(".pending")).filter((name) => /^[\da-f.]+\.patch$/.test(name));
  await run("new");
  const saved = patches();
  for (const name of saved) copyFileSync(project.path(`.pending/${name}`), project.path(name));
  project.write(Object.fromEntries(Array.from({ length: 600 }, (_, n) => [`.pending/other-${n}.patch`, ""])));

  // A folder that has only just changed is listed again, so the cache takes a few runs to settle.
  let runs = 0;
  while (await run("old")) assert.ok(++runs < 100, "every run lists the folder");
  assert.deepEqual([saved.length, patches()], [2, []]);

  for (const name of saved) copyFileSync(project.path(name), project.path(`.pending/${name}`));
  await run("old");
  assert.deepEqual(patches(), []);
});
