import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { repository, tempProject } from "../../project/temp-project";
import { baseline, HEAD, playwrightProject } from "./project";
import { playwrightRules } from "./rules";

playwrightRules("Playwright");

test("a Playwright that reads its update mode in an unknown way is left alone, and --check still writes nothing", async () => {
  await using release = await tempProject({});
  for (const name of ["@playwright/test", "playwright"]) {
    cpSync(join(repository, "node_modules", name), release.path(`node_modules/${name}`), { recursive: true });
  }
  release.link("playwright-core");
  const matchers = "node_modules/playwright/lib/matchers/expect.js";
  release.edit(matchers, "this.updateSnapshots = expectConfig()", "this.updateSnapshots = (expectConfig())");
  await using project = await playwrightProject(
    { "tests/a.spec.js": `${HEAD}test("new", () => expect("first").toMatchSnapshot("new.txt"));` },
    release.path("node_modules"),
  );

  const checked = await project.tbWith(["test", "--check"]);
  assert.deepEqual([checked.code, project.changes()], [1, ""]);

  const { code, output } = await project.tbWith(["test"]);
  assert.match(output, /left to Playwright, since this version could not be kept from writing its baselines/);
  assert.deepEqual([code, await project.pending()], [1, []]);
  assert.equal(project.read(baseline("a.spec.js", "new.txt")), "first");
});
