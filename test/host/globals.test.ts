// Replacing or stubbing a global changes no result.
import assert from "node:assert/strict";
import { chmodSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { repository, tempProject } from "../project/temp-project";

/** Passes and fails in many ways, and gives what each assertion said. It uses no global itself. */
const WORK = `module.exports = async (tb, values) => {
  const said = [];
  const attempts = [
    () => tb.assertInlineSnapshot(values.plain, "at: !Date 1970-01-01T00:00:00.000Z"),
    () => tb.assertInlineSnapshot(values.rich),
    () => tb.assertInlineSnapshot("a b c", "a x c"),
    () => tb.assertSnapshot(values.rich, "stored", { redact: { ".id": tb.redact.numbered() } }),
    () => tb.assertSnapshot(values.rich.list, "new", { format: "json" }),
    () => tb.assertFileSnapshot("text", "plain.txt"),
    () => tb.check(values.rich).satisfies(tb.like({ id: tb.gt(9), list: [tb.rest, 3] })),
    () => tb.check(values.plain).satisfies(tb.eq(values.later)),
    () => tb.check(values.promise).resolves(2),
    () => tb.soft(async (s) => void s.check(values.promise).resolves(3)),
    () => tb.within(60000, () => values.promise),
    () => tb.eventually(() => said.length > 0),
    () => tb.eventually(() => false, { timeout: 0 }),
  ];
  for (const attempt of attempts) {
    try {
      await attempt();
      said.push("passed");
    } catch (error) {
      said.push(error.message);
    }
  }
  return said;
};
`;

const main = (stub: string) => `const tb = require("test-better");
const work = require("./work.js");
const values = {
  plain: { at: new Date(0) },
  later: { at: new Date(1) },
  rich: { id: 7, list: [1.5, "two\\nlines"], map: new Map([["a", new Set([1n])]]), error: new Error("no") },
  promise: Promise.resolve(1),
};
const { defineProperty, getOwnPropertyDescriptor, getOwnPropertyNames } = Object;
const undo = [];
function replace(owner, key, value) {
  const before = getOwnPropertyDescriptor(owner, key);
  undo.unshift(() => defineProperty(owner, key, before));
  defineProperty(owner, key, { value, configurable: true, writable: true, enumerable: before.enumerable });
}
const spy = (name) => function () { throw { message: name + " was called" }; };
function spyOnAll(owner) {
  for (const key of getOwnPropertyNames(owner)) {
    const { value, configurable } = getOwnPropertyDescriptor(owner, key);
    if (typeof value === "function" && configurable && key !== "prepareStackTrace") replace(owner, key, spy(key));
  }
}
${stub};
work(tb, values).then((said) => {
  for (const each of undo) each();
  console.log(said.join("\\n"));
});
`;

const GLOBALS =
  `Array Boolean Buffer Date Error JSON Map Math Number Object Promise Proxy Reflect RegExp Set String Symbol
  WeakMap WeakSet Uint8Array AbortController TextDecoder TextEncoder URL process performance setTimeout clearTimeout
  queueMicrotask structuredClone`.split(/\s+/);

const STUBS = {
  "every global is replaced": `for (const name of ${JSON.stringify(GLOBALS)}) replace(globalThis, name, spy(name))`,
  "their functions are spied on": `for (const owner of [Array, Date, Error, JSON, Math, Number, Object, Promise, Reflect, String]) spyOnAll(owner);
    for (const key of ["getTime", "toISOString"]) replace(Date.prototype, key, spy(key))`,
  "the process is disguised": `const fakes = { env: { PORT: "1" }, platform: "aix", argv: [], cwd: () => "/elsewhere", getBuiltinModule: spy("it") };
    for (const key of ["createHash", "randomBytes"]) replace(require("node:crypto"), key, spy(key));
    for (const key of ["hostname", "tmpdir"]) replace(require("node:os"), key, spy(key));
    for (const key in fakes) replace(process, key, fakes[key])`,
};

async function resultsOf(stub: string, ...flags: string[]) {
  await using project = await tempProject({
    "work.js": WORK,
    "main.js": main(stub),
    "__snapshots__/work__stored.snap.txt": "---\nsource: work.js\nname: stored\nformat: yaml\n---\nid: 1\n",
  });
  const { stdout, stderr, code } = await project.run(process.execPath, [...flags, "main.js"]);
  assert.equal(code, 0, stderr);
  await project.tb("accept");
  return { said: stdout, changes: project.changes() };
}

test("the results are the same as with nothing stubbed", async (t) => {
  const expected = await resultsOf("");
  assert.equal(expected.said.match(/^passed$/gm)?.length, 3, expected.said);
  assert.equal(expected.changes.match(/^(added|changed) /gm)?.length, 4, expected.said);
  for (const [name, stub] of Object.entries(STUBS)) {
    await t.test(name, async () => assert.deepEqual(await resultsOf(stub), expected));
  }
  await t.test("--frozen-intrinsics", async () =>
    assert.deepEqual(await resultsOf("", "--frozen-intrinsics"), expected),
  );
});

const LOAD = `const tb = require("test-better");`;
const EMPTY = "for (const name of Object.keys(process.env)) delete process.env[name];";

test("the mode outlasts what a test does to process.env, and follows what it sets on purpose", async () => {
  const rows: Array<[code: string, env: Record<string, string>, outcome: string]> = [
    [`${LOAD} process.env = { PORT: "1" };`, { CI: "true" }, "fails"],
    [`process.env = { PORT: "1" }; ${LOAD}`, { CI: "true" }, "fails"],
    [`${LOAD} process.env.CI = "false";`, { CI: "true" }, "fails"],
    [`${LOAD} delete process.env.CI;`, { CI: "true" }, "fails"],
    [`${LOAD} process.env = {};`, { UPDATE_SNAPSHOTS: "pending" }, "passes with a patch"],
    [`${LOAD} ${EMPTY}`, { UPDATE_SNAPSHOTS: "pending" }, "passes with a patch"],
    [`${LOAD} process.env.UPDATE_SNAPSHOTS = "pending";`, { CI: "true" }, "passes with a patch"],
    [`${LOAD} process.env = { UPDATE_SNAPSHOTS: "no" };`, { UPDATE_SNAPSHOTS: "pending" }, "fails"],
    [`process.env.UPDATE_SNAPSHOTS = "1"; ${LOAD} delete process.env.UPDATE_SNAPSHOTS;`, {}, "fails with a patch"],
  ];
  await using project = await tempProject();
  for (const [index, [code, env, outcome]] of rows.entries()) {
    project.write({ [`${index}/package.json`]: "{}", [`${index}/a.js`]: `${code}\ntb.assertSnapshot(1, "one");\n` });
    const verdict = (await project.node(`${index}/a.js`, env)).code === 0 ? "passes" : "fails";
    assert.equal(verdict + (project.exists(`${index}/.pending`) ? " with a patch" : ""), outcome, code);
  }
});

test("under Node's permission model the project's own folder is enough", async () => {
  await using project = await tempProject({
    "a.js": `${LOAD}\ntb.assertSnapshot({ a: 1 }, "one");\ntb.assertInlineSnapshot(process.env.VALUE, "ok");\n`,
  });
  const model = process.allowedNodeEnvironmentFlags.has("--permission") ? "--permission" : "--experimental-permission";
  // The dependencies are links into this repository.
  const read = [project.root, realpathSync(join(repository, "node_modules"))].map((each) => `--allow-fs-read=${each}`);
  const run = (env: Record<string, string>, ...more: string[]) =>
    project.run(process.execPath, [model, ...read, ...more, "a.js"], { env: { VALUE: "ok", ...env } });
  const write = `--allow-fs-write=${project.root}`;

  assert.match((await run({})).output, /no patch was saved: .*permission model denies it/);
  for (const old of ["", "---\nsource: a.js\nname: one\nformat: yaml\n---\na: 2\n"]) {
    if (old) {
      project.write({ "__snapshots__/a__one.snap.txt": old });
      chmodSync(project.path("__snapshots__/a__one.snap.txt"), 0o666);
    }
    const updated = await run({ UPDATE_SNAPSHOTS: "1" }, write);
    assert.equal(updated.code, 0, updated.output);
    assert.equal((await run({ CI: "1" })).code, 0);
  }
  assert.match((await run({ VALUE: "other" }, write)).output, /saved as a patch/);
  await project.tb("accept");
  assert.equal((await run({ VALUE: "other" })).code, 0);
});
