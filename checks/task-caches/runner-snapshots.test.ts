import assert from "node:assert/strict";
import { test } from "node:test";
import { Monorepo, TEST_FILE } from "./monorepo";

for (const [runner, unit] of Object.entries({
  jest: "node ../../node_modules/jest/bin/jest.js",
  vitest: "node ../../node_modules/vitest/vitest.mjs run --globals",
})) {
  test(`${runner}'s own snapshots are collected through Turborepo's strict mode, and leave no pass`, async () => {
    const body = 'test("t", () => { expect(value).toMatchInlineSnapshot(`2`); });';
    await using project = new Monorepo("turbo", { tasks: { unit: {} } }, body);
    project.write({ "packages/a/package.json": JSON.stringify({ name: "a", scripts: { unit } }) });
    project.link(runner);
    assert.match(await project.runs("tb test -- turbo run unit", 1), /0 new, 1 changed/);
    await project.runs("turbo run unit", 1);
    assert.equal((await project.tb("accept")).code, 0);
    assert.match(project.read(TEST_FILE), /toMatchInlineSnapshot\(`1`\)/);
  });
}
