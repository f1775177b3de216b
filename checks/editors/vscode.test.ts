// The packed extension in code-server, in Chromium. CODE_SERVER names another build, and SCREENSHOTS=<folder> keeps
// pictures. The tests are the steps of one review.
import assert from "node:assert/strict";
import { join } from "node:path";
import { after, before, test } from "node:test";
import type { Project } from "../../test/project/temp-project";
import { launchChromium } from "../report/browser";
import { startCodeServer } from "./code-server";
import { projectWithPatches, TEST_FILE } from "./programs";

let project: Project;
let server: Awaited<ReturnType<typeof startCodeServer>>;
let browser: Awaited<ReturnType<typeof launchChromium>>;
let page: Awaited<ReturnType<typeof browser.newPage>>;

const lens = (title: string) => page.locator(".codelens-decoration a").getByText(title, { exact: true });
/** The page does not hold the lenses in the order of their lines. */
const lensOfLiteral = (title: string) =>
  page.locator(".codelens-decoration", { hasNotText: "same change" }).getByText(title, { exact: true });
const line = (text: string, within = ".editor-instance") => page.locator(`${within} .view-line`, { hasText: text });
const row = (text: string) => page.locator(".sidebar .monaco-list-row", { hasText: text });
const count = (text: string) => page.locator(".statusbar-item", { hasText: text });
const GONE = { state: "detached" } as const;

type Locator = ReturnType<typeof lens>;

/** VS Code loses a click that comes while it replaces a lens or a row, so this clicks again if nothing happens. */
async function click(button: Locator, effect: Locator, shownBy = button) {
  for (let tries = 1; ; tries++) {
    try {
      await shownBy.hover({ timeout: 5000 });
      await button.click({ timeout: 5000 });
    } catch {
      // The click before may have worked after all, and taken the button away.
    }
    try {
      return await effect.first().waitFor({ timeout: 10_000 });
    } catch (error) {
      if (tries === 8) throw error;
    }
  }
}

const acceptRow = (text: string, effect: Locator) =>
  click(row(text).getByRole("button", { name: "Accept" }), effect, row(text));

let hasFailed = false;

/** Each step needs those before it. */
function step(title: string, work: () => Promise<void>) {
  test(title, async () => {
    assert.ok(!hasFailed, "an earlier step failed");
    hasFailed = true;
    await work().finally(() => keepPicture(title.replace(/\W+/g, "-")));
    hasFailed = false;
  });
}

async function keepPicture(name: string) {
  if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });
}

async function hoverOver(word: string, onLine: string) {
  await line(onLine).getByText(word).first().hover();
  const hover = page.locator(".monaco-hover:visible", { has: page.locator(".monaco-tokenized-source") });
  await hover.waitFor();
  return hover;
}

before(async () => {
  project = await projectWithPatches();
  server = await startCodeServer(project);
  browser = await launchChromium();
  page = await browser.newPage({ viewport: { width: 1000, height: 610 } });
  page.setDefaultTimeout(120_000);
  await page.route(
    (url) => url.protocol.startsWith("http") && url.origin !== server.address,
    (route) => route.abort(),
  );
  await page.goto(`${server.address}/?folder=${encodeURIComponent(project.root)}`);
});

after(async () => {
  await browser?.close();
  await server?.stop();
  await project?.[Symbol.asyncDispose]();
});

step("nothing of the project runs until the workspace is trusted", async () => {
  project.edit(
    "node_modules/test-better/bin/tb.js",
    "\n",
    '\nrequire("fs").writeFileSync(__dirname + "/started", "");\n',
  );
  const hasStarted = () => project.exists("node_modules/test-better/bin/started");
  await row(TEST_FILE).dblclick();
  await line("assertInlineSnapshot(").waitFor();
  await page.locator(".activitybar").getByRole("tab", { name: "Snapshots" }).click();
  const manage = page.locator(".sidebar").getByRole("button", { name: "Manage Workspace Trust" });
  await manage.waitFor();
  assert.equal(hasStarted(), false);
  await manage.click();
  await page
    .getByRole("button", { name: /^Trust\b/ })
    .first()
    .click();
  await count("3 patches").waitFor();
  assert.equal(hasStarted(), true);
  await page
    .locator(".monaco-modal-editor-block")
    .getByRole("button", { name: /^Close/ })
    .first()
    .click();
});

