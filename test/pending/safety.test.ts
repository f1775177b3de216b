import assert from "node:assert/strict";
import * as fs from "node:fs";
import { test } from "node:test";
import { withLocks } from "../../src/pending/lock";
import { acceptAll, batchProject, runBatch, spelled } from "../inline/batch";
import { NEEDS_LINKS } from "../project/needs";
import { tempProject } from "../project/temp-project";
import { runWith, WRITES } from "./faults";

const source = (literal = "") =>
  spelled(
    `const tb = require("test-better");\ntb.inline(1${literal});\ntb.assertSnapshot(2, "n");\ntb.assertFileSnapshot("3", "p.txt");\n`,
  );

async function recorded(files = {}) {
  const project = await tempProject({ "a.js": source(), "p.txt": "old", ...files });
  await project.node("a.js", { UPDATE_SNAPSHOTS: "pending" });
  return project;
}

test("accept keeps modes, owners and symbolic links", NEEDS_LINKS, async () => {
  await using project = await recorded({ "real/p.txt": "old" });
  const isRoot = process.getuid?.() === 0;
  fs.renameSync(project.path("a.js"), project.path("real/a.js"));
  fs.rmSync(project.path("p.txt"));
  for (const file of ["a.js", "p.txt"]) fs.symlinkSync(`real/${file}`, project.path(file));
  fs.symlinkSync("real/not-yet", project.path("__snapshots__"));
  if (isRoot) fs.chownSync(project.path("real/a.js"), 1234, 2345);
  fs.chmodSync(project.path("real/a.js"), 0o777);
  fs.chmodSync(project.path("real/p.txt"), 0o600);
  const facts = () =>
    ["a.js", "p.txt"].map((file) => fs.statSync(project.path(file))).map(({ mode, uid, gid }) => [mode, uid, gid]);
  const before = facts();
  assert.equal((await acceptAll(project, "a.js")).code, 0);
  assert.deepEqual(facts(), before);
  for (const link of ["a.js", "p.txt", "__snapshots__"]) assert.ok(fs.lstatSync(project.path(link)).isSymbolicLink());
  assert.deepEqual([project.read("real/a.js"), project.read("real/p.txt")], [source(", `1`"), "3"]);
  assert.ok(project.exists("real/not-yet/a__n.snap.txt"));
});

test("no link leads a write outside the project or into node_modules", NEEDS_LINKS, async () => {
  await using project = await recorded({ "node_modules/dep/p.txt": "old" });
  await using outside = await tempProject({ "a.js": source() });
  for (const file of ["a.js", "p.txt"]) fs.rmSync(project.path(file));
  fs.symlinkSync(outside.path("a.js"), project.path("a.js"));
  fs.symlinkSync(outside.path("new"), project.path("__snapshots__"));
  fs.symlinkSync("node_modules/dep/p.txt", project.path("p.txt"));
  const { code, outcomes } = await acceptAll(project);
  assert.deepEqual(
    outcomes.map(({ reason }) => reason),
    [
      "a.js: it lies outside the project",
      "__snapshots__/a__n.snap.txt: it lies outside the project",
      "p.txt: it lies in node_modules",
    ],
  );
  assert.deepEqual([code, outside.changes(), project.read("node_modules/dep/p.txt")], [1, "", "old"]);
});

test("a file that changed since its patch was made is refused", async () => {
  const names = ["changed", "created", "deleted", "orphan"];
  await using project = await batchProject({
    ...Object.fromEntries(names.map((name) => [`${name}.js`, `assertFileSnapshot("new", "${name}.txt");`])),
    "changed.txt": "old",
    "deleted.txt": "old",
  });
  await runBatch(
    project,
    names.map((name) => `${name}.js`),
    "pending",
  );
  project.write({ "changed.txt": "mine", "created.txt": "mine" });
  for (const file of ["deleted.txt", "orphan.js"]) fs.rmSync(project.path(file));
  project.mark();
  assert.deepEqual(
    (await acceptAll(project)).outcomes.map(({ reason }) => reason),
    [
      ...names
        .slice(0, 3)
        .map((event) => `${event}.txt: it was ${event} since the patch was made: run the tests again`),
      "orphan.txt: its test file orphan.js no longer exists: reject the patch",
    ],
  );
  assert.deepEqual([project.changes(), (await project.pending()).length], ["", 4]);
});

