// A project that runs Playwright Test.
import { mkdirSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { repository, tempProject } from "../../project/temp-project";

/** Stands in for a page in a browser. It shows one picture and one ARIA tree, and compares them exactly. */
const STAND_IN = `
class Page {
  _apiName = "Page";
  screencast = { hideOverlays() {}, showOverlays() {} };
  constructor(picture) { this.picture = picture; }
  async _expectScreenshot({ expected }) {
    const actual = Buffer.from("\\0" + this.picture);
    if (this.picture === "moving") {
      return { actual, previous: actual, timedOut: true, errorMessage: "Failed to take two consecutive stable screenshots." };
    }
    if (expected === undefined) return { actual };
    return expected.equals(actual) ? {} : { actual, errorMessage: "1 pixel is different." };
  }
}
class Locator {
  _apiName = "Locator";
  constructor(raw) { this.raw = raw; }
  async _expect(_, { expectedValue }) {
    const tree = { raw: this.raw, regex: this.raw };
    return { matches: expectedValue === this.raw, received: { ...tree, value: tree } };
  }
}
module.exports = { ...require("@playwright/test"), pageOf: (picture) => new Page(picture), treeOf: (raw) => new Locator(raw) };
`;

export const HEAD = 'const { test, expect, pageOf, treeOf } = require("../stand-in");\n';

export const configOf = (settings: object) =>
  `module.exports = ${JSON.stringify({ testDir: "tests", workers: 1, reporter: "list", timeout: 120_000, outputDir: "node_modules/.output", ...settings })};`;

/** `modules` is the node_modules folder that has the release of Playwright to use. */
export async function playwrightProject(
  files: Record<string, string | Uint8Array>,
  modules = join(repository, "node_modules"),
) {
  const project = await tempProject({
    "package.json": "{}\n",
    "playwright.config.js": configOf({}),
    "stand-in.js": STAND_IN,
    ...files,
  });
  const link = project.path("node_modules/@playwright/test");
  mkdirSync(dirname(link), { recursive: true });
  symlinkSync(join(modules, "@playwright/test"), link, "junction");
  const command = ["node_modules/@playwright/test/cli.js", "test"];
  const options = { env: { FORCE_COLOR: "0" } };
  return Object.assign(project, {
    /** Runs a command of `tb`, such as `["test", "--check"]`, on Playwright with the given flags. */
    tbWith: (words: string[], ...flags: string[]) =>
      project.run(process.execPath, [project.bin, ...words, "--", process.execPath, ...command, ...flags], options),
    plain: (...flags: string[]) => project.run(process.execPath, [...command, ...flags], options),
    /** Each waiting patch as `file: new value`, with the platform left out of the name. */
    async proposals(): Promise<string[]> {
      const patches: Array<{ target: string; new: string }> = await project.pending();
      return patches.map((each) => `${each.target.replace(/^.*\/|-(linux|darwin|win32)/g, "")}: ${each.new}`).sort();
    },
  });
}

/** The path of a baseline under Playwright's default template. */
export const baseline = (testFile: string, name: string, platform: string = process.platform) =>
  `tests/${testFile}-snapshots/${name.replace(/\.\w+$/, `-${platform}$&`)}`;