step("patches are listed by group, and each call has lenses and a hover", async () => {
  await page.getByRole("tab", { name: TEST_FILE }).click();
  await row("free → trial, in 2 snapshots").waitFor();
  await page.locator(".activitybar .badge-content", { hasText: "3" }).waitFor();
  await lens("Accept the same change in 2 snapshots").first().waitFor();
  const hover = await hoverOver("assertSnapshot", '"team"');
  assert.match(await hover.innerText(), /changed at \.plan.*-\splan:\sfree\s*\+\splan:\strial/s);
  await keepPicture("editor");
  await page.keyboard.press("Escape");
});

step("a lens opens the diff, whose button accepts it: the file changes and the lens goes", async () => {
  await click(lensOfLiteral("Show diff"), line("Hello, Ada", ".monaco-diff-editor .editor"));
  await line("Welcome, Ada", ".monaco-diff-editor .editor.modified").waitFor();
  await keepPicture("diff");
  await page.locator(".editor-actions").getByRole("button", { name: "Accept" }).click();
  await page.locator(".monaco-diff-editor").waitFor(GONE);
  await line("`Welcome, Ada`").waitFor();
  await lens("Accept snapshot").nth(2).waitFor(GONE);
  await count("2 patches").waitFor();
  assert.match(project.changes(), /^changed signup.test.js\n-.*`Hello, Ada`\);\n\+.*`Welcome, Ada`\);\n$/);
});

step("undo brings it back, and unsaved edits stop an accept", async () => {
  await click(lens("Undo accept"), line("`Hello, Ada`"));
  await count("3 patches").waitFor();
  assert.equal(project.changes(), "");
  await line('require("./signup")').click();
  await page.keyboard.press("End");
  await page.keyboard.type(" // Unsaved");
  await acceptRow("inline", page.locator(".notification-toast", { hasText: "has unsaved edits" }));
  assert.equal(project.changes(), "");
  await line("// Unsaved").click();
  await page.keyboard.press("Control+s");
  for (let tries = 0; tries < 600 && project.changes() === ""; tries++) await page.waitForTimeout(100);
  await click(lensOfLiteral("Accept snapshot"), line("`Welcome, Ada`"));
  await row("inline").waitFor(GONE);
  assert.match(project.read(TEST_FILE), /\/\/ Unsaved.*`Welcome, Ada`/s);
});

step("the list accepts a group, and a name leads to its highlighted file", async () => {
  await acceptRow("in 2 snapshots", page.getByText("No patches wait for review."));
  await lens("Reject").first().waitFor(GONE);
  assert.equal((await project.node(TEST_FILE, { CI: "1" })).code, 0);
  await line('"user"').getByText('"user"').click();
  await page.keyboard.press("F12");
  // Plain text is one span.
  await line("plan: trial").locator("span > span").nth(1).waitFor();
  await count("Snapshot (test-better)").waitFor();
  await keepPicture("snapshot-file");
  await page.getByRole("tab", { name: TEST_FILE }).click();
});

step("a value makes no link and no image in a hover", async () => {
  const value = "````\n[run](command:workbench.action.files.newUntitledFile) ![x](x.png) <img src=x.png> $(bug)";
  project.edit("signup.js", '"Welcome, "', JSON.stringify(value));
  await project.node(TEST_FILE);
  await count("1 patch").waitFor();
  const hover = await hoverOver("assertInlineSnapshot", "welcome(");
  assert.match(await hover.innerText(), /\[run\]\(command:.*<img\ssrc=x.png>\s\$\(bug\)/);
  assert.equal(await hover.locator(".hover-contents").locator("a, img, .codicon-bug").count(), 0);
});
