// The real Turborepo and Nx run in checks/task-caches.
import assert from "node:assert/strict";
import { test } from "node:test";
import { tempProject } from "../../project/temp-project";

test("a flag that would reach a lasting cache is refused, also in a script that another calls", async () => {
  const scripts = { test: "npm run all", all: "turbo run unit --cache=local:rw,remote:r" };
  await using project = await tempProject({ "package.json": JSON.stringify({ scripts }) });
  const inScript = await project.tb("test");
  assert.equal(inScript.code, 2);
  assert.match(inScript.stderr, /with --cache=local:rw,remote:r, Turborepo could replay a pass.*without that flag/);
  const typed = await project.tb("prune", "--", "turbo", "unit", "--cache", "local:w", "--cache-dir", "kept");
  assert.equal(typed.code, 2);
  assert.match(typed.stderr, /with --cache-dir, Turborepo/);
});

test("assertions report from a task that sees only Turborepo's own variables", async () => {
  await using project = await tempProject({
    "a.js": 'require("test-better").assertInlineSnapshot(1, `2`);\n',
    "strict.js": `const kept = Object.entries(process.env).filter(([name]) => /^(TURBO_|SystemRoot)/i.test(name));
const env = { ...Object.fromEntries(kept), TURBO_HASH: "0123456789abcdef" };
require("node:child_process").execFileSync(process.execPath, ["a.js"], { env });
`,
  });
  const { code, output } = await project.tb("test", "--check", "--", process.execPath, "strict.js");
  assert.equal(code, 1);
  assert.match(output, /Nothing was written/);
  assert.ok(!project.exists(".pending"));
});
