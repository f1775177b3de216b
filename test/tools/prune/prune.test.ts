import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { rmSync, symlinkSync } from "node:fs";
import { basename, dirname, parse } from "node:path";
import { test } from "node:test";
import { assertSnapshot } from "test-better";
import { NEEDS_LINKS, needsProgram } from "../../project/needs";
import { tempProject } from "../../project/temp-project";
import { jsonOn, LIBRARY, tbOn } from "../run";

const stored = (source: string, name: string) => `---\nsource: ${source}\nname: ${name}\nformat: yaml\n---\n1\n`;

/** The snapshot files of a test file, as a run would have written them. */
function snapshotsOf(source: string, names: string[], folder = `${dirname(source)}/__snapshots__`) {
  return Object.fromEntries(
    names.map((name) => [`${folder}/${parse(source).name}__${name}.snap.txt`, stored(basename(source), name)]),
  );
}

const statuses = (files: Array<{ file: string; status: string }>) =>
  Object.fromEntries(files.map(({ file, status }) => [basename(file, ".snap.txt"), status]));

test("prune lists, checks, deletes only its own files, and undo brings them back", async () => {
  await using project = await tempProject({
    "a.test.js": `${LIBRARY}assertSnapshot(2, "live");\nif (process.platform === "haiku") assertSnapshot(1, "skipped");
assertFileSnapshot("x", "__snapshots__/plain.snap.txt");`,
    ...snapshotsOf("a.test.js", ["live", "skipped", "dead"]),
    ...snapshotsOf("gone.test.js", ["orphan"]),
    "__snapshots__/gone.test.js.snap": "// Jest Snapshot v1\n",
    "__snapshots__/notes.txt": "mine",
    "__snapshots__/plain.snap.txt": "x",
    "__snapshots__/gone.test__foreign.snap.txt": "another tool's",
    "__snapshots__/gone.test__later.snap.txt": stored("gone.test.js", "later").replace("name:", "version: 2\nname:"),
    "vendor/.git": "gitdir: elsewhere",
    ...snapshotsOf("vendor/gone.test.js", ["theirs"]),
  });
  const transcript = [];
  for (const words of ["prune", "prune --check", "prune --delete", "prune --check", "prune --delete --force"]) {
    const { code, output } = await tbOn(project, words);
    if (words === "prune") assert.equal(project.exists(".pending"), false);
    const changes = project.changes().match(/^(added|changed|removed).*/gm) ?? [];
    transcript.push(
      `$ tb ${words}`,
      ...(words.endsWith("check") ? [] : [output.trim()]),
      `exit ${code}`,
      ...changes,
      "",
    );
  }
  assertSnapshot(transcript.join("\n"), "transcript");
  await project.tb("undo");
  await project.tb("undo");
  assert.equal(project.changes(), "");
});

test("no live snapshot is deleted after a filtered, failed or sharded run", async () => {
  const suite = (name: string) => `import { assertSnapshot } from "test-better";
import { test } from "vitest";
test("first", () => { if (process.env.FAIL) throw new Error("no"); assertSnapshot(1, "${name}-first"); });
test.each(["x", "y"])("each %s", (key) => { assertSnapshot(1, \`${name}-each-\${key}\`); });`;
  const names = (name: string) => ["first", "each-x", "each-y", "dead"].map((each) => `${name}-${each}`);
  await using project = await tempProject({
    "a.test.ts": suite("a"),
    "b.test.ts": suite("b"),
    ...snapshotsOf("a.test.ts", names("a")),
    ...snapshotsOf("b.test.ts", names("b")),
  });
  project.link("vitest");
  const prune = async (flags: string[], args: string[], env = {}) => {
    const vitest = ["node", "node_modules/vitest/vitest.mjs", "run", ...args];
    const words = [project.bin, "prune", "--delete", "--json", ...flags, "--", ...vitest];
    const { stdout, code } = await project.run(process.execPath, words, { env });
    assert.deepEqual(project.changes().match(/^(added|changed|removed).*/gm), [
      "removed __snapshots__/a.test__a-dead.snap.txt",
      "removed __snapshots__/b.test__b-dead.snap.txt",
    ]);
    return [code, JSON.parse(stdout).used];
  };
  assert.deepEqual(await prune([], ["--shard=1/2", "-t", "each x"]), [0, 1]);
  assert.deepEqual(await prune(["--force"], [], { FAIL: "1" }), [1, 4]);
});

