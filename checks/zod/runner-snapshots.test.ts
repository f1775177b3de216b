import assert from "node:assert/strict";
import { test } from "node:test";
import { zodSuite } from "./zod-suite";

const MESSAGES = "src/v4/locales/en.ts";

/** Each test file would otherwise load all of zod anew, which is most of a run's time. */
const QUICK = ["--no-isolate", "--no-file-parallelism"];

test("after a change to zod's messages, its own suite is accepted, passes, and is as -u leaves it", async () => {
  const suite = await zodSuite();
  await using project = suite.project;
  project.write({ [MESSAGES]: project.read(MESSAGES).replace(/ to be (?=\$\{adj)/g, " of size ") });
  project.mark();

  const { stdout, stderr } = await project.tb("test", "--json", "--", "vitest", "run", ...QUICK);
  const { exitCode, snapshots } = JSON.parse(stdout);
  assert.equal(exitCode, 0, stderr);
  assert.ok(snapshots.changed >= 10 && snapshots.passed >= 200, JSON.stringify(snapshots));
  assert.equal(project.changes(), "");

  assert.equal((await project.tb("accept")).code, 0);
  const accepted = project.changes();
  const plain = await project.runner("vitest", QUICK, { CI: "true" });
  assert.equal(plain.code, 0, plain.output);

  await project.tb("undo");
  await project.runner("vitest", [...QUICK, "-u"]);
  assert.equal(accepted, project.changes());
});
