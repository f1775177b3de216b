import assert from "node:assert/strict";
import * as fs from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import fc from "fast-check";
import { hash } from "../../src/base/hash";
import { Journal } from "../../src/journal/journal";
import { undoLast } from "../../src/journal/undo";
import { NEEDS_LINKS, NEEDS_POSIX } from "../project/needs";
import { tempProject } from "../project/temp-project";
import { record, script, stateOf } from "../tools/review/recorded";

const calls = script(
  'assertSnapshot({ sum: 3 }, "sum");',
  'assertInlineSnapshot("new", `old`);',
  'assertFileSnapshot(Buffer.from([0, 255]), "deep/er/data.bin");',
);

const journals = (project) =>
  fs.readdirSync(project.path(".pending/.undo")).map((name) => project.path(`.pending/.undo/${name}`));

test("undo restores bytes, modes, folders and patches, one command at a time", async () => {
  await using project = await tempProject({ "a.js": `\ufeff${calls.replaceAll("\n", "\r\n")}` });
  fs.chmodSync(project.path("a.js"), 0o751);
  await record(project);
  const start = stateOf(project);
  await project.tb("reject", "sum");
  const rejected = stateOf(project);
  await project.tb("accept");
  const accepted = stateOf(project);

  assert.match((await project.tb("undo", "--dry-run")).stdout, /would restore a\.js\nwould remove deep\/er\/data\.bin/);
  assert.deepEqual(stateOf(project), accepted);
  const first = await project.tb("undo");
  assert.equal(
    first.output,
    "restored a.js\nremoved deep/er/data.bin\nTook back `tb accept`: 2 files and 2 patches.\n",
  );
  assert.equal(first.code, 0);
  assert.deepEqual(stateOf(project), rejected);
  const { command, files } = JSON.parse((await project.tb("undo", "--json")).stdout);
  assert.deepEqual([command, files.length, files[0].kind, files[0].result], ["reject", 1, "patch", "restored"]);
  assert.deepEqual(stateOf(project), start);
  assert.equal((await project.tb("undo")).output, "Nothing to undo at or below [project].\n");
});

test("a file that was edited since is refused with its patches, and can be restored later", async () => {
  await using project = await tempProject({ "a.js": calls });
  await record(project);
  const start = stateOf(project);
  await project.tb("accept");
  const accepted = project.read("a.js");
  project.write({ "a.js": `${accepted}// mine\n` });

  const { code, output } = await project.tb("undo");
  assert.equal(code, 1);
  assert.match(output, /refused a\.js: it was edited since\nTook back part of `tb accept`: 2 files and 2 patches/);
  assert.equal(project.read("a.js"), `${accepted}// mine\n`);
  assert.equal((await project.pending()).length, 2);

  project.write({ "a.js": accepted });
  assert.equal((await project.tb("undo")).code, 0);
  assert.deepEqual(stateOf(project), start);
});

test("a patch from a later run is kept", async () => {
  await using project = await tempProject({ "a.js": script('assertSnapshot(process.env.VALUE, "v");') });
  await record(project, { VALUE: "1" });
  await project.tb("accept");
  await record(project, { VALUE: "2" });
  const { code, output } = await project.tb("undo");
  assert.deepEqual([code, project.changes()], [0, ""]);
  assert.match(output, /Kept 1 newer patch/);
  assert.equal((await project.pending())[0].new, "2");
});

test("it reaches a package's command from the root, and a moved pending folder", async () => {
  await using project = await tempProject({ "app/package.json": "{}", "app/a.js": calls });
  const env = { TB_PENDING_DIR: project.path("patches") };
  await record(project, env, "app/a.js");
  const start = stateOf(project);
  for (const cwd of ["app", "."]) {
    await project.run(process.execPath, [project.bin, "accept"], { env, cwd: "app" });
    assert.notDeepEqual(stateOf(project), start);
    assert.equal((await project.run(process.execPath, [project.bin, "undo"], { env, cwd })).code, 0);
    assert.deepEqual(stateOf(project), start);
  }
});

test("a command that was killed half-way is taken back", NEEDS_POSIX, async () => {
  for (const nth of [1, 3]) {
    const kill = `const fs = require("fs"), rename = fs.renameSync; let n = 0;
      fs.renameSync = (...paths) => (++n === ${nth} ? process.kill(process.pid, "SIGKILL") : rename(...paths));`;
    await using project = await tempProject({ "a.js": calls, "kill.js": kill });
    await record(project);
    const start = stateOf(project);
    assert.equal((await project.run(process.execPath, ["-r", "./kill.js", project.bin, "accept"])).code, null);
    assert.equal((await project.tb("undo")).code, 0);
    assert.deepEqual(stateOf(project), start);
  }
});

