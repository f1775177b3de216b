// `tb diff` and `--base`, in repositories that never installed the library.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { chmodSync, utimesSync } from "node:fs";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { GitProject, jestFile, NEEDS_GIT, summaryOf } from "../project/git-project";
import { NEEDS_POSIX, needsAll } from "../project/needs";

const SNAP = "test/__snapshots__/a.test.js.snap";
const summaries = ({ changes }) => changes.map(summaryOf);

/** main has moved on since topic left it, and topic has a commit, a staged, an unstaged and an untracked change. */
function branched() {
  const project = new GitProject({
    [SNAP]: jestFile({ a: "1" }),
    "b.snap": jestFile({ b: "1" }),
    "main.snap": jestFile({ m: "1" }),
  });
  project.git("branch", "topic");
  project.commit({ "main.snap": jestFile({ m: "2" }) });
  project.git("checkout", "-q", "topic");
  project.commit({ [SNAP]: jestFile({ a: "2" }), ".gitignore": "ignored.snap\n" });
  project.change({ "b.snap": jestFile({ b: "staged" }) });
  project.git("add", "b.snap");
  project.change({ "b.snap": jestFile({ b: "2" }), "new.snap": jestFile({ n: "fresh" }) });
  project.change({ "ignored.snap": "x", "node_modules/p/a.snap": "x" });
  return project;
}

test("no revision, a revision and the two ranges", NEEDS_GIT, async () => {
  await using project = branched();
  const [plain, since, direct, forked] = await Promise.all(
    [[], ["main"], ["main..topic"], ["main..."]].map((words) => project.diff(...words)),
  );
  const uncommitted = ['changed b.snap "b 1": 1 → 2', 'new new.snap "n 1": null → fresh'];
  const committed = `changed ${SNAP} "a 1": 1 → 2`;
  assert.deepEqual(summaries(plain), uncommitted);
  assert.deepEqual(summaries(since), [...uncommitted, committed]);
  assert.deepEqual(summaries(direct), ['changed main.snap "m 1": 2 → 1', committed]);
  const [base, head] = project.git("rev-parse", "main~", "topic").split("\n");
  const { id } = forked.changes[0];
  const change = { id, status: "changed", file: SNAP, name: "a 1", old: "1", new: "2" };
  assert.deepEqual(forked, { base, head, changes: [change], groups: [[id]] });
  assert.deepEqual([plain.base, plain.head, since.base], [head, null, base]);
});

test("filters, --files and --check, from a subfolder", NEEDS_GIT, async () => {
  await using project = branched();
  project.change({ "test/x.golden": "x", "test/y.txt": "y y", "z.golden": "z" });
  const tb = (...words: string[]) => project.run(process.execPath, [project.bin, ...words], { cwd: "test" });
  const files = async (...words: string[]) =>
    JSON.parse((await tb("diff", "--json", ...words)).stdout).changes.map(({ file }) => file);
  assert.deepEqual(await files("main", "a.test.js"), [SNAP]);
  assert.deepEqual(await files("../b.snap"), ["b.snap"]);
  assert.deepEqual(await files("HEAD", ".", "--files", "*.golden", "--files=./y.txt"), ["test/x.golden", "test/y.txt"]);
  const [shown, checked, clean] = [
    await tb("diff", "main"),
    await tb("diff", "--check"),
    await tb("diff", "--check", "main..main"),
  ];
  assert.match(shown.stdout, /^3 changes/);
  assert.match(shown.stdout, /- 1\n.*\+ 2\n/);
  assert.deepEqual([shown.code, checked.code, clean.code], [0, 1, 0]);
  assert.equal(clean.stdout, "No snapshot changes in main..main.\n");
  assert.equal(project.exists(".pending"), false);
});

test("before the first commit, and with odd file names", needsAll(NEEDS_GIT, NEEDS_POSIX), async () => {
  await using project = new GitProject();
  const names = ["--output=x.snap", ":(top)*.snap", 'a "b"\tc\nd é名.snap'];
  const all = (text: string) =>
    Object.fromEntries(names.map((name, index) => [name, jestFile({ [`t${index}`]: text })]));
  project.change(all("1"));
  project.git("add", "./--output=x.snap");
  const first = await project.diff();
  assert.deepEqual([first.base, first.changes.map(({ file }) => file)], [null, names]);
  project.commit();
  project.commit(all("2"));
  assert.deepEqual(
    summaries(await project.diff("HEAD^!")),
    names.map((name, index) => `changed ${name} "t${index} 1": 1 → 2`),
  );
});

test("a first commit, a folder with no changes, tap's test files and a merge conflict", NEEDS_GIT, async () => {
  const tap = "tap-snapshots/test/b.js.test.cjs";
  const entry = (text: string) => jestFile({ b: text }, "/* IMPORTANT\n */\n'use strict'");
  await using project = new GitProject({ [SNAP]: jestFile({ a: "1\n2" }), [tap]: entry("1"), "lib/a.js": "" });
  assert.deepEqual(
    (await project.diff("HEAD^!")).changes.map(({ status }) => status),
    ["new", "new"],
  );
  project.change({ [SNAP]: jestFile({ a: "1\n<<<<<<< HEAD\n2\n=======\n3\n>>>>>>> main" }), [tap]: entry("2") });
  const [folder, test, all] = await Promise.all([
    project.tb("diff", "--check", "lib"),
    project.diff("HEAD", "test/b.js"),
    project.tb("diff"),
  ]);
  assert.deepEqual([folder.code, test.changes.map(({ file }) => file)], [0, [tap]]);
  assert.match(all.stdout, /it has the markers of a merge conflict/);
});

