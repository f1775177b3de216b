import assert from "node:assert/strict";
import { test } from "node:test";
import { tempProject } from "../../project/temp-project";

test("tb test fails where automock has replaced the assertions, and its advice mends that", async () => {
  const manifest = (jest) => JSON.stringify({ jest: { automock: true, ...jest } });
  await using project = await tempProject({
    "package.json": manifest({}),
    "a.test.js": 'const tb = require("test-better");\ntest("a", () => { tb.assertInlineSnapshot(1, `2`); });',
  });
  project.link("jest");
  const check = () => project.tb("test", "--check", "--", process.execPath, "node_modules/jest/bin/jest.js");
  const mocked = await check();
  assert.equal(mocked.code, 1, mocked.output);
  const pattern = /automock.* add "(.*)" to unmockedModulePathPatterns/.exec(mocked.stdout)[1];

  project.write({ "package.json": manifest({ unmockedModulePathPatterns: [pattern] }) });
  const real = await check();
  assert.match(real.stdout, /0 passed, 0 new, 1 changed/, real.output);
});

test("a project with no snapshot passes", async () => {
  await using project = await tempProject({ "a.js": 'require("test-better"); // assertSnapshot is not used yet' });
  assert.equal((await project.tb("test", "--", process.execPath, "a.js")).code, 0);
});

test("those who try -u are shown --accept", async () => {
  await using project = await tempProject();
  for (const words of [["test", "-u"], ["test", "--updateSnapshot"], ["update"]]) {
    const { code, stderr } = await project.tb(...words);
    assert.equal(code, 2);
    assert.match(stderr, /run `npx tb test --accept`/);
  }
});
