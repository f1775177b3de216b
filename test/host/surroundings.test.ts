// Whatever a test does to its surroundings, the results are the same as without.
import assert from "node:assert/strict";
import { test } from "node:test";
import { markedSource } from "../project/marked-source";
import { type Project, type Result, tempProject } from "../project/temp-project";

/** `before` runs before the library is loaded, and `during` holds for the assertions. Either may define `undo`. */
type Meddling = { before?: string; during?: string; head?: string };

const source = (runner: string, { head = "", before = "", during = "" }: Meddling) =>
  markedSource(`${head}
${runner}
test("t", async (t) => {
  let undo;
  ${before}
  let tb = require("test-better");
  ${during}
  let message;
  try {
    message = tb.verify("a b", tb.eq("a c")).error.message;
    tb.assertInlineSnapshot({ at: new Date(0), list: [1] }«, ´
      at: !Date 1970-01-01T00:00:00.000Z
      list:
        - 1
    ´»);
    tb.assertSnapshot({ a: 1 }, "new");
    tb.assertSnapshot("now", "stale");
    tb.assertFileSnapshot("text", "plain.txt");
    let tries = 0;
    await tb.eventually(() => ++tries === 3);
  } finally {
    undo?.();
  }
  require("node:assert").match(message, /verify\\("a b", tb\\.eq\\("a c"\\)\\)[^]*\\.test\\.js:10:/);
});
`);

const stored = (file: string, name: string, format: string, body: string) =>
  `---\nsource: ${file}\nname: ${name}\nformat: ${format}\n---\n${body}\n`;

async function sameResults(
  runner: string,
  rows: Record<string, Meddling>,
  run: (project: Project, env: Record<string, string>) => Promise<Result>,
) {
  await using project = await tempProject();
  for (const [name, row] of Object.entries(rows)) {
    project.write({
      [`${name}/a.test.js`]: source(runner, row).before,
      [`${name}/__snapshots__/a.test__stale.snap.txt`]: stored("a.test.js", "stale", "text", "then"),
    });
  }
  const recorded = await run(project, { UPDATE_SNAPSHOTS: "pending" });
  assert.equal(recorded.code, 0, recorded.output);
  assert.equal((await project.tb("accept")).code, 0);
  for (const [name, row] of Object.entries(rows)) {
    const snapshot = (file: string) => project.read(`${name}/__snapshots__/a.test__${file}.snap.txt`);
    assert.equal(project.read(`${name}/a.test.js`), source(runner, row).after);
    assert.equal(snapshot("new"), stored("a.test.js", "new", "yaml", "a: 1"));
    assert.equal(snapshot("stale"), stored("a.test.js", "stale", "text", "now"));
    assert.equal(project.read(`${name}/plain.txt`), "text");
  }
  const rerun = await run(project, { CI: "true" });
  assert.equal(rerun.code, 0, rerun.output);
}

const spyOnFs = (replace: string) =>
  `const fs = require("node:fs"); for (const name of Object.keys(fs)) if (name.endsWith("Sync") && Object.getOwnPropertyDescriptor(fs, name).value) ${replace};`;
const FAIL = `() => { throw new Error("a spy was called"); }`;

test("under node:test", () =>
  sameResults(
    `const test = require("node:test");`,
    {
      spies: { during: `${spyOnFs(`t.mock.method(fs, name, ${FAIL})`)} undo = () => t.mock.reset();` },
      timers: { during: "t.mock.timers.enable({ now: 4e12 });" },
      chdir: { during: `process.chdir(require("node:os").tmpdir());` },
      "no-stack": { before: "Error.stackTraceLimit = 0;" },
      "own-stack": { before: "Error.prepareStackTrace = (_, frames) => frames;" },
      "frozen-stack": { before: `Object.defineProperty(Error, "stackTraceLimit", { value: 5, writable: false });` },
      random: { before: "Math.random = () => 0.5;" },
    },
    (project, env) => project.test(env, "--test-timeout=120000"),
  ));

test("under Jest", () =>
  sameResults(
    "jest.setTimeout(120000); const test = (title, body) => it(title, () => body());",
    {
      "mock-fs": { head: `jest.mock("fs");` },
      "empty-modules": {
        head: `jest.mock("fs", () => ({})); jest.mock("path", () => ({})); jest.mock("os", () => ({})); jest.mock("util", () => ({})); jest.mock("yaml", () => ({}));`,
      },
      spies: { during: `${spyOnFs(`jest.spyOn(fs, name).mockImplementation(${FAIL})`)} undo = jest.restoreAllMocks;` },
      reloaded: {
        during: `${spyOnFs(`/rename/.test(name) && jest.spyOn(fs, name).mockImplementation(${FAIL})`)} undo = jest.restoreAllMocks; jest.resetModules(); tb = require("test-better");`,
      },
      timers: { before: "jest.useFakeTimers({ now: 4e12 });" },
      "reloaded-under-stubs": {
        during: `jest.spyOn(JSON, "stringify").mockReturnValue("0"); jest.spyOn(process, "cwd").mockReturnValue("/"); const { env } = process; process.env = {}; undo = () => { jest.restoreAllMocks(); process.env = env; }; jest.resetModules(); tb = require("test-better");`,
      },
      jsdom: { head: "/** @jest-environment jsdom */" },
      "no-stack": { during: "Error.stackTraceLimit = 0;" },
    },
    (project, env) => {
      project.link("jest-environment-jsdom");
      return project.runner("jest", ["--runInBand", `--cacheDirectory=${project.path(".cache")}`], env);
    },
  ));

test("under Vitest", () =>
  sameResults(
    "vi.setConfig({ testTimeout: 120000 });",
    {
      spies: {
        during: `${spyOnFs(`vi.spyOn(fs, name).mockImplementation(${FAIL})`)} undo = () => vi.restoreAllMocks();`,
      },
      globals: {
        during: `for (const name of ["JSON", "Map", "process"]) vi.stubGlobal(name, name === "JSON" ? { ...JSON, parse: JSON.parse, stringify: () => "0" } : name === "Map" ? class extends Map {} : { ...process, env: {} }); undo = () => vi.unstubAllGlobals();`,
      },
      timers: { before: "vi.useFakeTimers({ now: 4e12 });" },
      chdir: { during: `process.chdir(require("node:os").tmpdir());` },
    },
    (project, env) => project.runner("vitest", ["--globals"], env),
  ));
