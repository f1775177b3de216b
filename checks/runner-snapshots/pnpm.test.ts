// pnpm shows a package only its own dependencies, so this one cannot find Jest or Vitest from where it lies.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { packed } from "../../test/project/packed";
import { Project } from "../../test/project/temp-project";
import { ALL, suiteFiles } from "../../test/runners/suite";
import { folderOf } from "./versions";

const PNPM = join(__dirname, "node_modules/pnpm/bin/pnpm.cjs");

test("a pnpm workspace with a Jest package and a Vitest package is reviewed from its root", async () => {
  await using project = new Project();
  const pnpm = (...args: string[]) => project.run(process.execPath, [PNPM, ...args]);
  project.write({
    "package.json": JSON.stringify({ devDependencies: { "test-better": `file:${packed()}` } }),
    "pnpm-workspace.yaml": "packages: [jest, vitest]\nhoist: false\n",
  });
  for (const [runner, version] of [
    ["jest", "jest-30"],
    ["vitest", "vitest-4"],
  ] as const) {
    const devDependencies = { [runner]: require(join(folderOf(version, runner), "package.json")).version };
    const files = {
      ...suiteFiles(runner),
      "package.json": JSON.stringify({ name: `with-${runner}`, scripts: { test: runner }, devDependencies }),
    };
    project.write(Object.fromEntries(Object.entries(files).map(([file, text]) => [`${runner}/${file}`, text])));
  }
  const installed = await pnpm("install", "--ignore-scripts", "--prefer-offline");
  assert.equal(installed.code, 0, installed.output);

  const run = await pnpm("exec", "tb", "test", "--accept", "--", process.execPath, PNPM, "--recursive", "test");
  assert.ok(run.output.includes(`Accepted ${2 * ALL} patches`), run.output);
  assert.equal(run.code, 0);
  const green = await project.run(process.execPath, [PNPM, "--recursive", "test"], { env: { CI: "true" } });
  assert.equal(green.code, 0, green.output);
});
