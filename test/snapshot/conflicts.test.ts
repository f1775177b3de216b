import assert from "node:assert/strict";
import { test } from "node:test";
import { acceptAll, batchProject, runBatch, spelled } from "../inline/batch";
import { tempProject } from "../project/temp-project";

const KINDS = {
  named: (name: string, stored?: string) => ({
    call: 'assertSnapshot(n, "n")',
    files: stored && {
      [`__snapshots__/${name}__n.snap.txt`]: `---\nsource: ${name}.js\nname: n\nformat: text\n---\n${stored}\n`,
    },
  }),
  plain: (name: string, stored?: string) => ({
    call: `assertFileSnapshot(n, "${name}.txt")`,
    files: stored && { [`${name}.txt`]: stored },
  }),
  literal: (_name: string, stored?: string) => ({
    call: spelled(stored ? `inline(n, "${stored}")` : "inline(n)"),
    files: {},
  }),
};

/** One file for each kind, in which one call is given each value in a test of its own. */
function loops(title: string, values: string, stored?: string) {
  const parts = Object.entries(KINDS).map(([kind, make]) => {
    const { call, files } = make(`${title}-${kind}`, stored);
    return { ...files, [`${title}-${kind}.js`]: `for (const n of "${values}") test("t", () => { ${call}; });\n` };
  });
  return Object.assign({}, ...parts);
}

const FILES = {
  ...loops("equal", "33"),
  ...loops("new", "34"),
  ...loops("first", "34", "3"),
  ...loops("last", "43", "3"),
};
const SCRIPTS = Object.keys(FILES).filter((file) => file.endsWith(".js"));
const isConflict = (message: string) => /^conflict: .* different values in one run.*- 3\n.*\+ 4\n/s.test(message);

for (const mode of ["no", "new", "pending", "always"]) {
  test(`one snapshot given two values is a conflict with UPDATE_SNAPSHOTS=${mode}`, async () => {
    await using project = await batchProject(FILES);
    const results = await runBatch(project, SCRIPTS, mode);
    const fails = mode === "no" || mode === "new";
    for (const kind of Object.keys(KINDS)) {
      const conflicts = (title: string) => results[`${title}-${kind}.js`].map(isConflict);
      assert.deepEqual(conflicts("equal"), fails ? [false, false] : [], kind);
      assert.deepEqual(conflicts("new"), fails ? [false, true] : [true], kind);
      assert.deepEqual(conflicts("first"), [true], kind);
      // What matches passes, and the assertion before it is over. Only a file written at once no longer matches.
      assert.equal(conflicts("last").length, fails || (mode === "always" && kind !== "literal") ? 1 : 0, kind);
    }
    project.mark();
    const { outcomes } = await acceptAll(project);
    const sources = (result: string) => outcomes.flatMap((each) => (each.result === result ? each.source : []));
    const equal = SCRIPTS.filter((file) => file.startsWith("equal") && (mode !== "always" || file.includes("literal")));
    assert.deepEqual(sources("accepted"), mode === "no" ? [] : equal.sort());
    assert.deepEqual(
      sources("refused"),
      mode === "no" ? [] : SCRIPTS.filter((file) => !file.startsWith("equal")).sort(),
    );
    assert.doesNotMatch(project.changes(), /^\w+ (\S+\/)?(new|first|last)-/m);
  });
}

test("a conflict that can fail no assertion is still told", async () => {
  await using project = await batchProject(FILES);
  const env = { UPDATE_SNAPSHOTS: "pending" };
  const { stderr } = await project.run(process.execPath, ["driver.cjs", "equal-literal.js", "last-literal.js"], {
    env,
  });
  assert.match(
    stderr,
    /^test-better: conflict: inline snapshot at last-literal\.js:1:\d+ was given different values[^\n]*\n$/,
  );
});

test("a conflict is seen after thousands of passes", async () => {
  const source = 'const is = (n) => inline(n, "3");\nis(3);\nfor (let n = 0; n < 5000; n++) inline(0, "0");\nis(4);\n';
  await using project = await batchProject({ "a.js": spelled(source) });
  assert.deepEqual((await runBatch(project, ["a.js"], "pending"))["a.js"].map(isConflict), [true]);
});

test("concurrent tests each have their own snapshots", async () => {
  const source = (literal: (ms: number) => string) =>
    spelled(`const { describe, test } = require("node:test");
const { setTimeout: sleep } = require("node:timers/promises");
const { assertSnapshot, inline } = require("test-better");
describe("at once", { concurrency: true }, () => {
${[30, 10, 20].map((ms) => `  test("${ms}", async () => { const v = await sleep(${ms}, ${ms}); assertSnapshot(v, "n${ms}"); inline(v${literal(ms)}); });\n`).join("")}});
`);
  await using project = await tempProject({ "a.js": source(() => "") });
  assert.equal((await project.node("a.js", { UPDATE_SNAPSHOTS: "pending" })).code, 0);
  assert.equal((await project.tb("accept")).code, 0);
  assert.equal(
    project.read("a.js"),
    source((ms) => `, \`${ms}\``),
  );
  for (const ms of [30, 10, 20]) assert.ok(project.read(`__snapshots__/a__n${ms}.snap.txt`).endsWith(`---\n${ms}\n`));
});

test("one literal for the rows of a table points to inlineSnapshot()", async () => {
  await using project = await tempProject({
    "a.js": 'for (const n of [1, 2]) require("test-better").assertInlineSnapshot(n, "1");',
  });
  const { stderr } = await project.node("a.js");
  assert.match(stderr, /- is the value from an earlier run of this same call/);
  assert.match(stderr, /an inlineSnapshot\(\) in each row/);
});
