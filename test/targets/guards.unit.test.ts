// The rules that concern one kind of place, or several patches at once.
import assert from "node:assert/strict";
import * as fs from "node:fs";
import { describe, test } from "node:test";
import { fileSuffixes } from "../../src/formats/file-name";
import { Journal } from "../../src/journal/journal";
import { undoLast } from "../../src/journal/undo";
import { digestOf, patchBytes } from "../../src/pending/patch-bytes";
import { branchWarning } from "../../src/pending/recorded";
import { removePatch, replacePatch } from "../../src/snapshot/run/settle";
import { acceptPatches, rejectPatches } from "../../src/targets/apply";
import { baselinePatch } from "../../src/targets/baseline";
import { entryWrite } from "../../src/targets/entry-writes";
import { fileWrite, wholeFileWrite } from "../../src/targets/file-writes";
import { listPatches } from "../../src/targets/list";
import { callOrSuccessor } from "../../src/targets/literal";
import { runnerFilePatch } from "../../src/targets/plain-file";
import { runnerLiteralPatch } from "../../src/targets/runner-literal";
import { snapFilePatch } from "../../src/targets/snap-file-repair";
import { isCallGone, statesOf, targetOf } from "../../src/targets/target-of";
import { type Plan, writeAll } from "../../src/targets/write";
import { NEEDS_LINKS } from "../project/needs";
import { DIALECT, EXACT, entry, HEADER, inTest, Scene, snap, snapshotFile } from "./scene";

const MATCHED = inTest("expect(value).toMatchSnapshot()");
const bytes = (text: string | null) => (text === null ? null : Buffer.from(text));

function carryOut(scene: Scene, ...plans: Plan[]) {
  const outcomes = writeAll(plans, { journal: new Journal(scene.root, "review") });
  return outcomes.map(({ state, reason }) => scene.shown(reason ?? state));
}

describe("writes with no patch", () => {
  const swap = (scene: Scene, file: string, old: string | null, next: string | null) =>
    fileWrite(scene.path(file), bytes(old), bytes(next));

  test("make, change and remove files where there is no package.json, and only as they were read", () => {
    using scene = new Scene({ "package.json": null, changed: "a", removed: "a", done: "b", edited: "mine" });
    const start = scene.files();
    const plans = [
      [swap(scene, "made", null, "b")],
      [swap(scene, "changed", "a", "b"), swap(scene, "removed", "a", null)],
      [swap(scene, "done", "a", "b")],
      [swap(scene, "never", null, "b"), swap(scene, "edited", "a", null)],
      [swap(scene, "missing", "a", "b")],
    ];
    const refusals = ["edited", "missing"].map((file) => `${file}: it has changed since it was read: look at it again`);
    assert.deepEqual(carryOut(scene, ...plans), ["open", "open", "applied", ...refusals]);
    assert.deepEqual(scene.files(), { made: "b", changed: "b", done: "b", edited: "mine" });

    scene.write({ changed: "mine" });
    undoLast(scene.root);
    assert.deepEqual(scene.files(), { changed: "mine", done: "b", edited: "mine" });
    scene.write({ changed: "b" });
    undoLast(scene.root);
    assert.deepEqual(scene.files(), start);
  });

  test("set and remove entries in one write, keep the header, and remove a file with its last entry", () => {
    using scene = new Scene({ a: snap(entry("a", "1"), entry("b", "2"), entry("c", "3")), b: snap(entry("a", "1")) });
    const dialect = { ...DIALECT, header: "// Jest Snapshot v1, another", semicolon: false };
    const change = (file: string, key: string, old: string | null, text: string | null) => [
      entryWrite(scene.path(file), { key, old, new: text, dialect: text === null ? undefined : dialect }),
    ];
    const plans = [
      change("a", "a", "1", null),
      change("a", "c", "0", "4"),
      change("a", "d", null, "4"),
      change("b", "a", "1", null),
    ];
    assert.deepEqual(carryOut(scene, ...plans), [
      "open",
      "its entry has changed since it was read: look at it again",
      "open",
      "open",
    ]);
    assert.deepEqual(
      [scene.read("a"), scene.read("b")],
      [snap(entry("b", "2"), entry("c", "3"), "exports[`d`] = `4`\n"), null],
    );
  });

  test("do not overwrite a save that comes while they are planned", () => {
    for (const before of ["old", null]) {
      for (const saved of ["mine", null].filter((text) => text !== before)) {
        using scene = new Scene({ a: before });
        const write = wholeFileWrite(scene.path("a"), () => {
          scene.write({ a: saved });
          return bytes("new");
        });
        assert.deepEqual(
          [carryOut(scene, [write]), scene.read("a")],
          [["a: it was saved just now: accept again"], saved],
        );
      }
    }
  });

  test("stay inside the project, also through a link", NEEDS_LINKS, () => {
    using scene = new Scene({});
    using outside = new Scene({});
    fs.symlinkSync(outside.root, scene.path("link"));
    const reasons = carryOut(scene, [swap(scene, "link/a", null, "a")], [swap(scene, "node_modules/a", null, "a")]);
    assert.deepEqual(reasons, ["link/a: it lies outside the project", "node_modules/a: it lies in node_modules"]);
    assert.equal(outside.read("a"), null);
    assert.throws(() => scene.entryPatch("t 1", null, "a", { file: "link/a.snap" }), /outside the project/);
  });

  test("do not remove the old file if the new one could not be written", () => {
    using scene = new Scene({ old: "a" });
    const journal = new Journal(scene.root, "review");
    journal.write = () => assert.fail(Object.assign(new Error(), { code: "ENOSPC" }));
    const [{ reason }] = writeAll([[swap(scene, "new", null, "a"), swap(scene, "old", "a", null)]], { journal });
    assert.deepEqual([scene.shown(reason), scene.read("old")], ["new: the disk is full (ENOSPC)", "a"]);
  });

  test("do not hide a bug as a refusal", () => {
    using scene = new Scene({});
    const write = wholeFileWrite(scene.path("a"), () => assert.fail(new TypeError("a bug")));
    assert.throws(() => carryOut(scene, [write]), TypeError);
  });
});