test("it runs no program that the repository names", needsAll(NEEDS_GIT, NEEDS_POSIX), async () => {
  const code = 'require("fs").writeFileSync("ran", "");';
  await using project = new GitProject({
    ".gitattributes": "* diff=own filter=own\n",
    "a.snap": jestFile({ a: "1" }),
    "same.snap": jestFile({ a: "1" }),
    "code.snap": code,
    "other.txt": "1",
  });
  project.commit({ "a.snap": jestFile({ a: "2" }), "code.snap": `${code} `, "other.txt": "2" });
  const script = `#!/bin/sh\necho ran >> '${project.path("ran")}'\ncat\n`;
  const programs = ["program", "hooks/post-index-change", "hooks/reference-transaction"].map((name) => `.git/${name}`);
  for (const program of programs) {
    project.write({ [program]: script });
    chmodSync(project.path(program), 0o755);
  }
  // Git hashes a file that is no older than the index, since its times then prove nothing.
  utimesSync(project.path(".git/index"), 1, 1);
  const settings = ["diff.external", "diff.own.command", "diff.own.textconv", "filter.own.clean", "filter.own.smudge"];
  for (const name of [...settings, "core.fsmonitor", "core.pager"])
    project.git("config", name, project.path(programs[0]));
  project.git("config", "filter.own.required", "true");
  const index = project.bytes(".git/index");
  for (const revisions of ["HEAD~", "HEAD~..HEAD"]) assert.equal((await project.diff(revisions)).changes.length, 2);
  assert.equal(project.exists("ran"), false);
  assert.deepEqual(project.bytes(".git/index"), index);
});

test("what git lacks gets a message with the way out", NEEDS_GIT, async () => {
  await using project = branched();
  project.git("config", "uploadpack.allowFilter", "true");
  const clone = (name: string, ...flags: string[]) =>
    project.git("clone", "-q", ...flags, pathToFileURL(project.root).href, name);
  clone("shallow", "--depth=1", "--no-single-branch");
  clone("partial", "--filter=blob:none");
  clone("bare", "--bare");
  const tb = async (cwd: string, words: string[], env = {}) => {
    const { code, stdout, stderr } = await project.run(process.execPath, [project.bin, ...words], { cwd, env });
    return `${code} ${stdout}${stderr}`;
  };
  const cases: Array<[Promise<string>, RegExp]> = [
    [tb(".", ["diff", "mian"]), /^2 tb: unknown revision "mian" \(did you mean main\?\)/],
    [tb(".", ["review", "--base=--output=x"]), /^2 tb: unknown revision "--output=x"/],
    [tb(".", ["review", "--files", "x"]), /^2 tb: --files .* needs --base/],
    [tb(".", ["diff"], { PATH: project.path("test") }), /^1 tb: git was not found.*install git/],
    [tb("test", ["diff"], { GIT_CEILING_DIRECTORIES: project.root }), /^1 tb: .* is not in a git repository/],
    [tb("shallow", ["diff", "origin/main"]), /^1 tb: this is a shallow clone.*--unshallow.*fetch-depth: 0/],
    [tb("shallow", ["diff", "main"]), /^2 .*did you mean origin\/main.*shallow clone/],
    [tb("partial", ["diff", "origin/main..HEAD"]), /^1 tb: .*partial clone.*git diff --stat/],
    [tb("bare", ["diff"]), /^2 tb: this repository has no working tree/],
    [tb("bare", ["diff", "main...topic"]), /^0 1 change\./],
  ];
  for (const [output, expected] of cases) assert.match(await output, expected);
  assert.equal(project.exists("x"), false);
});

test("a file in LFS is shown if the clone has it, and otherwise named", NEEDS_GIT, async () => {
  const idOf = (text: string) => createHash("sha256").update(text).digest("hex");
  const pointer = (text: string) => `version https://git-lfs.github.com/spec/v1\noid sha256:${idOf(text)}\nsize 3\n`;
  const [missing, stored, same] = ["missing", "stored", "same"].map((name) => `__screenshots__/${name}.svg`);
  await using project = new GitProject({ [missing]: pointer("far"), [stored]: pointer("old"), [same]: pointer("one") });
  const id = idOf("old");
  project.change({ [missing]: "new", [stored]: "new", [same]: "one" });
  project.change({ [`.git/lfs/objects/${id.slice(0, 2)}/${id.slice(2, 4)}/${id}`]: "old" });
  const { stdout, stderr } = await project.tb("diff", "--json");
  assert.deepEqual(summaries(JSON.parse(stdout)), [
    `changed ${missing} "missing.svg": ${pointer("far")} → new`,
    `changed ${stored} "stored.svg": old → new`,
  ]);
  assert.match(stderr, /^tb: __screenshots__\/missing\.svg: it is stored in Git LFS.*git lfs fetch.*\n$/);
});
