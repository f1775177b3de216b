import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { runnerNamed } from "../../src/runners/registry";
import { checkPruning } from "../../test/runners/rules";
import { reviewSuite, suiteFiles } from "../../test/runners/suite";
import { checkForgivesOnlyPatches, checkGoesOnAndFails } from "../../test/runners/verdicts";
import { folderOf, OLDEST, projectWith, runnerOf } from "./versions";

for (const version of OLDEST) {
  const runner = runnerOf(version);

  test(`${version}: accepting every patch gives the bytes of -u`, async () => {
    assert.equal(require(join(folderOf(version, runner), "package.json")).version, runnerNamed(runner)?.oldest);
    await using project = await projectWith(version, suiteFiles(runner));
    // Vitest 3.0 itself refuses a literal that two tests share.
    if (runner === "vitest") project.edit("literals.test.js", "of [1, 2]", "of [1]");
    await reviewSuite(project);
  });

  for (const [name, check] of Object.entries({ checkGoesOnAndFails, checkForgivesOnlyPatches, checkPruning })) {
    test(`${version}: ${name}`, async () => {
      await using project = await projectWith(version);
      await check(project);
    });
  }
}
