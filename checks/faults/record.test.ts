import assert from "node:assert/strict";
import { test } from "node:test";
import { runWith, WRITES } from "../../test/pending/faults";
import { tempProject } from "../../test/project/temp-project";
import { contents, FILES, restorer } from "./scene";

for (const what of ["kill", "ENOSPC"]) {
  test(`a run that meets ${what} at any write does not pass, and leaves only whole files`, async () => {
    await using project = await tempProject(FILES);
    const restore = restorer(project);
    const env = { UPDATE_SNAPSHOTS: "always" };
    const before = contents(project);
    const { stderr } = await runWith(project, { what: "log", only: WRITES }, ["a.js"], env);
    const after = contents(project);
    for (const [index, call] of stderr.match(/(?<=^call ).*/gm).entries()) {
      restore();
      const { code, output } = await runWith(project, { what, only: WRITES, at: index + 1 }, ["a.js"], env);
      assert.equal(code, what === "kill" ? null : 1, call);
      if (what !== "kill") assert.match(output, /│ \+ .*no patch was saved: cannot write .*the disk is full/s, call);
      const now = contents(project);
      for (const file of Object.keys(after)) assert.ok([before[file], after[file]].includes(now[file]), call);
      if (what !== "kill")
        assert.deepEqual(
          Object.keys(now).filter((file) => !(file in after)),
          [],
          call,
        );
      assert.equal((await project.tb("pending")).stderr, "", call);
    }
  });
}
