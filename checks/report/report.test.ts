// The page of `tb report` in Chromium. SCREENSHOTS=<folder> also keeps pictures of it.
import assert from "node:assert/strict";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";
import { tempProject } from "../../test/project/temp-project";
import { record, script } from "../../test/tools/review/recorded";
import { launchChromium } from "./browser";

const MARKUP = `</span></script><script>window.ran = 1</script><img src=x onerror="window.ran = 1"> &amp; '`;

const CALLS = script(
  "const next = process.env.NEXT;",
  'for (const name of ["ada", "bo", "cy"]) assertSnapshot({ name, plan: next ? "pro" : "free", seats: 3 }, name);',
  'assertSnapshot({ name: "di", plan: next ? "pro" : "free", seats: next ? 4 : 3 }, "di", { description: "A team account", redact: { ".nme": "x" } });',
  `const markup = ${JSON.stringify(MARKUP)};`,
  'if (next) assertSnapshot(markup + "\\n\\x1b[2J\\u202e " + "long ".repeat(70), markup, { description: markup });',
  'assertFileSnapshot(require("fs").readFileSync(next ? "next.png" : "first.png"), "chart.png");',
  'assertFileSnapshot(`<svg xmlns="http://www.w3.org/2000/svg" width="80" height="40">\\n<script>top.ran = 1</script>\\n<circle cx="20" cy="20" r="${next ? 18 : 9}" fill="teal"/>\\n</svg>`, "icon.svg");',
  'if (next) for (const n of [1, 2]) try { assertSnapshot(n, "clash"); } catch {}',
);

let browser: Awaited<ReturnType<typeof launchChromium>>;
let project: Awaited<ReturnType<typeof tempProject>>;

async function chart(height: number) {
  const page = await browser.newPage({ viewport: { width: 240, height: 120 } });
  const bars = [50, height, 70].map(
    (each, n) => `<rect x="${20 + 70 * n}" y="${110 - each}" width="50" height="${each}"/>`,
  );
  await page.setContent(`<body style="margin:0"><svg width="240" height="120" fill="steelblue">${bars.join("")}</svg>`);
  return page.screenshot().finally(() => page.close());
}

before(async () => {
  browser = await launchChromium();
  project = await tempProject({ "a.js": CALLS, "first.png": await chart(30), "next.png": await chart(90) });
  await record(project, { UPDATE_SNAPSHOTS: "1" });
  await record(project, { NEXT: "1" });
  assert.equal((await project.tb("report")).output, "Wrote 8 patches with 6 different changes to tb-report.html.\n");
});

after(async () => {
  await browser?.close();
  await project?.[Symbol.asyncDispose]();
});

/** Opens the page, and fails the test if it then logs an error or asks for anything. */
async function open(t, options = {}, file = project.path("tb-report.html")) {
  const context = await browser.newContext({ viewport: { width: 1200, height: 900 }, offline: true, ...options });
  context.setDefaultTimeout(120_000);
  const page = await context.newPage();
  const url = pathToFileURL(file).href;
  const troubles = [];
  page.on("console", (message) => message.type() === "error" && troubles.push(message.text()));
  page.on("pageerror", (error) => troubles.push(error.message));
  page.on(
    "request",
    (request) => request.url() === url || request.url().startsWith("data:") || troubles.push(request.url()),
  );
  t.after(async () => {
    await context.close();
    assert.deepEqual(troubles, []);
  });
  await page.goto(url);
  return page;
}

const titles = (page) => page.locator(".patch summary b:visible").allTextContents();

test("the largest group comes first, with its diff, and a further change stands apart", async (t) => {
  const page = await open(t);
  const group = page.locator("section").first();
  assert.deepEqual(await page.locator("h2").allTextContents(), ["free → pro, in 3 snapshots"]);
  assert.deepEqual(await group.locator("b").allTextContents(), ['a.js:3 "ada"', 'a.js:3 "bo"', 'a.js:3 "cy"']);
  assert.deepEqual(await group.locator(".patch mark:visible").allTextContents(), ["free", "pro"]);
  const lines = group.locator(".distinct .diff > div");
  assert.deepEqual(await lines.allTextContents(), ["plan: free", "plan: pro"]);
  assert.equal(await lines.first().getAttribute("data-line"), "3×");
  const apart = await page.locator("section", { hasText: '"di"' }).textContent();
  assert.match(apart, /at \.plan, \.seats.*A team account.*selector \.nme matched nothing/s);
  assert.equal(await page.locator("section", { hasText: '"clash"' }).locator(".command").count(), 0);
});

