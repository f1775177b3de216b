import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { test } from "node:test";
import { repository } from "../project/temp-project";

test("the demo fails, lists, accepts and passes, and shows the rewritten source", () => {
  const { status, stdout, stderr } = spawnSync(process.execPath, ["scripts/demo.mjs", "--no-build"], {
    cwd: repository,
    encoding: "utf8",
  });
  assert.equal(status, 0, stdout + stderr);
  assert.match(stdout, /snapshot.* changed.*2 patches pending.*Accepted 2 patches.*◀ rewritten.*The tests pass again/s);
});