/** Each can produce the name "live". None of them runs. */
const WAYS: Record<string, string> = {
  alias: 'import { assertSnapshot as same } from "test-better"; same(1, name);',
  namespace: 'import * as tb from "test-better"; tb?.["assertSnapshot"](1, name);',
  destructured: 'const { assertSnapshot: same = other } = await import("test-better"); same(1, name);',
  assigned: "let same; beforeAll(() => { same = tb.assertSnapshot; }); same(1, name);",
  compiled: "(0, test_better_1.assertSnapshot)(1, name);",
  subject: "check(1).matchesSnapshot(name);",
  value: "helper(namedSnapshot(name));",
  mapped: "names.map(namedSnapshot);",
  applied: "assertSnapshot.apply(null, all);",
  spread: 'assertSnapshot(...all, "other");',
  method: "check(1)[method](name);",
  template: "assertSnapshot(1, `li${rest}e`);",
  joined: 'assertSnapshot(1, "l" + ("i" + rest));',
  conditional: 'assertSnapshot(1, flag ? "other" : "live");',
  reassigned: 'let name = "other"; name = next(); assertSnapshot(1, name);',
  shadowed: 'const name = "other"; each((name) => { assertSnapshot(1, name); });',
  escaped: 'assertSnapshot(1, "\\u006cive");',
  evaluated: "eval(code);",
  reexported: 'import { renamed } from "./helper.js"; renamed(1, name);',
  chained: 'import { twice as again } from "./helper2.js"; again(1, name);',
  property: "this.tools.kept(1, name);",
  global: "everywhere(1, name);",
  unknown: 'snap(1, "live");',
  packaged: 'import { snap } from "@acme/testing/snap"; snap(1, name);',
  outside: 'import { snap } from "../elsewhere.js"; snap(1, name);',
  bun: 'import { test } from "bun:test"; tail(1, name);',
  vue: "",
};

/** None of these can. */
const DEAD: Record<string, string> = {
  title: 'test("live", () => { assertInlineSnapshot(1); });',
  comment: '// assertSnapshot(1, "live");\nassertSnapshot(1, "other");',
  prefix: "assertSnapshot(1, `row-${index}`); assertSnapshot(1, name + '-end');",
  constant: 'const name = "other"; assertSnapshot(1, name);',
  typed:
    'import { assertSnapshot } from "test-better"; type F = typeof assertSnapshot; const renamed = 1; use(renamed);',
};

test("a name that a file can produce in any way is not proof", async () => {
  const files = Object.entries({ ...WAYS, ...DEAD }).map(([way, code]) => {
    const source = `${way}.${way === "vue" ? "vue" : "ts"}`;
    return { [source]: code, ...snapshotsOf(source, ["live"]) };
  });
  await using project = await tempProject({
    ...Object.assign({}, ...files),
    "a.test.js": "",
    "helper.js": `export { assertSnapshot as renamed } from "test-better";
import { assertSnapshot } from "test-better";
export const tools = { kept: assertSnapshot };
globalThis.everywhere = assertSnapshot;
export const tail = (value, name) => assertSnapshot(value, name);`,
    "helper2.js": 'import { renamed } from "./helper.js"; export const twice = renamed;',
    "node_modules/@acme/testing/package.json": '{ "peerDependencies": { "test-better": "*" } }',
  });
  const all = (ways: object, status: string) => Object.keys(ways).map((way) => [`${way}__live`, status]);
  assert.deepEqual(
    statuses((await jsonOn(project, "prune")).files),
    Object.fromEntries([...all(WAYS, "not-seen"), ...all(DEAD, "unused")]),
  );
});

