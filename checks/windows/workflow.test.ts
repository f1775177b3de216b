import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { test } from "node:test";
import { repository } from "../../test/project/temp-project";
import { fromCondaForge } from "../conda-forge";

test("actionlint finds nothing wrong with the GitHub workflow", () => {
  const actionlint = join(fromCondaForge("actionlint=1.7.12"), "bin/actionlint");
  const { status, stdout, stderr } = spawnSync(actionlint, [".github/workflows/ci.yml"], {
    cwd: repository,
    encoding: "utf8",
  });
  assert.equal(status, 0, stdout + stderr);
});
