// Playwright Test with a real Chromium: shards on CI record the patches, and another checkout accepts them.
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { test } from "node:test";
import { configOf, playwrightProject } from "../../test/runners/playwright/project";
import { chromiumProgram } from "../chromium";
import { contentsOf, modulesWith } from "./releases";

const config = configOf({
  workers: 2,
  fullyParallel: true,
  expect: { toHaveScreenshot: { pathTemplate: "shots/{projectName}/{testFilePath}/{arg}{ext}", timeout: 60_000 } },
  use: { launchOptions: { executablePath: chromiumProgram() } },
  projects: [
    { name: "wide", use: { viewport: { width: 300, height: 120 } } },
    { name: "narrow", use: { viewport: { width: 150, height: 120 } } },
  ],
});

const pageModule = (word: string, grey: number) => `export const word: string = "${word}";
export const html = \`<nav><h1>Hello Ann</h1><button>\${word}</button><p>\${word.length + 40} items</p></nav>
  <aside style="position: fixed; right: 0; top: 0; width: 9px; height: 9px; background: rgb(${grey}, 0, 0)"></aside>\`;
`;

const spec = `import { expect, test } from "@playwright/test";
import { html, word } from "./page.ts";

test.beforeEach(({ page }) => page.setContent(html));

test("looks", async ({ page }) => {
  await expect(page).toHaveScreenshot();
  // Playwright's threshold lets this one pass, though its pixels change.
  await expect(page.locator("aside")).toHaveScreenshot("corner.png");
  if (word === "Pay") await expect(page.getByRole("button")).toHaveScreenshot("button.png");
  expect(await page.getByRole("button").textContent()).toMatchSnapshot("label.txt");
});

test("reads", async ({ page }) => {
  await expect(page.locator("nav")).toMatchAriaSnapshot({ name: "menu.aria.yml", timeout: 1500 });
  await expect(page.getByRole("button")).toMatchAriaSnapshot("", { timeout: 1500 });
});
`;

const MENU = "tests/shop.spec.ts-snapshots/menu.aria.yml";
const withPattern = (text: string) => text.replace('"Hello Ann"', "/Hello \\w+/");

for (const release of ["newest", "older"] as const) {
  test(`${release} Playwright: after accept the plain run is green, with the files of its own update`, async () => {
    const modules = modulesWith(release, "@playwright/test");
    const sources = {
      "package.json": '{ "type": "module" }',
      "tests/shop.spec.ts": spec,
      "tests/page.ts": pageModule("Buy now", 100),
      "playwright.config.js": config.replace("module.exports =", "export default"),
    };
    await using ci = await playwrightProject(sources, modules);
    const first = await ci.plain("-u", "--update-source-method=patch");
    assert.equal(first.code, 0, first.output);
    ci.write({ "tests/page.ts": pageModule("Pay", 102), [MENU]: withPattern(ci.read(MENU)) });
    const before = contentsOf(ci);

    for (const shard of ["1/2", "2/2"]) {
      const { output } = await ci.tbWith(["test"], `--shard=${shard}`);
      assert.match(output, /2 passed.*Snapshots: 1 passed, 2 new, 3 changed/s);
    }
    assert.deepEqual(contentsOf(ci), before);

    await using home = await playwrightProject(
      Object.fromEntries(ci.files().map((file) => [file, ci.bytes(file)])),
      modules,
    );
    cpSync(ci.path(".pending"), home.path(".pending"), { recursive: true });
    const accepted = await home.tb("accept");
    assert.match(accepted.output, /Accepted 8 patches/);
    const green = await home.plain();
    assert.equal(green.code, 0, green.output);

    const updated = await ci.plain("-u", "--update-source-method=overwrite");
    assert.deepEqual(contentsOf(home), { ...contentsOf(ci), [MENU]: withPattern(ci.read(MENU)) }, updated.output);
    assert.match(home.read(MENU), /heading \/Hello \\w\+\/.*button "Pay".*paragraph: \/\\d\+ items\//s);

    const unused = [
      "shots/wide/shop.spec.ts/old.png",
      "shots/wide/old/gone.spec.ts/a.png",
      MENU.replace("menu", "old"),
    ];
    const kept = home.files();
    home.write(Object.fromEntries(unused.map((file) => [file, ""])));
    const pruned = await home.tbWith(["prune", "--delete"]);
    assert.deepEqual(home.files(), kept, pruned.output);
  });
}