describe("several patches", () => {
  test("that give one place different values are both refused, and equal ones both accepted", () => {
    using scene = new Scene({
      "a.js": inTest("assertInlineSnapshot(1)", "assertInlineSnapshot(2)", 'assertSnapshot(3, "n")'),
    });
    const twice = (patch, text: string) => [scene.save(patch), scene.save({ ...patch, id: `${patch.id}2`, new: text })];
    const rivals = [...twice(scene.literalPatch("a"), "b"), ...twice(scene.filePatch(null, "a"), "b")];
    const reasons = scene.accept([...rivals, ...twice(scene.literalPatch("c", 1), "c")]).split("\n");
    assert.deepEqual(reasons, [
      ...Array(4).fill("another patch gives it a different value: reject one of them"),
      "accepted",
      "accepted",
    ]);
    assert.equal(
      scene.read("a.js"),
      inTest("assertInlineSnapshot(1)", "assertInlineSnapshot(2, `c`)", 'assertSnapshot(3, "n")'),
    );
  });

  test("of every sort of literal, and names, go into one source file and are undone together", () => {
    const calls = [
      "x.toMatchInlineSnapshot(#)",
      "assertInlineSnapshot(1#)",
      "assertSnapshot(2#)",
      "assertSnapshot(3, #{})",
    ];
    const filled = (...texts: string[]) => inTest(...calls.map((call, index) => call.replace("#", texts[index] ?? "")));
    using scene = new Scene({ "a.js": filled() });
    const patches = [
      scene.namelessPatch("2", "two"),
      scene.namelessPatch("3", "three", 1),
      scene.literalPatch("1"),
      scene.runnerLiteralPatch(null, "0"),
    ];
    const progress = [];
    scene.accept(
      patches.map((patch) => scene.save(patch)),
      { onProgress: (...counts) => progress.push(counts) },
    );
    assert.deepEqual([scene.read("a.js"), progress], [filled("`0`", ", `1`", ', "two"', '"three", '), [[0, 4]]]);
    scene.write({ "a__three.snap.txt": "mine" });
    assert.ok(undoLast(scene.root).files.every(({ result }) => result === "refused"));
  });

  test("swap entries between two files", () => {
    using scene = new Scene({ "a.js": MATCHED, "a.snap": snap(entry("a", "1")), "b.snap": snap(entry("b", "2")) });
    const rename = (file: string, target: string, name: string, text: string) =>
      scene.save(scene.renamed(scene.entryPatch("t 1", null, text, { file }), { file: target, name, text }));
    assert.equal(
      scene.accept([rename("a.snap", "b.snap", "b", "2"), rename("b.snap", "a.snap", "a", "1")]),
      "accepted\naccepted",
    );
    assert.deepEqual([scene.read("a.snap"), scene.read("b.snap")], [snap(entry("t 1", "2")), snap(entry("t 1", "1"))]);
  });

  test("repair a file's header and change one of its entries", () => {
    using scene = new Scene({ "a.js": MATCHED, "a.js.snap": entry("t 1", "old") });
    const place = { file: scene.path("a.js.snap"), dialect: DIALECT };
    const patches = [
      snapFilePatch(scene.root, scene.difference(null, ""), place),
      scene.entryPatch("t 1", "old", "new"),
    ];
    assert.equal(scene.accept(patches.map((patch) => scene.save(patch))), "accepted\naccepted");
    assert.equal(scene.read("a.js.snap"), snap(entry("t 1", "new")));
  });

  test("wait for the lock, and say so if they cannot be read or removed", () => {
    using scene = new Scene({ "a.js": MATCHED });
    const stored = scene.save(scene.entryPatch("t 1", null, "a"));
    const full = Object.assign(new Error(), { code: "ENOSPC" });
    const journal = new Journal(scene.root, "accept");
    const isLocked = () => fs.readdirSync(scene.path(".pending")).some((name) => name.startsWith(".lock-"));
    acceptPatches([stored], { journal, dryRun: true, onProgress: () => assert.ok(!isLocked()) });
    journal.removeAll = () => assert.fail(full);
    const reason = scene.accept(stored, { journal, onProgress: () => assert.ok(isLocked()) });
    assert.match(reason, /^it is applied, but tb cannot remove .*\.patch: the disk is full/);
    const [rejected] = rejectPatches([stored], { journal });
    assert.deepEqual([rejected.status, rejected.reason.slice(0, 14)], ["refused", "cannot remove "]);
    fs.rmSync(stored.file);
    fs.mkdirSync(stored.file);
    assert.match(scene.accept(stored), /^\S+\.patch: (it is a folder|permission denied)/);
  });
});

