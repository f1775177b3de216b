// What every kind of place promises.
import assert from "node:assert/strict";
import * as fs from "node:fs";
import { describe, test } from "node:test";
import { Journal } from "../../src/journal/journal";
import { undoLast } from "../../src/journal/undo";
import { rejectPatches } from "../../src/targets/apply";
import { listPatches } from "../../src/targets/list";
import { filesChangedBy, isCallGone, statesOf, targetOf } from "../../src/targets/target-of";
import { writeAtOnce } from "../../src/targets/write-at-once";
import { EXAMPLES, type Example } from "./kinds";
import { type Files, Scene } from "./scene";

const existing = (files: Files) => Object.fromEntries(Object.entries(files).filter(([, text]) => text !== null));

function recorded(example: Example) {
  const scene = new Scene(example.before);
  const [stored, start] = [scene.save(example.patch(scene)), scene.files()];
  const isWaiting = () => fs.existsSync(stored.file);
  return Object.assign(scene, { stored, start, isWaiting, end: existing({ ...start, ...example.after }) });
}

/** A journal whose process dies just before its nth change. */
function dyingJournal(root: string, nth: number) {
  const journal = new Journal(root, "accept");
  let count = 0;
  for (const method of ["write", "removeAll"]) {
    const real = journal[method].bind(journal);
    journal[method] = (...args) => (++count === nth ? assert.fail(new Error("killed")) : real(...args));
  }
  return journal;
}

