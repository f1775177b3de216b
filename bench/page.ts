// The time until Chromium shows the first change, whole and ready for a decision. The browser is already running.
import { pathToFileURL } from "node:url";
import { type Browser, chromium } from "playwright-core";
import { chromiumProgram } from "../checks/chromium";
import { encodePng } from "../src/changes/pictures/strips";
import { inflatePng } from "../src/image/read-png";
import { type Project, tempProject } from "../test/project/temp-project";
import { record, script } from "../test/tools/review/recorded";
import { type Served, served } from "../test/tools/web/served";
import { lines, RECORD, succeeded } from "./projects";
import { type Benchmark, inRounds, type Row } from "./results";

const [PATCHES, SCREENSHOTS] = [5000, 300];

/** Every record gets another role, and one in fifty also an edit of its own. */
async function textProject(count: number): Promise<Project> {
  const value = '{ ...record(n), ...(process.env.NEXT && { role: "guest", score: n % 50 ? n * 1.5 : -1 - n }) }';
  const calls = `for (let n = 0; n < ${count}; n++) assertSnapshot(${value}, "user-" + n);`;
  const project = await tempProject({ "a.js": script(RECORD, calls) });
  await record(project, { UPDATE_SNAPSHOTS: "1" });
  await record(project, { NEXT: "1" });
  return project;
}

/** 1,280 × 4,000 pixels of text and gradients under a logo. */
async function screenshot(browser: Browser, logo: string): Promise<Buffer> {
  const article = (n: number): string => `<div style="display:flex;gap:24px;height:176px;margin:20px">
    <div style="flex:0 0 240px;background:linear-gradient(${n * 17}deg, tomato, steelblue)"></div>
    <p>${lines(40, (word) => `Article ${n * word} is sturdy.`)}</p></div>`;
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  await page.setContent(`<body style="margin:0;height:4000px;font:16px sans-serif">
    <div style="width:120px;height:40px;background:${logo}"></div>${lines(20, article)}`);
  return page.screenshot({ fullPage: true }).finally(() => page.close());
}

/** A comment in each file makes its bytes differ from all others, so that every pair has to be decoded. */
async function pictureProject(count: number, shots: Buffer[]): Promise<Project> {
  const calls = `for (let n = 0; n < ${count}; n++) assertFileSnapshot(require("fs").readFileSync("new/" + n), n + ".png");`;
  const project = await tempProject({ "a.js": script(calls) });
  for (const [side, shot] of shots.entries()) {
    const { chunks } = inflatePng(shot);
    for (let n = 0; n < count; n++) {
      const comment = { type: "tEXt", body: Buffer.from(`Comment\0${n}`) };
      project.write({ [side === 0 ? `${n}.png` : `new/${n}`]: encodePng(chunks.toSpliced(-1, 0, comment)) });
    }
  }
  await record(project);
  return project;
}

/** `open` starts the work, and returns the page's address. */
async function untilFirstScreen(browser: Browser, open: () => Promise<string>): Promise<number> {
  const page = await browser.newPage({ viewport: { width: 1360, height: 860 } });
  const start = performance.now();
  await page.goto(await open(), { waitUntil: "commit" });
  // A locator would look only every half second.
  await page.evaluate(`new Promise((resolve) => {
    setInterval(() => document.querySelector("#reader[aria-busy=false] #change-title") && resolve(), 10);
  })`);
  const time = performance.now() - start;
  await page.close();
  return time;
}

async function review(browser: Browser, project: Project): Promise<number> {
  let server: Served | undefined;
  return untilFirstScreen(browser, async () => {
    server = await served(project);
    return server.address;
  }).finally(() => server?.[Symbol.asyncDispose]());
}

const report = (browser: Browser, project: Project): Promise<number> =>
  untilFirstScreen(browser, async () => pathToFileURL(project.path("tb-report.html")).href);

async function rowsFor(browser: Browser, rounds: number, what: string, projects: Record<"many" | "one", Project>) {
  for (const project of Object.values(projects)) succeeded(await project.tb("report"));
  const rows: Row[] = [];
  for (const [work, measure] of [
    [`\`tb review --web\` from its start to the first screen of ${what}`, review],
    [`Opening the report of ${what}`, report],
  ] as const) {
    const { many, one } = await inRounds(rounds, ["many", "one"], (size) => measure(browser, projects[size]));
    rows.push({ work, unit: "ms", ours: many, peerName: "One", peer: one, target: { under: 2000 } });
  }
  return rows;
}

export const page: Benchmark = async (rounds) => {
  await using browser = await chromium.launch({ executablePath: chromiumProgram(), args: ["--disable-gpu"] });
  const shots = [await screenshot(browser, "orangered"), await screenshot(browser, "teal")];
  await using texts = await textProject(PATCHES);
  await using text = await textProject(1);
  await using pictures = await pictureProject(SCREENSHOTS, shots);
  await using picture = await pictureProject(1, shots);
  const size = `${Math.round((shots[0] as Buffer).length / 1000)} kB`;
  return [
    ...(await rowsFor(browser, rounds, "5,000 patches", { many: texts, one: text })),
    ...(await rowsFor(browser, rounds, `300 full-page screenshots of ${size}`, { many: pictures, one: picture })),
  ];
};
