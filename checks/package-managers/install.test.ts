import assert from "node:assert/strict";
import { test } from "node:test";
import { packed } from "../../test/project/packed";
import { mainJob, manifest, Shell, sumTest } from "./main-job";

const MANAGERS = {
  npm: { add: "npm install --save-dev", tb: "npx --no tb", testAll: "npm test --workspaces" },
  pnpm: { add: "pnpm add --save-dev", tb: "pnpm exec tb", testAll: "pnpm --recursive --no-bail test" },
  yarn: {
    add: "yarn add --dev",
    tb: "yarn tb",
    testAll: "yarn workspaces foreach --all --exclude . --parallel --jobs 2 run test",
  },
};

for (const [name, { add, tb, testAll }] of Object.entries(MANAGERS)) {
  test(`${name} installs the tarball`, async () => {
    await using project = new Shell(__dirname, { "package.json": manifest({}), "sum.test.js": sumTest.before });
    await project.exits(0, `${add} "${packed()}"`);
    assert.equal(project.exists(".pnp.cjs"), name === "yarn");
    await mainJob(project, `${name} test`, tb, ["."]);
  });

  test(`${name} workspaces: tb at the root serves every package`, async () => {
    const devDependencies = { "test-better": `file:${packed()}` };
    const folders = ["packages/a", "packages/b"];
    await using project = new Shell(
      __dirname,
      name === "pnpm"
        ? { "package.json": manifest({ devDependencies }), "pnpm-workspace.yaml": "packages:\n  - packages/*\n" }
        : { "package.json": manifest({ devDependencies, workspaces: folders }) },
    );
    for (const folder of folders) {
      project.write({
        [`${folder}/package.json`]: manifest({ name: folder.replace("/", "-"), devDependencies }),
        [`${folder}/sum.test.js`]: sumTest.before,
      });
    }
    await project.exits(0, `${name} install`);
    await mainJob(project, testAll, tb, folders);
  });
}