function contract(kind: string, example: Example) {
  const changed = Object.keys(example.after);
  const editsSource = changed.includes("a.js");

  test("is listed as it was saved, and describes itself", () => {
    using scene = recorded(example);
    const { patches, skipped } = listPatches(scene.root);
    assert.deepEqual([patches.length, skipped], [1, []]);
    const { recorded: _, ...patch } = patches[0].patch;
    assert.deepEqual(JSON.parse(JSON.stringify(patch)), JSON.parse(JSON.stringify(example.patch(scene))));
    assert.deepEqual([patch.kind, JSON.parse(String(scene.stored.bytes)).version], [kind, example.version]);

    const { storage, test, from, effects, json, shownOld } = targetOf(scene.stored);
    const shown = { storage, test, effects, shownOld, json: json?.((file) => scene.shown(file)) };
    assert.deepEqual(
      JSON.parse(JSON.stringify({ ...shown, from: from && scene.shown(`${from.file} ${from.name}`) })),
      example.shown,
    );
    assert.deepEqual(
      filesChangedBy(scene.stored),
      changed.map((file) => scene.path(file)),
    );
  });

  test("applies, and applies twice without a second change", () => {
    using scene = recorded(example);
    assert.deepEqual(statesOf([scene.stored]), ["open"]);
    assert.equal(scene.accept(scene.stored, { dryRun: true }), "accepted");
    assert.deepEqual([scene.files(), fs.readdirSync(scene.path(".pending")).length], [scene.start, 2]);

    assert.equal(scene.accept(scene.stored), "accepted");
    assert.deepEqual([scene.files(), scene.isWaiting(), statesOf([scene.stored])], [scene.end, false, ["applied"]]);
    assert.equal(scene.accept(scene.stored), "gone");
    assert.equal(scene.accept(scene.save(scene.stored.patch)), "accepted");
    assert.deepEqual([scene.files(), scene.isWaiting()], [scene.end, false]);
    assert.deepEqual(
      undoLast(scene.root).files.map((file) => file.kind),
      ["patch"],
    );
  });

  test("is stale once its place has changed, and then writes nothing", () => {
    for (const [edit, reason] of example.stale) {
      using scene = recorded(example);
      scene.write(edit);
      const files = scene.files();
      assert.match(scene.accept(scene.stored), reason);
      if (!editsSource) assert.throws(() => writeAtOnce(scene.stored), /: cannot write /);
      assert.deepEqual([scene.files(), scene.isWaiting(), statesOf([scene.stored])], [files, true, ["stale"]]);
    }
  });

  test("finds its call, and applies, after the test file was edited elsewhere", () => {
    using scene = recorded(example);
    const more = "other();\n\n";
    scene.write({ "a.js": more + scene.start["a.js"] });
    const [source, call] = [scene.source(), targetOf(scene.stored).findCall(scene.source())];
    assert.equal(call && source.lineAt(call.nameStart), example.hasNoCall ? undefined : 4);
    assert.equal(isCallGone(scene.stored), false);
    assert.equal(scene.accept(scene.stored), "accepted");
    assert.deepEqual(scene.files(), { ...scene.end, "a.js": more + scene.end["a.js"] });
  });

  test("is refused once its test is gone, whatever the files' times say", () => {
    for (const text of example.hasNoCall ? [null] : [null, 'test("also t", () => { other(); });']) {
      using scene = recorded(example);
      scene.write({ "a.js": text });
      fs.utimesSync(scene.stored.file, 4e9, 4e9);
      const files = scene.files();
      assert.equal(isCallGone(scene.stored), true);
      assert.match(scene.accept(scene.stored), text ? /removed.* since the run/ : /no longer exists: reject the patch/);
      assert.deepEqual(scene.files(), files);
    }
  });

  test("is refused as a conflict, or once a run has replaced it", () => {
    using scene = recorded(example);
    const conflict = scene.save({ ...scene.stored.patch, conflict: { value: "", at: "b.js:1" } });
    assert.match(scene.accept(conflict), /^it was also given another value in the same run, at b\.js:1/);
    assert.match(scene.accept(scene.stored), /^a test run has replaced it/);
    assert.deepEqual([scene.files(), scene.isWaiting()], [scene.start, true]);
  });

  test("is set aside if its target was edited", () => {
    for (const target of ["src/new.js", "src/new.snap", "other__n.snap.txt"]) {
      using scene = recorded(example);
      const text = JSON.stringify({ ...scene.stored.patch, version: 3, target });
      fs.writeFileSync(scene.stored.file, text);
      const { patches, skipped } = listPatches(scene.root);
      assert.deepEqual([patches, skipped.length], [[], 1]);
      assert.ok(
        skipped[0].reason.includes(target) && skipped[0].reason.endsWith(": delete the patch"),
        skipped[0].reason,
      );
    }
  });

  test("killed half-way, is finished by accept or taken back by undo", () => {
    for (let nth = 1; nth <= changed.length + 1; nth++) {
      for (const next of ["accept", "undo"]) {
        using scene = recorded(example);
        assert.throws(() => scene.accept(scene.stored, { journal: dyingJournal(scene.root, nth) }), /killed/);
        const written = Object.fromEntries(Object.entries(example.after).slice(0, nth - 1));
        assert.deepEqual([scene.files(), scene.isWaiting()], [existing({ ...scene.start, ...written }), true]);
        if (next === "accept") assert.equal(scene.accept(scene.stored), "accepted");
        else undoLast(scene.root);
        assert.deepEqual(scene.files(), next === "accept" ? scene.end : scene.start);
      }
    }
  });

  test("is undone whole, or not at all if one of its files was edited since", () => {
    for (const file of changed) {
      using scene = recorded(example);
      scene.accept(scene.stored);
      scene.write({ [file]: "mine" });
      undoLast(scene.root);
      assert.deepEqual([scene.files(), scene.isWaiting()], [{ ...scene.end, [file]: "mine" }, false]);
      scene.write({ [file]: example.after[file] });
      undoLast(scene.root);
      assert.deepEqual([scene.files(), scene.accept(scene.stored)], [scene.start, "accepted"]);
    }
  });

  test("is rejected without a write, and comes back whatever has become of its files", () => {
    using scene = recorded(example);
    const [{ status }] = rejectPatches([scene.stored], { journal: new Journal(scene.root, "reject") });
    assert.deepEqual([status, scene.files(), scene.isWaiting()], ["rejected", scene.start, false]);
    scene.write({ [changed[0]]: "mine" });
    undoLast(scene.root);
    assert.equal(listPatches(scene.root).patches[0].patch.new, scene.stored.patch.new);
  });

  test("is written by a test run itself, unless that would edit source", () => {
    using scene = recorded(example);
    for (const _time of [1, 2]) {
      assert.equal(writeAtOnce(scene.stored), !editsSource);
      assert.deepEqual(scene.files(), editsSource ? scene.start : scene.end);
    }
  });
}

for (const [kind, examples] of Object.entries(EXAMPLES)) {
  for (const [title, example] of Object.entries(examples)) describe(title, () => contract(kind, example));
}
