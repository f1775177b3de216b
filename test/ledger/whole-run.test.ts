// Under `tb` the ledger sees the whole run, so neither the order of the tests nor the times of files change a verdict.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { test } from "node:test";
import { NEEDS_POSIX } from "../project/needs";
import { cleanEnv, tempProject } from "../project/temp-project";
import { RUNNERS, runnerProject } from "../runners/project";
import { jsonOn, LIBRARY } from "../tools/run";

const statuses = async (project) => (await project.pending()).map(({ status }) => status);

const WRITES_SOURCE = 'require("node:fs").writeFileSync(__dirname + "/gen.js", "// " + Math.random());';

test("processes that give one snapshot two values are a conflict in any order, which cannot be accepted", async () => {
  const orders = { "match-first": ["1", "2"], "match-last": ["2", "1"], "two-values": ["2", "3"] };
  const shared = Object.keys(orders).map((name) => ({
    [`${name}.js`]: `${LIBRARY}${WRITES_SOURCE}\nconst value = process.argv[2];
assertInlineSnapshot(value, "1");\nassertFileSnapshot(value, "${name}.txt");`,
    [`${name}.txt`]: "1",
  }));
  await using project = await tempProject({
    ...Object.assign({}, ...shared),
    "a.test.js": `for (const [name, values] of Object.entries(${JSON.stringify(orders)}))
  for (const value of values) require("node:child_process").execFileSync("node", [name + ".js", value]);`,
  });
  const { code, exitCode, snapshots } = await jsonOn(project, "test --accept");
  assert.deepEqual([code, exitCode, snapshots], [1, 0, { passed: 0, new: 0, changed: 0, conflict: 6 }]);
  assert.deepEqual(await statuses(project), Array(6).fill("conflict"));
  assert.equal((await project.tb("accept")).code, 1);
  assert.deepEqual(project.changes().match(/^(added|changed|removed).*/gm), ["added gen.js"]);
});

test("a source file that a test writes is not taken for the start of another run", async () => {
  const tests = (...values: string[]) =>
    `${LIBRARY}const { test } = require("node:test");
const tick = () => new Promise((resolve) => setTimeout(resolve, 20));
for (const value of ${JSON.stringify(values)}) test(value, async () => { await tick(); ${WRITES_SOURCE} await tick(); assertSnapshot(value, "language"); });`;
  await using project = await tempProject({ "a.test.js": tests("en", "de") });
  for (const run of [() => project.node("a.test.js"), () => project.test(), () => project.tb("test", "--accept")]) {
    assert.equal((await run()).code, 1);
    assert.deepEqual(await statuses(project), ["conflict"]);
    assert.equal((await project.tb("reject")).code, 0);
  }
  const { code, output } = await project.test({ UPDATE_SNAPSHOTS: "1" });
  assert.deepEqual([code, /conflict: snapshot "language"/.test(output)], [1, true]);
  assert.match(project.read("__snapshots__/a.test__language.snap.txt"), /\nen\n$/);
});

test("the conflicts of a run that is stopped cannot be accepted either", NEEDS_POSIX, async () => {
  await using project = await tempProject({
    "a.js": `${LIBRARY}for (const n of [1, 2]) assertSnapshot(n, "n");\nconsole.log("waiting"); setInterval(() => {}, 1000);`,
  });
  const child = spawn(process.execPath, [project.bin, "test", "--", "node", "a.js"], {
    cwd: project.root,
    env: cleanEnv(),
  });
  await once(child.stdout, "data");
  child.kill("SIGTERM");
  await once(child, "close");
  assert.deepEqual(await statuses(project), ["conflict"]);
});

test("tb retires the patches of what passes now, also in a package beside its own", async () => {
  const source = `${LIBRARY}assertInlineSnapshot(process.env.V, "old");\nassertFileSnapshot(process.env.V, "v.txt");`;
  await using project = await tempProject({
    ...{ "one/package.json": "{}", "one/a.js": `${source}\nrequire("../two/a.js");`, "one/v.txt": "old" },
    ...{ "two/package.json": "{}", "two/a.js": source, "two/v.txt": "old" },
  });
  const run = (V: string, ...flags: string[]) =>
    project.run(process.execPath, [project.bin, "test", ...flags, "--", "node", "a.js"], { cwd: "one", env: { V } });
  await run("new");
  await run("old", "--check");
  assert.equal((await project.pending()).length, 4);
  assert.equal((await run("old")).code, 0);
  assert.deepEqual(await project.pending(), []);
});

