// Pictures in the page of `tb review --web` and of `tb report`. SCREENSHOTS=<folder> also keeps pictures of it.
import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";
import type { Browser } from "playwright-core";
import { PNG } from "pngjs";
import { Canvas } from "../../test/project/canvas";
import type { Project } from "../../test/project/temp-project";
import { type Served, served } from "../../test/tools/web/served";
import { launchChromium, openTab, type Tab } from "./browser";
import { pictureProject, shopPictures } from "./shop";

/** As `shopPictures` draws the old and the new logo. */
const [OLD_LOGO, NEW_LOGO] = ["d9480f", "15aabf"];

let browser: Browser;
let pictures: Awaited<ReturnType<typeof shopPictures>>;
let project: Project;
let server: Served;

before(async () => {
  browser = await launchChromium();
  pictures = await shopPictures(browser);
  project = await pictureProject(pictures);
  server = await served(project);
  await server.follow(({ groups }) => groups[0].members.length === 3);
});

after(async () => {
  await browser?.close();
  await server?.[Symbol.asyncDispose]();
  await project?.[Symbol.asyncDispose]();
});

/** The colours on the screen near the left and the right end of the first changed area, in each frame. */
async function coloursOfChange({ page }: Tab) {
  const { data, width } = PNG.sync.read(await page.screenshot());
  const colours = [];
  for (const frame of await page.locator(".frame").all()) {
    const box = await frame.locator(".area").first().boundingBox();
    for (const share of [0.2, 0.8]) {
      const at = 4 * (Math.round(box.y + box.height / 2) * width + Math.round(box.x + share * box.width));
      colours.push(data.toString("hex", at, at + 3));
    }
  }
  return colours;
}

const widthOfChange = async ({ page }: Tab) => (await page.locator(".area").first().boundingBox()).width;

test("side by side, zoomed, under the slider, blinking, and with the changed pixels marked", async (t) => {
  const tab = await openTab(t, browser, server.address);
  await tab.shows("2,700 pixels changed in 1 area");
  assert.deepEqual(await coloursOfChange(tab), [OLD_LOGO, OLD_LOGO, NEW_LOGO, NEW_LOGO]);
  await tab.assertAccessible();
  await tab.keepPicture("side-by-side");
  const small = await widthOfChange(tab);
  await tab.press("z");
  assert.ok((await widthOfChange(tab)) > 4 * small);
  assert.deepEqual(await coloursOfChange(tab), [OLD_LOGO, OLD_LOGO, NEW_LOGO, NEW_LOGO]);

  await tab.press("2");
  assert.deepEqual(await coloursOfChange(tab), [OLD_LOGO, NEW_LOGO]);
  await tab.keepPicture("slider");
  await tab.page.getByRole("slider").press("Home");
  assert.deepEqual(await coloursOfChange(tab), [NEW_LOGO, NEW_LOGO]);
  const frame = await tab.page.locator(".frame").boundingBox();
  await tab.page.mouse.click(frame.x + frame.width - 30, frame.y + 50);
  assert.deepEqual(await coloursOfChange(tab), [OLD_LOGO, OLD_LOGO]);
  await tab.page.emulateMedia({ colorScheme: "dark" });
  await tab.assertAccessible();

  await tab.press("3");
  for (const name of ["Before", "After", "Before"]) await tab.page.getByRole("img", { name }).waitFor();
  await tab.press("4");
  for (const colour of await coloursOfChange(tab)) assert.match(colour, /^f...[89a].$/);
  await tab.keepPicture("changed-pixels");
  await tab.page.setViewportSize({ width: 360, height: 800 });
  await tab.press("z", "2");
  assert.deepEqual(await coloursOfChange(tab), [OLD_LOGO, NEW_LOGO]);
  assert.equal(await tab.page.evaluate("reader.scrollWidth - reader.clientWidth"), 0);
  await tab.keepPicture("picture-360");
});

