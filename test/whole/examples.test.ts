import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { basename, join } from "node:path";
import { test } from "node:test";
import { repository, tempProject } from "../project/temp-project";

const EXAMPLES = [
  { name: "node-test", runner: undefined, change: ["cart.js", "juice: 420", "juice: 450"], patches: 2 },
  { name: "vitest", runner: "vitest", change: ["board.ts", '"untitled"', '"no-title"'], patches: 1 },
  { name: "jest", runner: "jest", change: ["accounts.js", '"free"', '"trial"'], patches: 1 },
] as const;

for (const { name, runner, change, patches } of EXAMPLES) {
  test(`the ${name} example passes as committed, and notices a change`, async () => {
    await using project = await tempProject();
    const filter = (from: string) => !["node_modules", ".pending"].includes(basename(from));
    cpSync(join(repository, "examples", name), project.root, { recursive: true, filter });
    const run = (env = {}) => (runner ? project.runner(runner, [], env) : project.test(env));

    const committed = await run({ CI: "true" });
    assert.equal(committed.code, 0, committed.output);

    project.edit(change[0], change[1], change[2]);
    assert.equal((await run()).code, 1);
    assert.equal((await project.pending()).length, patches);
  });
}