const HEADERS = {
  jest: "// Jest Snapshot v1, https://jestjs.io/docs/snapshot-testing",
  vitest: "// Vitest Snapshot v1",
};

/** Two projects that run one after the other. Each sets the global `project` to its name. */
function twoProjects(runner: string, setUpTwo = "") {
  const jest = (name: string) => ({ displayName: name, transform: {}, setupFilesAfterEnv: [`./${name}.js`] });
  const vitest = (name: string, groupOrder: number) => ({
    test: { name, globals: true, setupFiles: [`./${name}.js`], sequence: { groupOrder } },
  });
  const names = ["one", "two"];
  return {
    "one.js": 'globalThis.project = "one";',
    "two.js": `globalThis.project = "two";\n${setUpTwo}`,
    ...(runner === "jest"
      ? { "package.json": JSON.stringify({ jest: { projects: names.map(jest) } }) }
      : { "vitest.config.mjs": `export default ${JSON.stringify({ test: { projects: names.map(vitest) } })};` }),
  };
}

const snapFile = (runner: string, entries: Record<string, string>) =>
  `${HEADERS[runner]}\n${Object.entries(entries)
    .map(([key, text]) => `\nexports[\`${key}\`] = \`"${text}"\`;\n`)
    .join("")}`;

for (const runner of RUNNERS) {
  test(`${runner}: a project that matches and one that differs are a conflict, whichever runs first`, async () => {
    const tests = ["one", "two"].map(
      (name) => `test("${name}", () => { expect(project).toMatchSnapshot(); });
test("${name} inline", () => { expect(project).toMatchInlineSnapshot(\`"${name}"\`); });\n`,
    );
    await using project = await runnerProject(runner, {
      ...twoProjects(runner),
      "a.test.js": tests.join(""),
      "__snapshots__/a.test.js.snap": snapFile(runner, { "one 1": "one", "two 1": "two" }),
    });
    const { code, output } = await project.tbWith("test", "--accept");
    assert.equal(code, 1);
    assert.match(output, /Snapshots: 0 passed, 0 new, 0 changed, 4 in conflict/);
    assert.deepEqual(await statuses(project), Array(4).fill("conflict"));
    assert.equal((await project.tb("accept")).code, 1);
    assert.equal(project.changes(), "");
  });

  test(`${runner}: prune spares the entries of a project that failed or was left out`, async () => {
    await using project = await runnerProject(runner, {
      ...twoProjects(runner, 'if (process.env.FAIL === "load") throw new Error("no");'),
      "a.test.js": `beforeAll(() => { if (project === "two" && process.env.FAIL) throw new Error("no"); });
test(project, () => { expect(project).toMatchSnapshot(); });`,
      "__snapshots__/a.test.js.snap": snapFile(runner, { "dead 1": "", "one 1": "one", "two 1": "two" }),
    });
    const prune = async (FAIL: string, ...flags: string[]) => {
      const words = [project.bin, "prune", "--json", "--", ...project.command, ...flags];
      const { stdout } = await project.run(process.execPath, words, { env: { FAIL } });
      return JSON.parse(stdout).obsolete?.map(({ key }) => key);
    };
    const onlyOne = runner === "jest" ? "--selectProjects=one" : "--project=one";
    const found = [await prune("hook"), await prune("load"), await prune("", onlyOne), await prune("")];
    assert.deepEqual(found, [undefined, undefined, undefined, ["dead 1"]]);
  });
}

test("jest: a helper's literal that passes for one file and differs for another is a conflict", async () => {
  const helper = (name: string) => `exports.${name} = (n) => { expect(n).toMatchInlineSnapshot(\`1\`); };\n`;
  const tests = (first: number, second: number) =>
    `const { x, y } = require("./helper.js");\ntest("t", () => { x(${first}); y(${second}); });`;
  await using project = await runnerProject("jest", {
    "helper.js": helper("x") + helper("y"),
    "a.test.js": tests(1, 2),
    "b.test.js": tests(2, 1),
  });
  assert.equal((await project.tbWith("test", "--accept")).code, 1);
  assert.deepEqual(await statuses(project), ["conflict", "conflict"]);
  assert.equal(project.changes(), "");
});