test("a damaged journal never writes damaged bytes, and is not passed over in silence", async () => {
  await using project = await tempProject({ "a.js": calls });
  await record(project);
  await project.tb("reject", "sum");
  await project.tb("accept");
  const accepted = project.read("a.js");
  const journal = journals(project).sort()[1];
  const text = fs.readFileSync(journal, "utf8");

  fs.writeFileSync(journal, text.replace(/("file":"a\.js".*?"before":")..../, "$1AAAA") + '\n{"file":"cut');
  const partly = await project.tb("undo");
  assert.match(partly.stderr, /has 2 cut-off or damaged lines/);
  assert.deepEqual([partly.code, project.read("a.js"), project.exists("deep")], [1, accepted, false]);

  for (const [content, reason] of [
    ["garbage", /it is damaged/],
    ['{"version":2}', /it has version 2/],
  ]) {
    fs.writeFileSync(journal, content);
    const { code, stderr } = await project.tb("undo");
    assert.equal(code, 1);
    assert.match(stderr, reason);
  }
  assert.equal((await project.tb("undo", "--forget")).code, 0);
  assert.match((await project.tb("undo")).stdout, /Took back `tb reject`: 1 patch/);
});

test("a journal from another checkout is skipped, and none writes outside the project", NEEDS_LINKS, async () => {
  await using project = await tempProject({ "a.js": calls });
  await using other = await tempProject({ "keep.txt": "kept" });
  await record(project);
  await project.tb("reject");
  fs.cpSync(project.path(".pending"), other.path(".pending"), { recursive: true });
  assert.match((await other.tb("undo")).output, /Nothing to undo.*belongs to another checkout/s);

  fs.symlinkSync(other.root, project.path("out"));
  const [journal] = journals(project);
  const holding = (text) => ({ before: btoa(text), was: hash(Buffer.from(text)), after: null });
  const entries = [
    ...[other.path("new.txt"), "out/new.txt", "out/.pending/x.patch", "node_modules/x.js", ".git/hooks/x"].map(
      (file) => ({ file, group: file, ...holding("x") }),
    ),
    { file: "out/keep.txt", group: "keep", before: null, was: null, after: hash(Buffer.from("kept")) },
    { file: "link", group: "pair", link: true, ...holding(other.root) },
    { file: "link/new.txt", group: "pair", ...holding("x") },
  ];
  const head = fs.readFileSync(journal, "utf8").split("\n")[0];
  fs.writeFileSync(journal, [head, ...entries.map((entry) => JSON.stringify({ step: 0, ...entry }))].join("\n"));
  const before = stateOf(other);
  const { code, stdout } = await project.tb("undo");
  assert.deepEqual([code, stdout.match(/^refused .*: it lies/gm)?.length], [1, 7]);
  assert.deepEqual(stateOf(other), before);
  assert.ok(!project.exists("node_modules/x.js") && !project.exists(".git"));
});

test("any series of writes and removals is taken back exactly", NEEDS_LINKS, async () => {
  await using project = await tempProject({ "a.txt": "a", "dir/b.txt": "b", "dir/secret": "c" });
  fs.chmodSync(project.path("dir/secret"), 0o600);
  fs.symlinkSync("a.txt", project.path("link"));
  fs.symlinkSync("made.txt", project.path("dangling"));
  const start = stateOf(project);
  const file = fc.constantFrom("a.txt", "dir/b.txt", "dir/secret", "link", "dangling", "x/y/1", "x/y/2", "x/3");
  const change = fc.tuple(file, fc.option(fc.uint8Array({ maxLength: 2 }), { freq: 3 }), fc.constantFrom("g", "h", ""));
  const property = fc.property(fc.array(change, { maxLength: 8 }), (changes) => {
    const journal = new Journal(project.root, "test");
    for (const [name, bytes, group] of changes) {
      const [target, together] = [name, group || name].map((each) => join(project.root, each));
      if (bytes === null) journal.remove(target, together);
      else journal.write(target, bytes, { group: together });
    }
    undoLast(project.root);
    assert.deepEqual(stateOf(project), start);
  });
  fc.assert(property, { seed: 4, numRuns: 200 });
});

test("ten commands are kept", async () => {
  await using project = await tempProject();
  for (let n = 0; n < 12; n++) new Journal(project.root, "test").write(project.path("n"), Buffer.from(`${n}`));
  while (undoLast(project.root).command !== null);
  assert.equal(project.read("n"), "1");
});
