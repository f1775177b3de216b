// The page of `tb report` in Chromium, offline. SCREENSHOTS=<folder> also keeps pictures of it.
import assert from "node:assert/strict";
import { after, before, type TestContext, test } from "node:test";
import { pathToFileURL } from "node:url";
import type { Browser } from "playwright-core";
import { type Project, tempProject } from "../../test/project/temp-project";
import { record, script } from "../../test/tools/review/recorded";
import { launchChromium, openTab } from "./browser";
import { MARKUP, textProject } from "./shop";

let browser: Browser;
let project: Project;

before(async () => {
  [browser, project] = await Promise.all([launchChromium(), textProject()]);
  assert.equal((await project.tb("report")).output, "Wrote 8 patches in 6 decisions to tb-report.html.\n");
});

after(async () => {
  await browser?.close();
  await project?.[Symbol.asyncDispose]();
});

const open = (t: TestContext, options = {}, from = project) =>
  openTab(t, browser, pathToFileURL(from.path("tb-report.html")).href, { offline: true, ...options });

test("the largest group comes first, a further change stands apart, and nothing can be decided", async (t) => {
  const tab = await open(t);
  assert.deepEqual(await tab.texts("h2"), ["free → pro, in 3 snapshots"]);
  assert.deepEqual(await tab.texts(".members .name"), ['"ada"', '"bo"', '"cy"']);
  assert.deepEqual(await tab.texts(".change mark"), ["free", "pro"]);
  assert.deepEqual(await tab.texts(".group-lines .line"), ["plan: free", "plan: pro"]);
  assert.equal(await tab.page.locator(".group-lines .line").first().getAttribute("data-label"), "3×");
  await tab.assertAccessible();
  await tab.keepPicture("report");
  await tab.press("a", "g", "q", "]");
  assert.match((await tab.texts(".change")).join(), /"di".*A team account.*\.nme matched nothing.*at \.plan, \.seats/s);
  assert.deepEqual(await tab.texts(".decisions, .source, [role=progressbar]"), []);
  await tab.goTo("clash");
  assert.deepEqual(await tab.texts(".command"), []);
});

test("values, names and descriptions stay text, also without the page's policy", async (t) => {
  const tab = await open(t, { bypassCSP: true });
  await tab.goTo("onerror");
  const shown = [await tab.title(), ...(await tab.texts(".description")), (await tab.texts("ins"))[0]];
  assert.deepEqual(shown, [`new "${MARKUP}"`, MARKUP, MARKUP]);
  const scripts = "[window.ran, document.querySelectorAll('script:not([type])').length]";
  assert.deepEqual(await tab.page.evaluate(scripts), [undefined, 1]);
});

test("the filter finds names, paths and changed text, also inside a group", async (t) => {
  const tab = await open(t);
  for (const [words, title, count] of [
    ['"CY"', 'changed "cy"', "1 of 6 decisions"],
    [".seats pro", 'changed "di"', "1 of 6 decisions"],
    ["no such thing", "", "0 of 6 decisions"],
    ["", 'changed "ada"', "6 decisions"],
  ]) {
    await tab.page.getByRole("searchbox").fill(words);
    await tab.settled();
    assert.deepEqual([await tab.title(), ...(await tab.texts("output"))], [title, count]);
  }
});

test("a copied command accepts its group, or its one patch", async (t) => {
  const tab = await open(t, { permissions: ["clipboard-read", "clipboard-write"] });
  for (const [label, names] of [
    ["Copy for the group", ["ada", "bo", "cy"]],
    ["Copy", ["ada"]],
  ] as const) {
    await tab.click(label);
    await tab.page.getByRole("button", { name: label, exact: true }).locator("svg").waitFor();
    const [npx, tb, ...words] = (await tab.page.evaluate<string>("navigator.clipboard.readText()")).split(" ");
    assert.deepEqual([npx, tb], ["npx", "tb"]);
    const outcomes = JSON.parse((await project.tb(...words, "--dry-run", "--json")).stdout);
    assert.deepEqual(
      outcomes.map(({ name, result }) => `${result} ${name}`),
      names.map((name) => `accepted ${name}`),
    );
  }
});

test("it can be read without scripts", async (t) => {
  const { page } = await open(t, { javaScriptEnabled: false });
  const text = await page.locator("body").innerText();
  assert.match(text, /8 patches in 6 decisions.*- plan: free.*\+ plan: pro.*npx tb accept.*"clash"/s);
  assert.equal(await page.locator("button, input").count(), 0);
});

test("5,000 patches open, scroll and can be filtered", async (t) => {
  await using many = await tempProject({
    "a.js": script("for (let n = 0; n < 5000; n++) assertSnapshot({ value: n < 2500 ? 0 : n }, `case-${n}`);"),
  });
  await record(many);
  await many.tb("report");
  const tab = await open(t, {}, many);
  assert.deepEqual(await tab.texts(".progress, output"), ["5,000 patches", "2,501 decisions"]);
  await tab.press("[");
  await tab.shows("case-4998", "[role=listbox]");
  assert.ok((await tab.texts("[role=option]")).length < 100);
  await tab.goTo("case-3456");
  assert.equal(await tab.title(), 'new "case-3456"');
});
