// Snapshots inside the real pollers of Testing Library, Playwright and Vitest.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { Installed } from "./installed";
import { SET_UPS } from "./set-ups";

/** The code that polls `body` for `timeout` milliseconds. */
type Poller = (body: string, timeout: number | string) => string;

const waitFor: Poller = (body, timeout) => `await waitFor(${body}, { timeout: ${timeout}, interval: 10 });`;
const withFakeTimers =
  (clock: string): Poller =>
  (body, timeout) =>
    `${clock}.useFakeTimers(); try { ${waitFor(body, timeout)} } finally { ${clock}.useRealTimers(); }`;

// Playwright's `expect.poll` ends at a throw, so its function has to give the verdict as a value.
const playwrightPoll: Poller = (body, timeout) =>
  `await expect.poll(async () => { try { await (${body})(); return true; } catch { return false; } }, ` +
  `{ timeout: ${timeout}, intervals: [10] }).toBe(true);`;

const WAIT_FOR = 'import { waitFor } from "@testing-library/dom";';
// Testing Library moves fake timers only through a global `jest`.
const VITEST = `${WAIT_FOR}
import { expect, test, vi } from "vitest";
globalThis.jest = { advanceTimersByTime: vi.advanceTimersByTime };`;

const RUNNERS: Record<string, { head: string; flags: string[]; pollers: Record<string, Poller> }> = {
  "Jest, jsdom": {
    head: WAIT_FOR,
    flags: ["--testTimeout=120000"],
    pollers: { waitFor, "waitFor with fake timers": withFakeTimers("jest") },
  },
  "Vitest, jsdom": {
    head: VITEST,
    flags: ["--testTimeout=120000"],
    pollers: { waitFor, "waitFor with fake timers": withFakeTimers("vi") },
  },
  "Vitest 5, forks": {
    head: VITEST,
    flags: ["--testTimeout=120000"],
    pollers: {
      "vi.waitFor": (body, timeout) => waitFor(body, timeout).replace("waitFor", "vi.waitFor"),
      "expect.poll": (body, timeout) =>
        `await expect.poll(${body}, { timeout: ${timeout}, interval: 10 }).toBe(undefined);`,
    },
  },
  "Playwright Test, TypeScript": {
    head: 'import { expect, test } from "@playwright/test";',
    flags: [],
    pollers: {
      toPass: (body, timeout) => `await expect(${body}).toPass({ timeout: ${timeout}, intervals: [10] });`,
      "expect.poll": playwrightPoll,
    },
  },
};

/** The ways from a poller to its snapshot. `until` is a helper in another file that polls as `poll` does. */
const WAYS: Record<string, (poll: Poller, until: string, timeout: number) => string> = {
  directly: (poll, _, timeout) => poll("() => { assertInlineSnapshot(next(), `ready`); }", timeout),
  "after an await": (poll, _, timeout) =>
    poll("async () => { await Promise.resolve(); assertInlineSnapshot(next(), `ready`); }", timeout),
  "a helper asserts": (poll, _, timeout) => poll("() => { shows(next, inlineSnapshot(`ready`)); }", timeout),
  "a helper asserts after an await": (poll, _, timeout) =>
    poll("async () => { await showsLater(next, inlineSnapshot(`ready`)); }", timeout),
  "a helper polls": (_, until, timeout) =>
    `await helpers.${until}(() => { assertInlineSnapshot(next(), \`ready\`); }, ${timeout});`,
  "a helper polls, after an await": (_, until, timeout) =>
    `await helpers.${until}(async () => { await Promise.resolve(); assertInlineSnapshot(next(), \`ready\`); }, ${timeout});`,
};

/** The state goes by the count of tries and not by the clock, so the machine's speed does not matter. */
const HELPERS = `
export const shows = (next, expected) => { expected.assert(next()); };
export const showsLater = async (next, expected) => { await Promise.resolve(); expected.assert(next()); };

export async function logged(title, work) {
  if (process.env.ONLY && !title.startsWith(process.env.ONLY)) return;
  let tries = 0;
  const next = () => (++tries >= 3 && title.startsWith("settles") ? "ready" : title + " " + tries);
  const passed = await work(next).then(() => true, () => false);
  process.getBuiltinModule("node:fs").appendFileSync("tries.log", JSON.stringify({ title, tries, passed }) + "\\n");
}
`;

function sources({ head, pollers }: (typeof RUNNERS)[string]) {
  const titles: string[] = [];
  const tests = Object.entries(pollers).flatMap(([name, poll], index) =>
    Object.entries(WAYS).flatMap(([way, code]) =>
      Object.entries({ settles: 60_000, never: 60 }).map(([outcome, timeout]) => {
        const title = `${outcome} in ${name}, ${way}`;
        titles.push(title);
        return `test("${title}", () => logged("${title}", async (next) => {\n  ${code(poll, `until${index}`, timeout)}\n}));`;
      }),
    ),
  );
  const untils = Object.values(pollers).map(
    (poll, index) => `export async function until${index}(body, timeout) { ${poll("body", "timeout")} }`,
  );
  const files = {
    "src/helpers.ts": `${head}\n${HELPERS}\n${untils.join("\n")}\n`,
    "src/main.test.ts": `${head}
import { assertInlineSnapshot, inlineSnapshot } from "test-better";
import * as helpers from "./helpers";
import { logged, shows, showsLater } from "./helpers";

${tests.join("\n")}
`,
  };
  return { files, titles };
}

describe("a try that differs throws, a match leaves no patch, and a patch holds the last try", {
  concurrency: 2,
}, () => {
  for (const [name, runner] of Object.entries(RUNNERS)) {
    test(name, async (t) => {
      const { files, titles } = sources(runner);
      await using project = new Installed(SET_UPS[name], files);
      const command = [...SET_UPS[name].run, ...runner.flags];
      const underTb = (flag: string, env = {}) =>
        project.start([process.execPath, project.bin, "test", flag, "--", ...command], env);
      const inMode = (mode: string) => () => project.runTests({ UPDATE_SNAPSHOTS: mode }, ...runner.flags);
      const runs = {
        no: inMode("no"),
        "tb test --check": () => underTb("--check"),
        new: inMode("new"),
        pending: inMode("pending"),
        always: inMode("always"),
      };

      for (const [mode, run] of Object.entries(runs)) {
        await t.test(mode, async () => {
          project.save({ "tries.log": "" });
          const { output } = await run();
          const log = project
            .text("tries.log")
            .split("\n")
            .filter(Boolean)
            .map((line) => JSON.parse(line));
          assert.equal(log.length, titles.length, output);
          const isRight = ({ title, tries, passed }) => (title.startsWith("settles") ? passed && tries === 3 : !passed);
          assert.deepEqual(
            log.filter((each) => !isRight(each)),
            [],
          );

          const lastTries = log.flatMap(({ title, tries, passed }) => (passed ? [] : `${title} ${tries}`));
          const patches = (await project.pending()).map((patch) => (patch.conflict ? "conflict" : patch.new));
          assert.deepEqual(patches.sort(), /^(no|tb)/.test(mode) ? [] : lastTries.sort());
          await project.tb("reject");
        });
      }

      await t.test("tb test --accept keeps the literals that a later try matched", async () => {
        const { code, output } = await underTb("--accept", { ONLY: "settles" });
        assert.equal(code, 0, output);
        assert.match(output, new RegExp(`${titles.length / 2} passed, 0 new, 0 changed`));
        assert.equal(project.text("src/main.test.ts"), files["src/main.test.ts"]);
      });
    });
  }
});