describe("our files", () => {
  test("keep their line endings and byte-order mark, which are no change, but not a code page", () => {
    const converted = (text: string) => `\ufeff${snapshotFile(text).replaceAll("\n", "\r\n")}`;
    using scene = new Scene({ "a.js": inTest('assertSnapshot(1, "n")'), "a__n.snap.txt": snapshotFile("old") });
    const stored = scene.save(scene.filePatch("old", "é"));
    scene.write({ "a__n.snap.txt": converted("old") });
    scene.accept(stored);
    assert.equal(scene.read("a__n.snap.txt"), converted("é"));
    scene.write({ "a__n.snap.txt": Buffer.from(snapshotFile("ä"), "latin1") });
    scene.accept(scene.save(scene.filePatch("ä", "é")));
    assert.equal(scene.read("a__n.snap.txt"), snapshotFile("é"));
  });

  test("lose their call only if the source has changed and shows that", () => {
    const cases = [
      [true, "assertSnapshot(1, name)", true],
      [true, "assertSnapshot(1, `n`)", false],
      [true, "assertSnapshot(1, 'n')", false],
      [false, "assertSnapshot(1, name)", false],
      [false, 'assertSnapshot(1, "other")', true],
      [true, "does not (parse", false],
    ] as const;
    for (const [quoted, source, isGone] of cases) {
      using scene = new Scene({ "a.js": "helper(1, name)" });
      const stored = scene.save({ ...scene.filePatch(null, "a"), quoted });
      assert.equal(isCallGone(stored), false);
      scene.write({ "a.js": source });
      assert.equal(isCallGone(stored), isGone, source);
    }
  });

  test("find their call by its name, or else by its line", () => {
    using scene = new Scene({
      "a.js": inTest("assertSnapshot(1, a)", "f()", "assertSnapshot(2, b)", 'assertSnapshot(3, "n")'),
    });
    const lineOf = (name: string, line: number) => {
      const call = targetOf({ root: scene.root, patch: { ...scene.filePatch(null, "", name), line } }).findCall(
        scene.source(),
      );
      return call && scene.source().lineAt(call.nameStart);
    };
    assert.deepEqual([lineOf("n", 2), lineOf("n", 3), lineOf("other", 5), lineOf("other", 1)], [2, 5, 4, 2]);
  });

  test("of several cases write their template into the call once", () => {
    const template = "`row-${n}`";
    const other = "assertSnapshot(1, `other-${n}`);\n";
    const loop = (name: string) =>
      `${other}for (const n of rows) test(\`row \${n}\`, () => { assertSnapshot(n${name}); });`;
    using scene = new Scene({ "a.js": loop("") });
    const [first, second, third] = ["row-1", "row-2", "row-3"].map((name) =>
      scene.save({ ...scene.namelessPatch("a", name, 1), template }),
    );
    assert.deepEqual(
      [scene.accept([first, second]), scene.read("a.js")],
      ["accepted\naccepted", loop(`, ${template}`)],
    );
    scene.write({ "a.js": other });
    assert.match(scene.accept(third), /^its call was changed/);
    scene.write({ "a.js": loop(`, ${template}`) });
    assert.deepEqual([scene.accept(third), scene.read("a.js")], ["accepted", loop(`, ${template}`)]);
  });

  test("may have the file name of any release, and a plain file's path may have backslashes", () => {
    using scene = new Scene({});
    const flawOf = (patch) => targetOf({ root: scene.root, patch }).flaw;
    const name = "a long title ".repeat(10);
    const targets = fileSuffixes(name).map((suffix) => `a__${suffix}`);
    assert.deepEqual(
      targets.map((target) => flawOf({ ...scene.filePatch(null, "", name), target })),
      [undefined, undefined],
    );
    assert.equal(flawOf({ ...scene.filePatch(null, "", "out\\p"), kind: "plain-file", target: "out/p" }), undefined);
    assert.equal(flawOf({ ...scene.filePatch(null, "", "out/p"), kind: "plain-file", target: "out\\p" }), undefined);
  });

  test("move only from a snapshot file, which may be gone already", () => {
    using scene = new Scene({ "a.js": inTest('assertSnapshot(1, "n")') });
    const from = { source: "gone.js", name: "n", base: "" };
    const moveFrom = (target: string) => scene.save(scene.moved(scene.filePatch(null, "a"), "a", { ...from, target }));
    moveFrom("index.js");
    assert.match(listPatches(scene.root).skipped[0].reason, /^it would remove index\.js, which is no snapshot file/);
    moveFrom("../gone__n.snap.txt");
    assert.match(listPatches(scene.root).skipped[0].reason, /^it names \.\.\/gone__n\.snap\.txt, but it lies outside/);
    assert.equal(scene.accept(moveFrom("gone__n.snap.txt")), "accepted");
    assert.equal(targetOf({ root: scene.root, patch: scene.filePatch("a", "b") }).asMoved, undefined);
  });
});