test("once a snapshot function is out of sight, no name is proof", async () => {
  await using project = await tempProject({ "a.test.js": "", ...snapshotsOf("a.test.js", ["live"]) });
  const helpers = [
    "export default assertSnapshot;",
    "module.exports = tb.assertSnapshot;",
    "export const bound = assertSnapshot.bind(null, 1);",
    "runSuite(assertSnapshot);",
    'import * as tb from "test-better"; export const picked = tb[name];',
    'export const got = Reflect.get(tb, "namedSnapshot");',
    "assertSnapshot(((",
  ];
  for (const code of helpers) {
    project.write({ "helper.js": code });
    const [{ status, reason }] = (await jsonOn(project, "prune")).files;
    assert.deepEqual([status, reason.slice(0, 9)], ["not-seen", "helper.js"], code);
  }
});

test("a test file that seems gone may only be elsewhere", NEEDS_LINKS, async () => {
  const live = `${LIBRARY}assertSnapshot(1, "live");`;
  await using project = await tempProject({
    "package.json": '{ "workspaces": ["packages/*"] }',
    "a.test.js": `${LIBRARY}require("test-better").configure({ snapshotDir: "snaps" }); assertSnapshot(1, "live");
require("./node_modules/untraceable.js")(1, "li" + "ve2");`,
    "node_modules/untraceable.js": 'module.exports = require("test-better").assertSnapshot;',
    ...snapshotsOf("a.test.js", ["live", "live2", "live3"], "snaps"),
    "test/configured.js": live,
    ...snapshotsOf("configured.js", ["live", "dead"], "snaps/test"),
    ...snapshotsOf("deleted.js", ["dead"], "snaps/test"),
    "test/scoped.js": live,
    ...snapshotsOf("scoped.js", ["live"], "other/__snapshots__/test"),
    "test/retyped.ts": live,
    ...snapshotsOf("test/retyped.js", ["live"]),
    "test/renamed.js": live,
    "test/__snapshots__/renamed__live.snap.txt": stored("before.js", "earlier"),
    "test/Cased.js": live,
    ...snapshotsOf("test/cased.js", ["live"]),
    "test/two__parts.js": live,
    ...snapshotsOf("test/two__parts.js", ["live"]),
    "src/built.ts": live,
    ...snapshotsOf("dist/built.js", ["live"]),
    "linked/linked.js": "assertSnapshot(1, name);",
    ...snapshotsOf("shared/other.js", ["live"]),
    ...snapshotsOf("docs/example.js", ["live"], "docs"),
    "packages/p/package.json": '{ "test-better": { "snapshotDir": "kept" } }',
    "packages/p/test/member.js": live,
    ...snapshotsOf("member.js", ["live", "dead"], "packages/p/kept/test"),
    ...snapshotsOf("left.js", ["dead"], "packages/p/kept/test"),
  });
  project.write({ "linked/__snapshots__/.keep": "" });
  symlinkSync(
    "../../shared/__snapshots__/other__live.snap.txt",
    project.path("linked/__snapshots__/linked__live.snap.txt"),
  );
  const { files, used } = await jsonOn(project, "prune");
  assert.equal(used, 2);
  const found = Object.entries(statuses(files));
  assert.equal(found.length, 15);
  assert.deepEqual(
    found.filter(([name, status]) => status !== (name.endsWith("dead") ? "unused" : "not-seen")),
    [],
  );

  const words = [project.bin, "prune", "--json", "--", "node", "-e", "0"];
  const { stdout } = await project.run(process.execPath, words, { cwd: "packages/p/test" });
  assert.deepEqual(statuses(JSON.parse(stdout).files), {
    left__dead: "unused",
    member__dead: "unused",
    member__live: "not-seen",
  });
});

test("git tells of tests that are generated or not checked out", needsProgram("git", { isPosix: false }), async () => {
  await using project = await tempProject({
    ".gitignore": "node_modules\n*.gen.js\n",
    "a.test.js": "",
    "sparse.js": "",
    ...snapshotsOf("sparse.js", ["live"]),
    ...snapshotsOf("api.gen.js", ["live"]),
    ...snapshotsOf("gone.js", ["dead"]),
  });
  for (const words of ["init -q", "add sparse.js", "update-index --skip-worktree sparse.js"]) {
    execFileSync("git", words.split(" "), { cwd: project.root, stdio: "ignore" });
  }
  rmSync(project.path("sparse.js"));
  assert.deepEqual(statuses((await jsonOn(project, "prune")).files), {
    "api.gen__live": "not-seen",
    gone__dead: "unused",
    sparse__live: "not-seen",
  });
});
