// What holds for every version of a runner, beyond plain review. `npm test` and the checks share these.
import assert from "node:assert/strict";
import type { RunnerProject } from "./project";
import { imports, type Runner, valueFile } from "./suite";

const brief = (patches) => patches.map(({ status, name, line, new: text }) => `${status} ${name ?? line} ${text}`);

const header = (runner: Runner) => `// ${runner === "jest" ? "Jest" : "Vitest"} Snapshot v1, https://goo.gl/fbAQLP\n`;

/** One run with all the cases in which a difference is not simply a patch. */
export async function checkSpecialCases(project: RunnerProject) {
  const runner = project.runnerName;
  const isJest = runner === "jest";
  project.write({
    "value.js": valueFile("new"),
    "special.test.js": `${imports(runner)}
for (const row of "ab") test(row, () => { expect(row).toMatchInlineSnapshot(); });
test.${isJest ? "failing" : "fails"}("known to differ", () => { expect(word).toMatchInlineSnapshot(\`"old"\`); });
const expected = '"old"';
test("in a variable", () => { expect(word).toMatchInlineSnapshot(expected); });
describe("retried", () => {
  let tries = 0;
  ${isJest ? "jest.retryTimes(1);" : ""}
  test("twice", ${isJest ? "" : "{ retry: 1 }, "}() => { expect(++tries).toMatchSnapshot(); expect(tries).toBe(2); });
});
`,
    "concurrent.test.js": `${imports(runner)}
for (const delay of [40, 1]) {
  test.concurrent(\`after \${delay}\`, async (${isJest ? "" : "{ expect }"}) => {
    await new Promise((resolve) => setTimeout(resolve, delay));
    expect(delay).toMatchSnapshot();
  });
}
`,
  });
  project.mark();
  const { output } = await project.tbWith("test", "--accept");
  const first = isJest ? 3 : 4;
  const rows = (await project.pending()).filter(({ line }) => line === first);
  assert.deepEqual(brief(rows), [`conflict ${first} "a"`], output);
  assert.match(output, /inline in "in a variable"\n.*no patch was saved: its expected text is not a plain literal/);
  assert.doesNotMatch(output, /inline in "known to differ"/);
  assert.equal((await project.tb("accept")).code, 1);
  const entries = project
    .changes()
    .match(/^\+.*/gm)
    ?.filter((line) => !/^\+(\/\/|$)/.test(line));
  assert.deepEqual(entries, [
    "+exports[`after 1 1`] = `1`;",
    "+exports[`after 40 1`] = `40`;",
    `+exports[\`retried ${isJest ? "" : "> "}twice 1\`] = \`2\`;`,
  ]);
}

/** Obsolete entries, in a file with Windows line endings. */
export async function checkPruning(project: RunnerProject) {
  const runner = project.runnerName;
  const file = "__snapshots__/prune.test.js.snap";
  const hinted = runner === "jest" ? "skipped: hint 1" : "skipped > hint 1";
  const snap = (...keys: string[]) =>
    (header(runner) + keys.map((key) => `\nexports[\`${key}\`] = \`1\`;\n`).join("")).replaceAll("\n", "\r\n");
  project.write({
    "value.js": "",
    "prune.test.js": `${imports(runner)}
test("kept", () => { expect(1).toMatchSnapshot(); });
test.skip("skipped", () => { expect(1).toMatchSnapshot("hint"); });
`,
    [file]: snap("a gone 1", "kept 1", "kept 2", hinted, "z gone 1"),
  });
  project.mark();
  const { stdout } = await project.tbWith("prune", "--delete", "--json");
  assert.deepEqual(
    JSON.parse(stdout).obsolete,
    ["a gone 1", "kept 2", "z gone 1"].map((key) => ({ file, key, runner, deleted: true })),
  );
  assert.equal(project.read(file), snap("kept 1", hinted));
  await project.tb("undo");
  assert.equal(project.changes(), "");
}

export const PLUGIN = 'import testBetter from "test-better/vitest";\nexport default { plugins: [testBetter()] };';

/** With the package's entry point in the settings, a plain run fails, records, and later clears its patches away. */
export async function checkPlainRuns(project: RunnerProject) {
  const runner = project.runnerName;
  const settings =
    runner === "jest"
      ? { "package.json": '{ "jest": { "transform": {}, "setupFilesAfterEnv": ["test-better/jest"] } }' }
      : { "vitest.config.mjs": PLUGIN };
  project.write({
    ...settings,
    "value.js": valueFile("new"),
    "plain.test.js": `${imports(runner)}
test("entry", () => { expect(word).toMatchSnapshot(); });
test("literal", () => { expect(word).toMatchInlineSnapshot(\`"old"\`); });
test.skip("skipped", () => {});
`,
    "__snapshots__/plain.test.js.snap": `${header(runner)}\nexports[\`entry 1\`] = \`"old"\`;\n`,
  });
  project.mark();
  const failed = await project.plain();
  assert.equal(failed.code, 1);
  assert.match(failed.output, /2 failed/);
  assert.match(failed.output, /plain.test.js has 2 patches: run `npx tb review`/);
  assert.equal(project.changes(), "");
  const patches = await project.pending();
  assert.deepEqual(
    patches.map((patch) => [patch.runner, patch.kind, patch.old, patch.new]),
    ["file", "inline"].map((kind) => [runner, kind, '"old"', '"new"']),
  );

  project.write({ "value.js": valueFile("old") });
  const passed = await project.plain();
  assert.equal(passed.code, 0, passed.output);
  assert.deepEqual(await project.pending(), []);
}

/** Vitest's pollers, and its snapshots in files of their own. */
export async function checkVitestCases(project: RunnerProject) {
  project.write({
    "value.js": valueFile("new"),
    "vitest.config.mjs": PLUGIN,
    "page.html": "<p>old</p>\n",
    "vitest.test.js": `${imports("vitest")}
const quickly = { interval: 1, timeout: 60000 };
test("settles", async () => {
  let [a, b] = [0, 0];
  await vi.waitFor(() => { expect(++a).toMatchSnapshot(); }, quickly);
  await vi.waitFor(async () => { await 0; expect(++b).toMatchInlineSnapshot(\`3\`); }, quickly);
});
test("never settles", async () => {
  await vi.waitFor(() => { expect(word).toMatchInlineSnapshot(\`"old"\`); }, { interval: 10, timeout: 100 });
});
test("repeats", { repeats: 1 }, ({ task }) => { expect(task.result.repeatCount).toMatchSnapshot(); });
test("files", async () => {
  await expect(\`<p>\${word}</p>\\n\`).toMatchFileSnapshot("./page.html");
  await expect({ word }).toMatchFileSnapshot("./out/new.txt");
});
`,
    "__snapshots__/vitest.test.js.snap": `${header("vitest")}\nexports[\`repeats 1\`] = \`1\`;\n\nexports[\`settles 1\`] = \`3\`;\n`,
  });
  project.mark();
  const { output } = await project.tbWith("test");
  assert.match(output, /1 failed \| 3 passed/);
  assert.equal(project.changes(), "");
  assert.deepEqual(brief(await project.pending()).sort(), [
    'changed 11 "new"',
    "changed page.html <p>new</p>\n",
    "conflict repeats 1 0",
    'new out/new.txt {\n  "word": "new",\n}',
  ]);
  await project.tb("accept");
  assert.equal(project.read("page.html"), "<p>new</p>\n");
  assert.equal(project.read("out/new.txt"), '{\n  "word": "new",\n}');
}