test("a full disk or a denied write is named, and the patch stays", async () => {
  await using project = await recorded();
  const faults = [
    [
      { what: "ENOSPC", only: "^writeSync .*tmp$" },
      /a\.js: the disk is full.*snap\.txt: the disk is full.*p\.txt: the disk is full/s,
    ],
    [{ what: "EACCES", only: "^renameSync" }, /a\.js: permission denied.*Accepted 0 patches; 3 refused and kept/s],
    [{ what: "ENOSPC", only: "^writeSync .*jsonl$" }, /the disk is full/],
    [{ what: "EROFS", only: WRITES }, /cannot write in \.pending: the file system is read-only.*Nothing was changed/],
  ] as const;
  for (const [fault, message] of faults) {
    const { code, output } = await runWith(project, fault, ["tb", "accept"]);
    assert.match(output, message);
    assert.deepEqual([code, project.changes()], [1, ""]);
  }
  const readOnly = await runWith(project, { what: "EACCES", only: "^accessSync .*a\\.js" }, [
    "tb",
    "accept",
    "--dry-run",
  ]);
  assert.match(readOnly.output, /a\.js: permission denied.*Would accept 2 patches; 1 refused/s);

  // A file system such as FAT has no owners or modes, and some cannot flush.
  const plain = await runWith(project, { what: "ENOTSUP", only: "^(fch|fsync)" }, ["tb", "accept"]);
  assert.match(plain.output, /Accepted 3 patches\./);
});

test("a save by an editor while accept is at work is not lost", async () => {
  await using project = await recorded();
  const code = 'fs.appendFileSync("a.js", "// saved\\n")';
  const first = await runWith(project, { what: "run", code, only: "^closeSync .*a\\.js$", at: 1 }, ["tb", "accept"]);
  assert.match(first.output, /a\.js: it was saved just now: accept again/);
  assert.equal((await project.tb("accept")).code, 0);
  assert.equal(project.read("a.js"), `${source(", `1`")}// saved\n`);
});

test("a checkout that cannot be written fails in every mode, with the diff and the reason", async () => {
  const calls = ['inline("new", "old")', 'assertSnapshot("new", "n")', 'assertFileSnapshot("new", "p.txt")'];
  await using project = await batchProject({
    "a.js": spelled(calls.map((call) => `test("t", () => { ${call}; });\n`).join("")),
  });
  for (const mode of ["new", "pending", "always"]) {
    const { stdout } = await runWith(project, { what: "EROFS", only: WRITES }, ["driver.cjs", "a.js"], {
      UPDATE_SNAPSHOTS: mode,
    });
    const messages = JSON.parse(stdout)["a.js"];
    const places = mode === "always" ? [".pending", "__snapshots__/a__n.snap.txt", "p.txt"] : Array(3).fill(".pending");
    for (const [index, place] of places.entries()) {
      assert.match(messages[index], /\+ new\n/);
      assert.ok(
        messages[index].endsWith(`no patch was saved: cannot write ${place}: the file system is read-only (EROFS)`),
        messages[index],
      );
    }
  }
});

test("the lock of a killed tb holds nothing, even where its process id is in use again", async () => {
  await using project = await recorded();
  await runWith(project, { what: "kill", only: "^renameSync" }, ["tb", "accept"]);
  const ticket = fs.readdirSync(project.path(".pending")).find((name) => name.startsWith(".lock-"));
  if (process.platform === "linux") project.write({ [`.pending/${ticket.replace(/\d+$/, String(process.pid))}`]: "" });
  assert.equal((await project.tb("accept")).code, 0);
  assert.deepEqual(project.files(), ["__snapshots__/a__n.snap.txt", "a.js", "p.txt", "package.json"]);
  assert.deepEqual(fs.readdirSync(project.path(".pending")), [".gitignore", ".undo"]);
});

test("accept waits while another process holds the lock", async () => {
  await using project = await recorded();
  const pending = project.path(".pending");
  const ticket = withLocks([pending], () => fs.readdirSync(pending).find((name) => name.startsWith(".lock-")));
  project.write({ [`.pending/${ticket}`]: "" });
  // This process keeps the lock until tb asks for it the third time.
  const code = `console.log(fs.readFileSync("a.js", "utf8")); fs.unlinkSync(".pending/${ticket}")`;
  const { stdout } = await runWith(project, { what: "run", code, only: "^openSync .*\\.lock-", at: 3 }, [
    "tb",
    "accept",
  ]);
  assert.ok(stdout.startsWith(source("")), stdout);
  assert.equal(project.read("a.js"), source(", `1`"));
});