test("a further change far down is pointed out, and zoom goes to it", async (t) => {
  const tab = await openTab(t, browser, server.address);
  await tab.goTo("cart.png");
  await tab.shows("1 more changed area");
  await tab.shows("one-off", ".heading");
  await tab.keepPicture("out-of-view");
  await tab.page.getByRole("button", { name: "1 more changed area" }).first().click();
  await tab.page.locator(".unseen").first().waitFor({ state: "detached" });
  await tab.press("z", "z");
  for (const frame of await tab.page.locator(".frame").all()) {
    const [view, area] = [await frame.boundingBox(), await frame.locator(".area").last().boundingBox()];
    assert.ok(area.y > view.y && area.y + area.height < view.y + view.height && area.width > 100);
  }
});

test("the review and the report show every format and size, and SVG never runs", async (t) => {
  await project.tb("report");
  for (const address of [server.address, pathToFileURL(project.path("tb-report.html")).href]) {
    const tab = await openTab(t, browser, address, { bypassCSP: true });
    for (const name of ["longer.png", "photo.jpg", "chart.webp", "icon.svg"]) {
      await tab.goTo(name);
      assert.match((await tab.texts(".found")).join(), name === "longer.png" ? /size changed/ : /pixels changed in/);
      const images = await tab.page.locator(".layer img").evaluateAll((all) => all.map((it) => it.naturalWidth > 0));
      assert.deepEqual(images, [true, true]);
    }
    assert.deepEqual(await tab.texts("ins mark"), ["18"]);
    assert.equal(await tab.page.evaluate("window.ran"), undefined);
  }
  const tab = await openTab(t, browser, server.address);
  const { pictures } = await server.get(`change/${await server.fingerprint("icon.svg")}`);
  const alone = await tab.page.context().newPage();
  await alone.goto(server.address + pictures.after.path);
  assert.deepEqual(await alone.evaluate("[document.documentElement.tagName, window.ran]"), ["svg", undefined]);
});

test("a group is one decision, and a broken or oversized picture is named and can be decided", async (t) => {
  const tab = await openTab(t, browser, server.address);
  await tab.press("g");
  for (const [name, side] of Object.entries({ "home.png": 1, "shop.png": 1, "about.png": 1, "cart.png": 0 })) {
    assert.ok(project.bytes(name).equals(Buffer.from(pictures[name][side])), name);
  }
  const problems = {
    "cut.png": "is broken",
    "huge.svg": "is too large to show: 90,000 × 90,000 pixels",
    "heavy.png": "is too large to show: 31 MB",
  };
  for (const [name, problem] of Object.entries(problems)) {
    await tab.goTo(name);
    await tab.shows(`The new picture ${problem}`);
    await tab.keepPicture(`problem-${name.slice(0, -4)}`);
    await tab.press("a");
    assert.ok(project.bytes(name).equals(Buffer.from(pictures[name][1])), name);
  }
});

test("pictures are loaded as they come into view", async (t) => {
  const page = (n: number, colour: number) => new Canvas(300, 300 + n).paint(n, 9, 20, 20, () => colour).png();
  const pairs = Array.from({ length: 50 }, (_, n) => [`${n}.png`, [page(n, 0xff0000ff), page(n, 0x0000ffff)]]);
  await using many = await pictureProject(Object.fromEntries(pairs));
  await using manyServer = await served(many);
  const tab = await openTab(t, browser, manyServer.address, { viewport: { width: 1200, height: 700 } });
  await tab.shows("400 pixels changed, in 50 snapshots");
  await tab.settled();
  const loaded = () =>
    tab.page.evaluate<number>(
      'new Set(performance.getEntries().map((it) => it.name).filter((it) => it.includes("/picture/"))).size',
    );
  assert.equal(await loaded(), 2);
  await tab.page.locator(".thumbnail").last().scrollIntoViewIfNeeded();
  await tab.page.locator(".thumbnail").last().locator("img").waitFor();
  assert.ok((await tab.texts(".thumbnail img")).length < 30);
  await tab.assertAccessible();
  await tab.keepPicture("gallery");
});
