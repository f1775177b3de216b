// Chromium, and the parts of the page that the checks read.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { TestContext } from "node:test";
import { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";
import { chromiumProgram } from "../chromium";

export function launchChromium() {
  const executablePath = chromiumProgram();
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"], timeout: 120_000 });
}

export class Tab {
  constructor(readonly page: Page) {}

  /** Waits until the page shows all of the current change, and takes decisions. */
  async settled() {
    await this.page.locator('#reader[aria-busy="false"]').waitFor({ state: "attached" });
  }

  /** Presses each key once the page is ready for it. */
  async press(...keys: string[]) {
    for (const key of keys) {
      await this.settled();
      await this.page.keyboard.press(key);
    }
    await this.settled();
  }

  async click(name: string | RegExp) {
    await this.page.getByRole("button", { name, exact: true }).click();
  }

  /** Shows the first change that the filter finds, and clears the filter again. */
  async goTo(words: string) {
    await this.press("/");
    await this.page.keyboard.insertText(words);
    await this.press("Escape");
  }

  async shows(text: string | RegExp, within = "body") {
    await this.page.locator(within).getByText(text).first().waitFor();
  }

  texts(selector: string) {
    return this.page.locator(selector).allTextContents();
  }

  /** Such as `changed "ada"`. */
  async title() {
    return (await this.texts("#change-title")).join();
  }

  /** With SCREENSHOTS=<folder>, keeps a picture of the page there. */
  async keepPicture(name: string) {
    const folder = process.env.SCREENSHOTS;
    if (folder) await this.page.screenshot({ path: join(folder, `${name}.png`), animations: "disabled" });
  }

  async assertAccessible() {
    if (!(await this.page.evaluate("'axe' in window"))) {
      await this.page.evaluate(readFileSync(require.resolve("axe-core/axe.min.js"), "utf8"));
    }
    const { violations, passes } = await this.page.evaluate<Record<string, AxeResult[]>>("axe.run()");
    const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
    assert.deepEqual(
      serious.flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`)),
      [],
    );
    assert.ok(passes.length > 10);
  }
}

interface AxeResult {
  id: string;
  impact: string;
  nodes: Array<{ html: string; failureSummary: string }>;
}

/** Opens a page, and fails the test if it throws, breaks its own policy or asks for anything outside its address. */
export async function openTab(t: TestContext, browser: Browser, address: string, options: BrowserContextOptions = {}) {
  const context = await browser.newContext({ viewport: { width: 1360, height: 860 }, ...options });
  context.setDefaultTimeout(60_000);
  const page = await context.newPage();
  const troubles: string[] = [];
  // A request to a stopped server, or for a change that has gone, is expected to fail.
  const isExpected = (text: string) => address.startsWith("http") && text.startsWith("Failed to load resource");
  page.on("console", (line) => line.type() === "error" && !isExpected(line.text()) && troubles.push(line.text()));
  page.on("pageerror", (error) => troubles.push(error.message));
  page.on("request", (request) => {
    if (![address, "data:"].some((start) => request.url().startsWith(start))) troubles.push(request.url());
  });
  t.after(async () => {
    await context.close();
    assert.deepEqual(troubles, []);
  });
  await page.goto(address);
  const tab = new Tab(page);
  if (options.javaScriptEnabled !== false) await tab.settled();
  return tab;
}
