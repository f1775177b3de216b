import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { basename, join } from "node:path";
import { test } from "node:test";
import { repository, tempProject } from "../project/temp-project";

test("the service example compiles, passes as committed, and notices a fault", async () => {
  await using project = await tempProject();
  const filter = (from: string) => !["node_modules", ".pending"].includes(basename(from));
  cpSync(join(repository, "examples", "service"), project.root, { recursive: true, filter });
  project.link("fast-check", "vitest", "@types/node");
  const run = () => project.runner("vitest", ["--testTimeout=60000", "--maxWorkers=1"], { CI: "true" });

  const compiled = await project.run(process.execPath, [require.resolve("typescript/bin/tsc")]);
  assert.equal(compiled.code, 0, compiled.output);
  const committed = await run();
  assert.equal(committed.code, 0, committed.output);

  project.edit("src/store.ts", 'this.fileOf(id), "utf8"', 'this.fileOf(id), "latin1"');
  project.edit("src/handler.ts", "await store.remove(note);", "{}");
  const { code, output } = await run();
  assert.equal(code, 1);
  assert.match(output, /Tests +2 failed/);
  assert.match(output, /shrunk input: "\\(x80|u0080)"/);
  assert.match(output, /while running step 3 of 4: delete/);
});
