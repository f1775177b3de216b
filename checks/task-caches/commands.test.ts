import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { Monorepo, TEST_FILE } from "./monorepo";

const TURBO = { tool: "turbo", task: "turbo run unit", config: { envMode: "strict", tasks: { unit: {} } } } as const;
const NX = {
  tool: "nx",
  task: "nx run-many -t unit",
  config: { analytics: false, neverConnectToCloud: true, targetDefaults: { unit: { cache: true } } },
} as const;
const SET_UPS = {
  Turborepo: { ...TURBO, oldest: false },
  "The oldest Turborepo": { ...TURBO, oldest: true },
  Nx: { ...NX, oldest: false },
  "The oldest Nx": { ...NX, oldest: true },
};

for (const [name, { tool, task, config, oldest }] of Object.entries(SET_UPS)) {
  describe(name, () => {
    test("a stale literal fails tb test --check twice, and then a plain run", async () => {
      await using project = new Monorepo(tool, config, "assertInlineSnapshot(value, `2`);", { oldest });
      await project.runs(`tb test --check -- ${task}`, 1);
      assert.match(await project.runs(`tb test --check -- ${task}`, 1), /Nothing was written/);
      assert.ok(!project.exists("packages/a/.pending"));
      await project.runs(task, 1);
    });

    test("tb test, prune and stabilize take no pass from the cache, and leave the cache as it was", async () => {
      await using project = new Monorepo(tool, config, 'assertSnapshot(value, "used");', { oldest });
      const snapshot = (name: string) => `packages/a/__snapshots__/a.test__${name}.snap.txt`;
      for (const name of ["used", "unused"]) {
        project.write({ [snapshot(name)]: `---\nsource: a.test.js\nname: ${name}\nformat: yaml\n---\n1\n` });
      }
      await project.cachePass(task);

      project.write({ "value.log": "2" });
      await project.runs(`tb test -- ${task}`, 1);
      assert.equal((await project.pending())[0].new, "2");
      project.dropPatches();
      assert.match(await project.runs(`tb prune --check -- ${task}`, 1), /a\.test__unused/);
      const { output } = await project.type(`tb stabilize --runs 2 -- ${task}`);
      assert.match(output, /1 snapshot did not vary/);
      assert.equal(project.read("runs.log"), "+++++");
      assert.equal((await project.type(task)).ran, false);
    });

    test("tb test, prune and stabilize leave no pass in the cache", async () => {
      await using project = new Monorepo(tool, config, "assertInlineSnapshot(value, `2`);", { oldest });
      await project.runs(`tb prune -- ${task}`, 0);
      assert.equal((await project.type(`tb stabilize --runs 2 -- ${task}`)).ran, true);
      await project.runs(`tb test -- ${task}`, 1);
      project.dropPatches();
      await project.runs(task, 1);
      await project.runs(`tb test --accept -- ${task}`, 0);
      assert.match(project.read(TEST_FILE), /\(value, `1`\)/);
    });
  });
}