describe("literals", () => {
  test("are not written into a call that has no room for one", () => {
    using scene = new Scene({ "a.js": inTest("assertInlineSnapshot(...values)") });
    assert.match(scene.accept(scene.save(scene.literalPatch("a"))), /^its call was changed or removed/);
  });

  test("go to the call that ran, even if an equal one has taken its position", () => {
    const other = inTest("assertInlineSnapshot(value)").replace('"t"', '"u"');
    using scene = new Scene({ "a.js": inTest("assertInlineSnapshot(value)") });
    const stored = scene.save(scene.literalPatch("a"));
    scene.write({ "a.js": other + inTest("assertInlineSnapshot(value)") });
    scene.accept(stored);
    assert.equal(scene.read("a.js"), other + inTest("assertInlineSnapshot(value, `a`)"));
  });

  test("whose call was rewritten retire with the call that took its place", () => {
    using scene = new Scene({ "a.js": inTest("assertInlineSnapshot(a)", "assertInlineSnapshot(b)") });
    const patches = [scene.literalPatch("a"), scene.literalPatch("b", 1)];
    const owners = () => patches.map((patch) => callOrSuccessor(patch, scene.source())?.index);
    scene.write({ "a.js": inTest("assertInlineSnapshot(a)", "assertInlineSnapshot(c)") });
    assert.deepEqual(owners(), [0, 1]);
    scene.write({ "a.js": inTest("assertInlineSnapshot(b)", "assertInlineSnapshot(a)") });
    assert.deepEqual(owners(), [1, 0]);
  });

  test("of a runner get a patch only where the source surely is what ran", () => {
    using scene = new Scene({
      "a.js": inTest("x.toMatchInlineSnapshot(text)", "x.toMatchInlineSnapshot(1, ...rest)", "x.toString"),
      "node_modules/a.js": inTest("x.toMatchInlineSnapshot()"),
    });
    assert.throws(() => scene.runnerLiteralPatch("old", "a"), /its expected text is not a plain literal/);
    assert.throws(() => scene.runnerLiteralPatch(null, "a", { line: 3 }), /its expected text is not a plain literal/);
    assert.throws(() => scene.runnerLiteralPatch(null, "a", { line: 4 }), /no matcher is called at .*a\.js:4:5$/);
    assert.throws(() => scene.runnerLiteralPatch(null, "a", { file: "node_modules/a.js" }), /lies in node_modules/);
    const lost = { position: undefined, layout: EXACT, startedAt: 0 };
    assert.throws(() => runnerLiteralPatch(scene.root, scene.difference(null, "a"), lost), /did not find its call/);
    fs.utimesSync(scene.path("a.js"), 1000, 1000);
    assert.throws(() => scene.runnerLiteralPatch(null, "a", { startedAt: 999_999 }), /saved during the run/);
    assert.equal(scene.runnerLiteralPatch(null, "a", { startedAt: 1_000_000 }).format, "text");
    // A time in the future comes from another clock, and says nothing.
    fs.utimesSync(scene.path("a.js"), 4e9, 4e9);
    assert.equal(scene.runnerLiteralPatch(null, "a", { startedAt: 0 }).new, "a");
  });

  test("of a runner follow its layout", () => {
    const cases = [
      [{ compare: "trimmed", indent: "two-spaces" }, " a\nb ", "`\n    a\n    b\n  `"],
      [{ compare: "dedented", indent: "two-spaces" }, "- a", "`\n    - a\n  `"],
      [EXACT, "  a\nb", "`\n  a\nb\n`"],
    ] as const;
    for (const [layout, text, literal] of cases) {
      using scene = new Scene({ "a.js": inTest("x.toMatchCustom()") });
      scene.accept(scene.save(scene.runnerLiteralPatch(null, text, { layout })));
      assert.equal(scene.read("a.js"), inTest(`x.toMatchCustom(${literal})`));
    }
  });

  test("are written in the script of a Vue file", () => {
    const vue = (literal: string) =>
      `<template><p>{{ a }}</p><p/></template>\n<!-- <script> -->\n<script setup lang="ts" generic="T extends A<B>">\nx.toMatchInlineSnapshot(${literal}) as void;\n</script>\n<style>p {}</style>\n`;
    using scene = new Scene({ "a.vue": vue("") });
    assert.equal(scene.accept(scene.save(scene.runnerLiteralPatch(null, "a", { file: "a.vue", line: 4 }))), "accepted");
    assert.equal(scene.read("a.vue"), vue("`a`"));
  });
});

