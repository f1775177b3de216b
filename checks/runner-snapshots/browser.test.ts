import assert from "node:assert/strict";
import { test } from "node:test";
import { ALL, suiteFiles } from "../../test/runners/suite";
import { chromiumProgram } from "../chromium";
import { projectWith } from "./versions";

const settings = `import { playwright } from "@vitest/browser-playwright";
const provider = playwright({ launchOptions: { executablePath: ${JSON.stringify(chromiumProgram())} } });
const browser = { enabled: true, headless: true, screenshotFailures: false, provider, instances: [{ browser: "chromium" }] };
export default { cacheDir: "node_modules/.vite", test: { browser, testTimeout: 120000 } };`;

const aria = `import { expect, test } from "vitest";
import { page } from "vitest/browser";
import "./value.js";
test("menu", async () => {
  document.body.innerHTML = \`<nav><button>\${word}</button><a href="/">home</a></nav>\`;
  await expect.element(page.getByRole("navigation")).toMatchAriaSnapshot();
  await expect.element(page.getByRole("button")).toMatchAriaSnapshot();
  await expect.element(page.getByRole("navigation")).toMatchAriaInlineSnapshot();
});
`;

for (const version of ["vitest-4", "vitest-5"] as const) {
  test(`${version}: snapshots in Chromium, ARIA snapshots among them, give the bytes of -u`, async () => {
    const files = { ...suiteFiles("vitest"), "aria.test.js": aria, "vitest.config.mjs": settings };
    await using project = await projectWith(version, files, "@vitest/browser-playwright", "playwright");
    const run = await project.tbWith("test");
    assert.ok(run.output.includes(`Snapshots: 0 passed, ${ALL + 3} new, 0 changed\n`), run.output);
    assert.match(run.output, /entries\.test\.js:7 "shop > cart 10 1"/);
    assert.equal(project.changes(), "");
    assert.equal((await project.tb("accept")).code, 0);
    const accepted = project.changes();
    await project.tb("undo");
    const updated = await project.plain({}, "-u");
    assert.equal(updated.code, 0, updated.output);
    assert.equal(accepted, project.changes());
  });
}