test("values, names and descriptions stay text, also without the page's policy", async (t) => {
  const page = await open(t, { bypassCSP: true });
  const patch = page.locator(".patch", { hasText: "window.ran" });
  assert.equal(await patch.locator("b").textContent(), `a.js:6 "${MARKUP}"`);
  assert.equal(await patch.locator("p").textContent(), MARKUP);
  const [first, second] = await patch.locator(".added").allTextContents();
  assert.deepEqual([first, second.slice(0, 17)], [MARKUP, "␛[2J‹U+202E› long"]);
  assert.deepEqual(await page.evaluate("[window.ran, document.scripts.length]"), [undefined, 1]);
});

test("the filter finds names, paths and changed text, also inside a group", async (t) => {
  const page = await open(t);
  const all = await titles(page);
  await page.keyboard.type('/"CY"');
  assert.deepEqual(await titles(page), ['a.js:3 "cy"']);
  assert.ok(await page.getByText("name: cy").isVisible());
  assert.equal(await page.locator("#count").textContent(), "1 of 8 match");
  for (const [words, found] of [
    [".seats pro", ['a.js:4 "di"']],
    ["no such thing", []],
    ["", all],
  ] as const) {
    await page.getByRole("searchbox").fill(words);
    assert.deepEqual(await titles(page), found);
  }
});

test("images show before and after", async (t) => {
  const page = await open(t);
  for (const [name, width] of [
    ["chart.png", 240],
    ["icon.svg", 80],
  ]) {
    const images = page.locator(".patch", { hasText: `"${name}"` }).locator("figure > img");
    const shown = await images.evaluateAll((all) => all.map((image) => [image.alt, image.naturalWidth].join()));
    assert.deepEqual(shown, [`Before,${width}`, `After,${width}`]);
  }
  const sources = await page
    .locator('figure > img[src^="data:image/png"]')
    .evaluateAll((all) => all.map(({ src }) => src));
  assert.deepEqual(
    sources,
    ["first.png", "next.png"].map((file) => `data:image/png;base64,${project.bytes(file).toString("base64")}`),
  );
});

test("a copied command accepts its group, or its one patch", async (t) => {
  const page = await open(t, { permissions: ["clipboard-read", "clipboard-write"] });
  for (const [button, names] of [
    [page.getByRole("button", { name: "Copy for all 3" }), ["ada", "bo", "cy"]],
    [page.locator(".patch", { hasText: '"di"' }).getByRole("button"), ["di"]],
  ] as const) {
    await button.click();
    await button.and(page.locator(".copied")).waitFor();
    const [npx, tb, ...words] = (await page.evaluate<string>("navigator.clipboard.readText()")).split(" ");
    assert.deepEqual([npx, tb], ["npx", "tb"]);
    const outcomes = JSON.parse((await project.tb(...words, "--dry-run", "--json")).stdout);
    assert.deepEqual(
      outcomes.map(({ name, result }) => `${result} ${name}`),
      names.map((name) => `accepted ${name}`),
    );
  }
});

test("it follows the system's theme, can be switched, and fits a phone", async (t) => {
  for (const colorScheme of ["light", "dark"]) {
    const page = await open(t, { colorScheme });
    const isDark = async () =>
      Number(/\d+/.exec(await page.evaluate("getComputedStyle(document.body).backgroundColor"))) < 128;
    for (const width of [1200, 380]) {
      await page.setViewportSize({ width, height: 1900 });
      assert.equal(await page.evaluate("document.documentElement.scrollWidth"), width);
      const folder = process.env.SCREENSHOTS;
      if (folder) await page.screenshot({ path: join(folder, `${colorScheme}-${width}.png`) });
    }
    assert.equal(await isDark(), colorScheme === "dark");
    await page.getByRole("button", { name: "Light / dark" }).click();
    assert.equal(await isDark(), colorScheme !== "dark");
  }
});

test("it can be read without scripts", async (t) => {
  const page = await open(t, { javaScriptEnabled: false });
  assert.equal((await titles(page)).length, 6);
  assert.equal(await page.locator("button:visible, input:visible").count(), 0);
});

test("5,000 patches open and can be filtered", async (t) => {
  await using many = await tempProject({
    "a.js": script("for (let n = 0; n < 5000; n++) assertSnapshot({ value: n < 2500 ? 0 : n }, `case-${n}`);"),
  });
  await record(many);
  await many.tb("report");
  const page = await open(t, {}, many.path("tb-report.html"));
  assert.equal(await page.locator("h1").textContent(), "5,000 patches with 2,501 different changes");
  await page.locator("#filter").fill("case-4999");
  assert.deepEqual(await page.locator("section:not([hidden]) b").allTextContents(), ['a.js:2 "case-4999"']);
});