describe("a runner's snapshots", () => {
  test("lose their test only if the source spelled it out before", () => {
    const table = 'describe("cart", () => { test.each(rows)("adds %s", () => { f(); }); });';
    const cases = [
      ["cart > adds tea", table, table.replace("cart", "shop"), true],
      ["cart adds tea", table, `other();${table}`, false],
      ["n 1", "test(`n ${n}`, () => { f(); });", "other();", true],
      ["from a helper", "test(title, () => { f(); }); test(`${a}`, () => { f(); });", "other();", false],
      ["", "afterAll(() => { f(); });", "", false],
    ] as const;
    for (const [title, before, after, isGone] of cases) {
      using scene = new Scene({ "a.js": before });
      const stored = scene.save(
        runnerFilePatch(scene.root, scene.difference(null, "a", { test: title }), scene.path("p")),
      );
      scene.write({ "a.js": after });
      assert.equal(isCallGone(stored), isGone, title);
    }
  });

  test("stand at their call, or without a position at their test", () => {
    using scene = new Scene({
      "a.js": `\n${inTest("x.toMatchInlineSnapshot()", "x.toMatchFileSnapshot()", "x.toMatchSnapshot()")}`,
    });
    const file = (more) => runnerFilePatch(scene.root, scene.difference(null, "a", more), scene.path("p"));
    const positions = [{ test: "suite > t" }, { test: "unknown" }, { position: { line: 7, column: 8 } }].map(file);
    assert.deepEqual(
      positions.map(({ line, column }) => `${line}:${column}`),
      ["2:1", "1:1", "7:8"],
    );
    const baseline = baselinePatch(scene.root, scene.difference(null, "a"), { file: scene.path("p"), name: "n" });
    const matchers = [file({}), baseline, scene.entryPatch("t 1", null, "a")].map(
      (patch) => targetOf({ patch, root: scene.root }).findCall(scene.source()).name,
    );
    assert.deepEqual(matchers, ["toMatchFileSnapshot", "toMatchFileSnapshot", "toMatchSnapshot"]);
  });

  test("may be in any file that is named like a snapshot file or after the test, but in no other script", () => {
    const allowed = ["__snapshots__/x.js", "x.SHOT", "a.out", "a.js.json"];
    for (const file of [...allowed, "src/new.js", "a.config.mts", "a.jsx", "README.md"]) {
      using scene = new Scene({ "a.js": MATCHED });
      scene.save(scene.entryPatch("t 1", null, "a", { file }));
      assert.equal(listPatches(scene.root).patches.length, Number(allowed.includes(file)), file);
    }
  });

  test("bring their file's header up to date, and escape what its code page may not have", () => {
    const file = (header: string, text: string) =>
      Buffer.from(`${header}\n\n${entry("a", "ä")}\n${entry("t 1", text)}`, "latin1");
    using scene = new Scene({ "a.js": MATCHED, "a.js.snap": file("// Jest Snapshot v1, old", "old") });
    scene.accept(scene.save(scene.entryPatch("t 1", "old", "é")));
    assert.deepEqual(fs.readFileSync(scene.path("a.js.snap")), file(HEADER, "\\u00e9"));
    scene.write({ "a.js.snap": null });
    scene.accept(scene.save(scene.entryPatch("t 1", null, "é")));
    assert.equal(scene.read("a.js.snap"), snap(entry("t 1", "é")));
  });

  test("lose their old entry in a rename only while its test stays gone", () => {
    const was = 'test("was", () => { f(); });';
    const suite = (body: string) => `describe("suite", () => { ${body} });`;
    // The old key, its test file at the run and at the accept, and whether the rename still holds.
    const cases = [
      ["was 1", "", was, false],
      ["was 12", "", was, false],
      ["case 1 was 2", "", was.replace("was", "case 1 was"), false],
      ["was: a hint: b 1", "", was, false],
      ["was > a hint 1", "", was, false],
      ["suite > was 1", suite("f();"), suite(was), false],
      ["suite > was 1", suite("f();"), suite("g();"), true],
      ["was 1", "", "does not (parse", false],
      ["was 1 more 1", "", was, true],
      ["was 1", "", "other();", true],
      ["was 1", "", null, true],
      ["was 1", null, "", false],
      // The test stayed and only lost an assertion, which its source cannot show.
      ["was 2", was, was, true],
    ] as const;
    for (const [name, before, after, holds] of cases) {
      using scene = new Scene({ "a.js": MATCHED, "b.js": before, "b.snap": snap(entry(name, "old")) });
      const from = { file: "b.snap", name, unusedIn: "b.js" };
      const stored = scene.save(scene.renamed(scene.entryPatch("t 1", null, "new"), from));
      scene.write({ "b.js": after });
      assert.deepEqual([stored.patch.old, statesOf([stored])], ["old", [holds ? "open" : "stale"]], name);
    }
  });

  test("that show as new still replace only what the run saw", () => {
    using scene = new Scene({ "a.js": MATCHED, "a.js.snap": snap(entry("t 1", "own")) });
    const stored = scene.save(scene.renamed(scene.entryPatch("t 1", "own", "new"), null));
    assert.deepEqual([stored.patch.old, statesOf([stored])], [null, ["open"]]);
    scene.write({ "a.js.snap": null });
    assert.deepEqual(statesOf([stored]), ["stale"]);
  });

  test("get a patch for the header only if that is wrong", () => {
    const body = entry("t 1", "a").replace("\n", "\r\n");
    const cases = [
      [null, undefined],
      [snap(body), undefined],
      [`\ufeff${snap(body)}`, `\ufeff${HEADER}`, snap(body)],
      [`\ufeff${body}`, "\ufeff", `${HEADER}\r\n\r\n${body}`],
      [Buffer.from(`\ufeff${snap(body)}`, "utf16le"), `\ufeff${HEADER}`, snap(body)],
      [Buffer.from(entry("t 1", "ä"), "latin1"), null, snap(entry("t 1", "\ufffd"))],
    ] as const;
    for (const [before, old, after] of cases) {
      using scene = new Scene({ "a.js": MATCHED, "a.snap": before });
      const repair = (dialect) =>
        snapFilePatch(scene.root, scene.difference(null, ""), { file: scene.path("a.snap"), dialect });
      const patch = repair(DIALECT);
      assert.deepEqual([patch?.old, repair({ ...DIALECT, header: "" })], [old, undefined]);
      if (patch === undefined) continue;
      assert.deepEqual([patch.name, patch.new, patch.line, patch.test], ["header of a.snap", HEADER, 1, ""]);
      assert.match(patch.notes[0], /refuses the file's header/);
      scene.accept(scene.save(patch));
      assert.equal(scene.read("a.snap"), after);
    }
  });

  test("in a file of their own are as the run read them, and a baseline's text may have other line endings", () => {
    using scene = new Scene({ "a.js": MATCHED, p: "a\r\n" });
    assert.throws(
      () => runnerFilePatch(scene.root, scene.difference("b\n", "c"), scene.path("p")),
      /changed during the run/,
    );
    assert.throws(
      () => runnerFilePatch(scene.root, scene.difference("b\n", "c"), scene.path("q")),
      /changed during the run/,
    );
    const plain = runnerFilePatch(scene.root, scene.difference("a\n", "c"), scene.path("p"));
    const baseline = baselinePatch(scene.root, scene.difference("a\r\n", "c"), { file: scene.path("p"), name: "n" });
    scene.write({ p: "a\n" });
    assert.deepEqual(statesOf([plain, baseline].map((patch) => ({ patch, root: scene.root }))), ["stale", "open"]);
  });

  test("that are large pictures are listed without their bytes, which are checked when they are read", () => {
    using scene = new Scene({ "a.js": MATCHED });
    const picture = Buffer.alloc(100_000, "\0picture");
    const difference = scene.difference(null, picture.toString("base64"), { format: "bytes" });
    const stored = scene.save(runnerFilePatch(scene.root, difference, scene.path("p.png")));
    assert.ok(stored.bytes.length < 1000 && patchBytes(stored.patch, "new").equals(picture));
    fs.truncateSync(stored.file, 50_000);
    const [{ patch }] = listPatches(scene.root).patches;
    assert.deepEqual([patch.old, digestOf(patch, "new").size], [null, picture.length]);
    assert.deepEqual(
      [scene.accept(stored), scene.read("p.png")],
      ["p.png: its patch was replaced, removed or cut off: run the tests again", null],
    );
  });
});

describe("the pending folder", () => {
  test("is listed by package, file, line, column and name, without hidden files", () => {
    using scene = new Scene({ "a.js": MATCHED, ".pending/.hidden": "", ".pending/notes": "" });
    const order = [
      ["a.js", 1, 1, "z"],
      ["a.js", 1, 2, "b"],
      ["a.js", 1, 2, "c"],
      ["a.js", 2, 1, "a"],
      ["a.ts", 1, 1, "d"],
    ] as const;
    for (const [index, [source, line, column, name]] of order.entries()) {
      scene.save({ ...scene.filePatch(null, "", name), id: String(9 - index), source, line, column });
    }
    scene.write({ "inner/.pending/1.patch": scene.read(".pending/9.patch") });
    const progress = [];
    const { patches, skipped } = listPatches(scene.root, (...counts) => progress.push(counts));
    assert.deepEqual(
      [patches.map(({ patch }) => patch.name).join(""), skipped.length, progress.at(-1)],
      ["zbcadz", 1, [6, 7]],
    );
    // A test run can remove a patch while the folder is being read.
    const rest = listPatches(scene.root, () => scene.write({ ".pending/9.patch": null }));
    assert.deepEqual([rest.patches.length, rest.skipped.length], [5, 1]);
  });

  test("that was moved serves each package its own patches", () => {
    using scene = new Scene({ "a.js": MATCHED, ".git/HEAD": "", "app/package.json": "{}", "lib/package.json": "{}" });
    for (const [id, name] of Object.entries(["app", "lib", "../out"]))
      scene.save({ ...scene.filePatch(null, ""), id, package: name });
    process.env.TB_PENDING_DIR = scene.path(".pending");
    try {
      const { patches, skipped } = listPatches(scene.path("app"));
      assert.deepEqual(
        patches.map(({ root }) => root),
        [scene.path("app")],
      );
      assert.deepEqual(
        skipped.map(({ reason }) => reason),
        ["its package lies outside the project: delete the patch"],
      );

      process.env.TB_PENDING_DIR = "out";
      scene.write({ ".git/HEAD": null, "lib/out/1.patch": scene.read(".pending/1.patch").replace('"lib"', '""') });
      fs.rmdirSync(scene.path(".git"));
      assert.deepEqual(
        listPatches(scene.root).patches.map(({ root }) => root),
        [scene.path("lib")],
      );
      process.env.TB_PENDING_DIR = "lib/out";
      assert.deepEqual(
        listPatches(scene.root).patches.map(({ root }) => root),
        [scene.root],
      );
    } finally {
      delete process.env.TB_PENDING_DIR;
    }
  });

  test("keeps a patch that another run has saved since the ledger read it", () => {
    using scene = new Scene({ "a.js": MATCHED });
    const [read, newer] = ["a", "b"].map((text) => scene.save(scene.entryPatch("t 1", null, text)));
    replacePatch(read, { ...read.patch, new: "c" });
    removePatch(read);
    assert.deepEqual(listPatches(scene.root).patches, [newer]);
  });

  test("remembers the branch of each patch, also in a worktree", () => {
    using scene = new Scene({ "a.js": MATCHED, ".git": "gitdir: real\n", "real/HEAD": "ref: refs/heads/topic/a\n" });
    const stored = scene.save(scene.entryPatch("t 1", null, "a"));
    assert.equal(branchWarning(stored), undefined);
    scene.write({ "real/HEAD": "ref: refs/heads/main\n" });
    assert.equal(branchWarning(stored), "recorded on the branch topic/a, but main is checked out now");
    scene.write({ "real/HEAD": "0123abcd\n" });
    assert.match(branchWarning(stored), /but another commit is checked out now/);
    const detached = scene.save(scene.entryPatch("t 1", null, "a"));
    scene.write({ "real/HEAD": "ref: refs/heads/main\n" });
    assert.equal(branchWarning(detached), undefined);
  });
});
