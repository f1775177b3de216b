import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { test } from "node:test";
import { acceptAll, batchProject, runBatch, spelled } from "../inline/batch";
import { NEEDS_LINKS, needsProgram } from "../project/needs";
import type { Project } from "../project/temp-project";

const tbIn = (project: Project, cwd: string, words: string, env = {}) =>
  project.run(process.execPath, [project.bin, ...words.split(" ")], { cwd, env });
const sources = ({ stdout }) => JSON.parse(stdout).map(({ source }) => source);

const WORKSPACE = {
  "package.json": '{ "workspaces": ["packages/*"] }',
  "top.js": spelled("inline(1);\n"),
  "packages/a/package.json": "{}",
  "packages/a/src/top.js": spelled("inline(2);\n"),
  "packages/b/package.json": "{}",
};
const SCRIPTS = ["top.js", "packages/a/src/top.js"];

test("tb takes the patches at or below its package, each once", NEEDS_LINKS, async () => {
  await using project = await batchProject(WORKSPACE);
  await runBatch(project, SCRIPTS, "pending");
  fs.symlinkSync("../packages/a", project.path("node_modules/a"));
  fs.symlinkSync("..", project.path("packages/loop"));
  assert.deepEqual(sources(await tbIn(project, ".", "pending --json")), SCRIPTS);
  assert.deepEqual(sources(await tbIn(project, "packages/a/src", "pending --json top.js:1")), ["src/top.js"]);
  const empty = await tbIn(project, "packages/b", "accept");
  assert.deepEqual(
    [empty.code, empty.output],
    [0, "No pending patches in any .pending folder at or below [project]/packages/b.\n"],
  );
  assert.equal(
    (await tbIn(project, "packages/a/src", "accept")).output,
    "accepted top.js:1 inline\nAccepted 1 patch.\n",
  );
  assert.deepEqual(
    SCRIPTS.map((file) => project.read(file)),
    [WORKSPACE["top.js"], spelled("inline(2, `2`);\n")],
  );
});

test("TB_PENDING_DIR gives several packages one folder", async () => {
  await using project = await batchProject(WORKSPACE);
  const env = { TB_PENDING_DIR: project.path("out/patches"), UPDATE_SNAPSHOTS: "pending" };
  await project.run(process.execPath, ["driver.cjs", ...SCRIPTS], { env });
  assert.deepEqual([project.exists(".pending"), project.exists("packages/a/.pending")], [false, false]);
  assert.deepEqual(sources(await tbIn(project, "packages/a", "pending --json", env)), ["src/top.js"]);
  assert.deepEqual(sources(await tbIn(project, ".", "accept --json", env)), SCRIPTS);
  assert.deepEqual(await runBatch(project, SCRIPTS, "no"), { [SCRIPTS[0]]: [], [SCRIPTS[1]]: [] });
});

const ALL_KINDS = {
  "test/a.js": spelled(
    'inline([1, 2]);\nassertSnapshot(2, "n");\nassertFileSnapshot(Buffer.from([0, 255, 13]), __dirname + "/p.bin");\n',
  ),
};

test("a pending folder can be accepted in another checkout", async () => {
  await using first = await batchProject(ALL_KINDS);
  await using second = await batchProject({ "test/a.js": ALL_KINDS["test/a.js"].replaceAll("\n", "\r\n") });
  await runBatch(first, ["test/a.js"], "pending");
  fs.cpSync(first.path(".pending"), second.path(".pending"), { recursive: true });
  for (const name of fs.readdirSync(first.path(".pending")))
    assert.ok(!first.read(`.pending/${name}`).includes(first.root));
  assert.equal((await second.tb("accept")).code, 0);
  assert.deepEqual(await runBatch(second, ["test/a.js"], "no"), { "test/a.js": [] });
  assert.deepEqual([[...second.bytes("test/p.bin")], first.changes()], [[0, 255, 13], ""]);
});

test("what is not a sound patch is named and skipped, and the rest applies", needsProgram("mkfifo"), async () => {
  await using project = await batchProject(ALL_KINDS);
  await runBatch(project, ["test/a.js"], "pending");
  const texts = fs
    .readdirSync(project.path(".pending"))
    .flatMap((name) => (name.endsWith(".patch") ? project.read(`.pending/${name}`) : []));
  const [inline, named, plain] = texts.map((text) => JSON.parse(text)).sort((a, b) => a.line - b.line);
  const unsound: Record<string, [unknown, RegExp]> = {
    "cut-off.patch": [texts[0].slice(0, 90), /cut off/],
    "empty.patch": ["", /cut off/],
    "notes.txt": ["remember", /not a patch/],
    "foreign.json": [{ name: "x" }, /"version" is missing/],
    "newer.patch": [{ ...named, version: 2 }, /upgrade test-better/],
    "up.patch": [{ ...named, target: "../a__n.snap.txt" }, /outside the project/],
    "absolute.patch": [{ ...inline, source: `${project.root}-other/a.js` }, /outside the project/],
    "dependency.patch": [{ ...inline, source: "test/../node_modules/test-better/bin/tb.js" }, /lies in node_modules/],
    "git.patch": [{ ...plain, name: "../.git/config", target: ".git/config" }, /lies in \.git/],
    "disguised.patch": [{ ...plain, target: "index.js" }, /called p\.bin, but would write index\.js/],
    "not-base64.patch": [{ ...plain, new: "A?" }, /"new" is missing or wrong/],
  };
  for (const [name, [content]] of Object.entries(unsound)) {
    project.write({ [`.pending/${name}`]: typeof content === "string" ? content : JSON.stringify(content) });
  }
  project.write({ ".pending/folder/x": "", ".pending/.DS_Store": "" });
  execFileSync("mkfifo", [project.path(".pending/pipe")]);
  const expected = { ...unsound, folder: [0, /it is a folder/], pipe: [0, /not a patch/] } as typeof unsound;

  assert.deepEqual(await runBatch(project, ["test/a.js"], "pending"), { "test/a.js": [] });
  const { code, outcomes, stderr } = await acceptAll(project);
  const lines = stderr.trimEnd().split("\n");
  assert.equal(lines.length, Object.keys(expected).length);
  for (const [name, [, reason]] of Object.entries(expected)) {
    assert.match(
      lines.find((line) => line.startsWith(`tb: skipped .pending/${name}: `)),
      reason,
    );
  }
  assert.deepEqual([code, outcomes.map(({ result }) => result)], [1, Array(3).fill("accepted")]);
  assert.deepEqual(project.changes().match(/^\w+ .*/gm), [
    "added test/__snapshots__/a__n.snap.txt",
    "changed test/a.js",
    "added test/p.bin",
  ]);
  assert.equal((await project.tb("pending", "--check")).code, 1);
});

test("in a relative moved folder, a patch of a nested package outside any workspace stays that package's", async () => {
  const source = 'require("test-better").assertInlineSnapshot(1);';
  await using project = await batchProject({ "a.js": source, "inner/a.js": source, "inner/package.json": "{}" });
  const env = { TB_PENDING_DIR: "out/patches" };
  await project.node("inner/a.js", env);
  await project.run(process.execPath, [project.bin, "accept"], { env });
  assert.deepEqual(project.changes().match(/^changed .*/gm), ["changed inner/a.js"]);
});
