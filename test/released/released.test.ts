// Each folder here is a project exactly as a release left it. Nothing in them may be recorded again or reformatted.

import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { tempProject } from "../project/temp-project";
import { stateOf } from "../tools/review/recorded";

async function releasedProject(folder = "version-1") {
  const project = await tempProject();
  cpSync(join(__dirname, folder), project.root, { recursive: true });
  project.link("jsdom", "react");
  // Undo notes hold for one checkout alone, which they know by a hash of its path.
  const notes = `.pending/.undo/${readdirSync(project.path(".pending/.undo"))[0]}`;
  const mark = createHash("sha256").update(project.root, "utf16le").digest("hex").slice(0, 16);
  project.edit(notes, '"checkout":[', `"checkout":["${mark}",`);
  project.mark();
  return project;
}

async function exitCodes(project, ...scripts) {
  const results = await Promise.all(scripts.map((script) => project.node(script, { CI: "true" })));
  return results.map(({ code }) => code);
}

test("released snapshot files and literals pass unchanged", async () => {
  await using project = await releasedProject();
  for (const script of ["values.cjs", "literals.cjs", "accepted.cjs"]) {
    const { code, output } = await project.node(script);
    assert.equal(code, 0, output);
  }
  assert.equal(project.changes(), "");
  assert.equal((await project.pending()).length, 5);
});

test("released patches are accepted, and that can be undone", async () => {
  await using project = await releasedProject();
  assert.deepEqual(await exitCodes(project, "waiting.cjs"), [1]);
  const { code, output } = await project.tb("accept");
  assert.equal(code, 0, output);
  assert.deepEqual(await project.pending(), []);
  assert.deepEqual(await exitCodes(project, "waiting.cjs"), [0]);
  assert.ok(project.read("waiting.cjs").includes('"kg" }, `\n  count: 2\n  unit: kg\n`);'));
  assert.deepEqual([...project.bytes("plain/new.bin")], [0, 254]);

  assert.equal((await project.tb("undo")).code, 0);
  assert.equal(project.changes(), "");
  assert.equal((await project.pending()).length, 5);
});

test("released undo notes restore the files and patches of their command", async () => {
  await using project = await releasedProject();
  const { code, output } = await project.tb("undo");
  assert.equal(code, 0, output);
  assert.ok(project.read("accepted.cjs").includes("seats: 2 }, `plan: free`);"));
  assert.ok(!project.exists("__snapshots__/accepted__plan.snap.txt"));
  assert.deepEqual(await exitCodes(project, "accepted.cjs"), [1]);

  assert.equal((await project.tb("accept", "accepted.cjs")).code, 0);
  assert.equal(project.changes(), "");
});

// version-2/ has the same tests twice. The patches of accepted/ are in its undo notes, and those of waiting/ wait.
const VERSION_2_PATCHES = [
  "conflict.cjs file conflict either",
  "jest.test.cjs file changed an entry 1",
  "jest.test.cjs inline changed null",
  "jest.test.cjs file new a new entry 1",
  "moved.cjs file changed waiting-move",
  "nameless.cjs file new snapshot",
  "own.cjs file changed plan",
  "own.cjs file changed plan.txt",
  "own.cjs file changed plan.bin",
  "own.cjs inline changed null",
  "vitest.test.mjs file changed an entry 1",
  "vitest.test.mjs inline changed null",
  "vitest.test.mjs file changed page.html",
  "vitest.test.mjs file new a new entry 1",
];

/** The files of one of the two folders, under names that leave the folder out. */
function filesOf(project, folder: string) {
  const files = project.files(project.path(folder)).filter((file) => !file.includes("conflict"));
  const neutral = (text: string) => text.replaceAll(folder, "[folder]");
  return Object.fromEntries(files.map((file) => [neutral(file), neutral(project.read(file))]));
}

test("every kind of patch of version 2 is listed, accepted as that release accepted it, and undone", async () => {
  await using project = await releasedProject("version-2");
  const start = stateOf(project);
  const listed = await project.pending();
  assert.deepEqual(
    listed.map(({ source, kind, status, name }) => `${source.replace("waiting/", "")} ${kind} ${status} ${name}`),
    VERSION_2_PATCHES,
  );
  assert.equal(listed[4].movedFrom, "waiting/__snapshots__/before__waiting-move.snap.txt");

  const { code, output } = await project.tb("accept");
  assert.match(output, /refused waiting\/conflict\.cjs:3.*Accepted 13 patches; 1 refused/s);
  assert.equal(code, 1);
  assert.deepEqual(filesOf(project, "waiting"), filesOf(project, "accepted"));
  assert.deepEqual(await exitCodes(project, "waiting/own.cjs", "waiting/moved.cjs", "waiting/nameless.cjs"), [0, 0, 0]);

  assert.equal((await project.tb("undo")).code, 0);
  assert.deepEqual(stateOf(project), start);
});

test("the undo notes of version 2's release restore every kind of file and patch", async () => {
  await using project = await releasedProject("version-2");
  const { code, output } = await project.tb("undo");
  assert.equal(code, 0, output);
  assert.deepEqual(filesOf(project, "accepted"), filesOf(project, "waiting"));
  assert.equal((await project.pending()).length, 2 * VERSION_2_PATCHES.length - 1);
  assert.equal((await project.tb("accept", "accepted")).code, 0);
  assert.equal(project.changes(), "");
});
