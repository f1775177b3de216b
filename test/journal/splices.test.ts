import assert from "node:assert/strict";
import * as fs from "node:fs";
import { test } from "node:test";
import fc from "fast-check";
import { Journal } from "../../src/journal/journal";
import { splicesBetween, unspliced } from "../../src/journal/splices";
import { undoLast, undoStep } from "../../src/journal/undo";
import { Scene } from "../targets/scene";

const LINES = Array.from({ length: 2000 }, (_, n) => `line ${n}`);
const TEXT = LINES.join("\n");

test("the old bytes come back from any edits to a large file", () => {
  const position = fc.oneof(fc.constantFrom(0, 1, -1, -2, -10, 1e6), fc.nat(TEXT.length));
  const edit = fc.tuple(position, fc.nat(30), fc.string({ unit: fc.constantFrom("\n", "\r", "é", "x", "\0") }));
  const edited = (edits: Array<[number, number, string]>) =>
    Buffer.from(edits.reduce((text, [at, cut, part]) => text.slice(0, at) + part + text.slice(at).slice(cut), TEXT));
  const property = fc.property(fc.array(edit, { maxLength: 2 }), fc.array(edit, { maxLength: 5 }), (first, second) => {
    const [old, next] = [edited(first), edited(second)];
    const { splices, removed } = splicesBetween(old, next);
    assert.ok(unspliced(next, splices, removed).equals(old));
  });
  fc.assert(property, { seed: 21, numRuns: 400 });
});

/** Changes the first and the last part of a file, twenty times. */
function editedTwentyTimes() {
  const scene = new Scene({ "big.txt": TEXT });
  const journal = new Journal(scene.root, "review");
  const [lines, versions] = [[...LINES], [TEXT]];
  for (; journal.step < 20; journal.step++) {
    lines[journal.step] = lines[lines.length - 1 - journal.step] = "changed";
    versions.push(lines.join("\n"));
    journal.write(scene.path("big.txt"), Buffer.from(lines.join("\n")));
  }
  return Object.assign(scene, { journal, versions });
}

test("the notes grow with what changed, and are undone by the step or whole", () => {
  using scene = editedTwentyTimes();
  assert.ok(fs.statSync(scene.journal.file).size < TEXT.length / 2);
  undoStep(scene.journal, 19, []);
  assert.equal(scene.read("big.txt"), scene.versions[19]);
  undoLast(scene.root);
  assert.equal(scene.read("big.txt"), TEXT);
});

test("a write that was noted but never made is passed over", () => {
  using scene = editedTwentyTimes();
  scene.write({ "big.txt": scene.versions[19] });
  undoLast(scene.root);
  assert.equal(scene.read("big.txt"), TEXT);
});

test("splices are never applied to an edited file, and damaged ones write nothing", () => {
  const damages = [
    [/"splices":\[\[\d+/, '"splices":[[1', "its notes are damaged"],
    [/"splices":\[/, '"splices":[7,', undefined],
    [/"before":"..../, '"before":"AAAA', undefined],
  ] as const;
  for (const [pattern, replacement, reason] of damages) {
    using scene = new Scene({ "big.txt": TEXT });
    const [journal, next] = [new Journal(scene.root, "accept"), TEXT.replace("line 700", "a change")];
    journal.write(scene.path("big.txt"), Buffer.from(next));
    fs.writeFileSync(journal.file, fs.readFileSync(journal.file, "utf8").replace(pattern, replacement));
    const { files, damaged } = undoLast(scene.root);
    assert.deepEqual([files[0]?.reason, damaged, scene.read("big.txt")], [reason, reason === undefined, next]);
  }
  using scene = editedTwentyTimes();
  scene.write({ "big.txt": `mine\n${scene.versions[20]}` });
  assert.equal(undoLast(scene.root).files[0].reason, "it was edited since");
});
