// Scripts and settings that replace NODE_OPTIONS, through which `tb` loads its hook.
import assert from "node:assert/strict";
import { delimiter, join } from "node:path";
import { describe, test } from "node:test";
import { repository } from "../../test/project/temp-project";
import { manifest, Shell, YARN_1 } from "./main-job";

const MANAGERS: Record<string, { install?: string; testAll: string; files?: Record<string, string>; bin?: string }> = {
  npm: { testAll: "npm test --workspaces", files: { ".npmrc": "node-options=--no-deprecation\n" } },
  pnpm: {
    install: "pnpm install",
    testAll: "pnpm --recursive test",
    files: { "pnpm-workspace.yaml": "packages:\n  - a\nnodeOptions: --no-deprecation\nshellEmulator: true\n" },
  },
  "Yarn 1": { testAll: "yarn workspaces run test", bin: YARN_1 },
  "Yarn 4": {
    install: "yarn install",
    testAll: "yarn workspace a test",
    files: { ".yarnrc.yml": "nodeLinker: node-modules\n" },
  },
  Bun: { testAll: "bun run --filter a test" },
};

const JEST = join(repository, "node_modules/jest/bin/jest.js");
const SOURCE = `test("a", () => {
  expect(process.env.NODE_OPTIONS).toMatchInlineSnapshot();
  expect(1).toMatchSnapshot();
});`;

describe("a workspace's script that sets NODE_OPTIONS keeps the hook and its own options", { concurrency: 2 }, () => {
  for (const [name, { install, testAll, files, bin }] of Object.entries(MANAGERS)) {
    test(name, async () => {
      const scripts = { test: `NODE_OPTIONS=--no-warnings node ${JEST} -i` };
      await using project = new Shell(__dirname, {
        ...files,
        "package.json": manifest({ workspaces: ["a"], scripts: { test: testAll } }),
        "a/package.json": manifest({ name: "a", version: "1.0.0", scripts, jest: { transform: {} } }),
        "a/a.test.js": SOURCE,
      });
      if (bin) project.env.PATH = bin + delimiter + project.env.PATH;
      if (install) await project.exits(0, install);
      project.install();
      const command = `node node_modules/test-better/bin/tb.js test`;
      const script = `${testAll.split(" ")[0]} run test`;
      assert.match(await project.exits(1, `${command} --check -- ${script}`), /0 passed, 2 new, 0 changed/);
      assert.deepEqual([project.read("a/a.test.js"), project.exists("a/__snapshots__")], [SOURCE, false]);
      await project.exits(0, `${command} --accept -- ${script}`);
      assert.match(project.read("a/a.test.js"), /toMatchInlineSnapshot\(`"--no-warnings"`\)/);
    });
  }
});
