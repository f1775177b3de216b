// Stand-ins for what `tb` only recognises. The real programs run in checks/runs and checks/task-caches.
import assert from "node:assert/strict";
import { test } from "node:test";
import { NEEDS_POSIX } from "../../project/needs";
import { tempProject } from "../../project/temp-project";
import { LIBRARY } from "../run";
import { BIN, installStandIn, manifest, tbIn, withRunners } from "./scripts";

const OURS = `${LIBRARY}assertInlineSnapshot(1, "1");\n`;

test("a runner that keeps its snapshots out of reach is named, with the way out, and only if it has any", async () => {
  await using project = await tempProject({ "a.js": OURS });
  const ava = installStandIn(project, "ava", "6.0.0", 'require("../../a.js"); console.log("CI is " + process.env.CI);');
  const quiet = await tbIn(project, `test -- node ${ava}`);
  assert.match(quiet.stdout, /Snapshots: 1 passed, 0 new, 0 changed\n$/);

  project.write({ "b.js": "(t) => t.snapshot(1);" });
  const { code, stdout } = await tbIn(project, `test -- node ${ava}`);
  assert.match(
    stdout,
    /tb saw: 1 passed\nAVA keeps .*\n.*`--update-snapshots`, then `npx tb diff` or `npx tb review --base HEAD`/,
  );
  assert.equal(code, 0);
});

test(
  "--check keeps a runner without a hook from writing, in spite of CI=false or an update flag",
  NEEDS_POSIX,
  async () => {
    await using project = await tempProject();
    const ava = installStandIn(project, "ava", "6.0.0", 'console.log("CI is " + process.env.CI);');
    project.write({ "node_modules/.bin/ava.js": `require("../../${ava}");` });
    assert.match(
      (await tbIn(project, "test --check -- node node_modules/.bin/ava.js", { CI: "false" })).stdout,
      /CI is true/,
    );
    const { code, stderr } = await tbIn(project, "test --check -- ava -u");
    assert.deepEqual([code, /with -u, AVA would write snapshots/.test(stderr)], [2, true]);
  },
);

test("--check also overrules what a program sets for such a runner, and a -u for a Jest without a hook", async () => {
  await using project = await withRunners({
    ...manifest(""),
    "a.test.js": 'test("a", () => { expect(1).toMatchSnapshot(); });',
  });
  const shown = "console.log(JSON.stringify([process.env.CI, process.env.TAP_SNAPSHOT, process.argv.slice(2)]));";
  const [ava, tap] = ["ava", "tap"].map((name) => installStandIn(project, name, "1.0.0", shown));
  project.write({
    "start.js": `const options = (env) => ({ env: { ...process.env, CI: "false", ...env }, stdio: "inherit" });
const start = (args, env) => require("node:child_process").spawnSync(process.execPath, args, options(env));
start(["${ava}", "-u", "a"]);
start(["${tap}"], { TAP_CHILD_ID: "1", TAP_SNAPSHOT: "1" });
start(["-e", 'require("jest").run(["-u", "-i"])']);`,
  });
  project.mark();
  const { stdout, output } = await tbIn(project, "test --check --no-runner-snapshots -- node start.js");
  assert.match(stdout, /^\["true",null,\["a"\]\]\n\["true",null,\[\]\]$/m);
  assert.match(output, /new snapshot was not written/i);
  assert.equal(project.changes(), "");
});

test("a runner or a task cache that is too old is refused by name", async () => {
  await using project = await tempProject({ "a.test.js": "expect(1).toMatchSnapshot();" });
  const runner = await tbIn(project, `test -- node ${installStandIn(project, "vitest", "2.1.9")}`);
  assert.match(runner.stdout, /its version is 2\.1\.9, and the oldest that tb works with is Vitest 3\.0\.0/);
  assert.equal(runner.code, 1);
  for (const [name, version, title] of [
    ["turbo", "2.8.20", "Turborepo"],
    ["nx", "16.10.0", "Nx"],
  ]) {
    const script = installStandIn(project, name, version, 'console.log("ran");');
    // The second command does not name the cache, as a shell script that calls it does not.
    for (const command of [`${name} run test`, `node ${script}`]) {
      const { code, stdout, stderr } = await tbIn(project, `test -- ${command}`);
      assert.deepEqual([code, stderr.includes(`${title} ${version} could store a pass`)], [2, true], stderr);
      assert.doesNotMatch(stdout, /^ran$/m);
    }
  }
});

test("a green run that reaches no snapshot passes, whatever else the project holds", async () => {
  await using project = await withRunners({
    ...manifest(""),
    "plain.test.js": 'it("a", () => {});',
    "ours.test.js": OURS,
    "theirs.test.js": 'test("a", () => { expect(1).toMatchSnapshot(); });',
  });
  for (const command of [`${BIN.jest} -i plain`, `${BIN.jest} --listTests`, `${BIN.mocha} plain.test.js`]) {
    const { code, output } = await tbIn(project, `test -- node ${command}`);
    assert.equal(code, 0, output);
  }
});
