// Vitest's `toMatchScreenshot` in a real Chromium.
import assert from "node:assert/strict";
import { test } from "node:test";
import { projectFor } from "../../test/runners/project";
import { chromiumProgram } from "../chromium";
import { nodeProgram } from "../conda-forge";
import { contentsOf, linkPackages } from "./releases";

const settings = `import { playwright } from "@vitest/browser-playwright";
const provider = playwright({ launchOptions: { executablePath: ${JSON.stringify(chromiumProgram())} } });
const expect = { toMatchScreenshot: { timeout: 60000 } };
const browser = { enabled: true, headless: true, screenshotFailures: false, provider, expect, instances: [{ browser: "chromium" }] };
export default { cacheDir: "node_modules/.vite", test: { browser, attachmentsDir: "node_modules/.attachments", testTimeout: 120000 } };`;

const suite = (word: string) => `import { expect, test } from "vitest";
import { page } from "vitest/browser";
const button = (text) => {
  document.body.innerHTML = \`<button>\${text}</button>\`;
  return page.getByRole("button");
};
test("same", () => expect(button("Same")).toMatchScreenshot());
test("changed", () => expect.element(button("${word}")).toMatchScreenshot("label"));
test("added for ${word}", () => expect(button("New")).toMatchScreenshot());
let tries = ${word === "Buy" ? 1 : 0};
test("recovers", { retry: 1 }, () => expect(button(tries++ ? "Ready" : "Loading")).toMatchScreenshot("ready"));
`;

const shot = (name: string) => `__screenshots__/a.test.js/${name}.png`;

for (const release of ["newest", "older"] as const) {
  test(`${release} Vitest: after accept the plain run is green, with the screenshots of its own update`, async () => {
    const files = { "a.test.js": suite("Buy"), "vitest.config.mjs": settings };
    // Vitest 5 needs Node 22 or later.
    await using project = await projectFor("vitest", files, release === "newest" ? nodeProgram(24) : undefined);
    linkPackages(project, release, "vitest", "@vitest/browser-playwright", "playwright");
    const first = await project.plain({}, "-u");
    assert.equal(first.code, 0, first.output);
    project.write({
      "a.test.js": suite("Pay"),
      [shot("gone-chromium-sunos")]: "",
      [shot(`gone-webkit-${process.platform}`)]: "",
    });
    const before = contentsOf(project);

    const { output } = await project.tbWith("test");
    assert.match(output, /4 passed.*Snapshots: 2 passed, 1 new, 1 changed/s);
    assert.deepEqual(contentsOf(project), before);
    assert.match((await project.tb("accept")).output, /Accepted 2 patches/);
    const green = await project.plain({ CI: "1" });
    assert.equal(green.code, 0, green.output);

    const accepted = contentsOf(project);
    await project.tb("undo");
    await project.plain({}, "-u", "-t", "changed|added");
    assert.deepEqual(contentsOf(project), accepted);

    const pruned = await project.tbWith("prune", "--delete");
    const deleted = Object.keys(accepted).filter((file) => !project.exists(file));
    assert.deepEqual(deleted, [shot(`added-for-Buy-1-chromium-${process.platform}`)], pruned.output);
  });
}
