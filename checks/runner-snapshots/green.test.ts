// Runs that pass without `tb` pass under it.
import assert from "node:assert/strict";
import { test } from "node:test";
import { projectWith, VERSIONS } from "./versions";

const TEST = 'test("a", () => { expect(1).toMatchInlineSnapshot(`1`); });\n';

test("a Jest worker that gets no test file", async () => {
  await using project = await projectWith("jest-30", { "a.test.js": TEST });
  const flags = ["-w", "2", "--workerIdleMemoryLimit=1GB"];
  const { code, output } = await project.tb("test", "--", ...project.command.slice(0, -1), ...flags);
  assert.match(output, /Snapshots: 1 passed/);
  assert.equal(code, 0, output);
});

for (const version of VERSIONS.filter((each) => each.startsWith("vitest"))) {
  test(`${version}: every package is external, and the reports of a run are merged`, async () => {
    await using project = await projectWith(version, {
      "a.test.js": TEST,
      "vitest.config.mjs":
        "export default { test: { globals: true, server: { deps: { external: [/node_modules/] } } } };",
    });
    const vitest = project.command
      .slice(0, 2)
      .map((word) => JSON.stringify(word))
      .join(" ");
    const scripts = { test: `${vitest} run --reporter=blob && ${vitest} --merge-reports` };
    project.write({ "package.json": JSON.stringify({ scripts }) });
    const { code, output } = await project.tb("test");
    assert.match(output, /Snapshots: 1 passed/);
    assert.equal(code, 0, output);
  });
}

test("Vitest's JUnit file has the differences of --check as failures", async () => {
  await using project = await projectWith("vitest-4", { "a.test.js": TEST.replace("`1`", "`2`") });
  const flags = ["--globals", "--reporter=junit", "--outputFile=junit.xml"];
  const { code } = await project.tb("test", "--check", "--", ...project.command, ...flags);
  assert.match(project.read("junit.xml"), /failures="1"[\s\S]*Snapshot `a 1` mismatched[\s\S]*a\.test\.js:1/);
  assert.equal(code, 1);
});
