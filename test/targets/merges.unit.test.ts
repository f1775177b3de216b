// Merge conflicts in `.snap` files and literals.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { isTangled, readEntries } from "../../src/formats/snap-file";
import { unpadded } from "../../src/inline/runner-literal";
import { snapFilePatch } from "../../src/targets/snap-file-repair";
import { statesOf, targetOf } from "../../src/targets/target-of";
import { DIALECT, entry, inTest, Scene, snap } from "./scene";

type Conflict = (ours: string, theirs: string, base?: string) => string;

const STYLES: Record<string, Conflict> = {
  merge: (ours, theirs) => `<<<<<<< HEAD\n${ours}=======\n${theirs}>>>>>>> topic\n`,
  diff3: (ours, theirs, base = ours) => `<<<<<<< HEAD\n${ours}||||||| base\n${base}=======\n${theirs}>>>>>>> topic\n`,
};

const both = (ours: string, theirs: string) => STYLES.merge(`${ours}\n`, `${theirs}\n`).trimEnd();

/** The patch that a run makes, which is given the entries of both sides. */
function patchFor(scene: Scene, key: string, text: string) {
  return scene.save(scene.entryPatch(key, unpadded(readEntries(scene.read("a.js.snap")).get(key)), text));
}

for (const [style, conflict] of Object.entries(STYLES)) {
  describe(`a conflict in the ${style} style`, () => {
    test("around entries shows both sides, and accepting keeps every entry of either", () => {
      const hunk = conflict(`${entry("b", "ours")}\n${entry("c", "3")}`, `${entry("b", "theirs")}\n${entry("d", "4")}`);
      for (const lineEnding of ["\n", "\r\n"]) {
        const file = (...entries: string[]) => snap(...entries).replaceAll("\n", lineEnding);
        using scene = new Scene({ "a.js": "", "a.js.snap": file(entry("a", "1"), hunk) });
        const stored = patchFor(scene, "b", "ours");
        assert.equal(stored.patch.old, both("ours", "theirs"));
        assert.match(stored.patch.notes[0], /^merge conflict/);
        assert.equal(scene.accept(stored), "accepted");
        assert.equal(
          scene.read("a.js.snap"),
          file(entry("a", "1"), entry("b", "ours"), entry("c", "3"), entry("d", "4")),
        );
      }
    });

    test("across two entries is repaired one entry at a time", () => {
      const across = (side: string) => `a ${side}\n\`;\n\nexports[\`b\`] = \`\nb ${side}\n`;
      const tangled = snap(`exports[\`a\`] = \`\ntop\n${conflict(across("ours"), across("theirs"))}end\n\`;\n`);
      using scene = new Scene({ "a.js": "", "a.js.snap": tangled });
      const [first, second] = [patchFor(scene, "a", "top\na"), patchFor(scene, "b", "b\nend")];
      assert.equal(first.patch.old, both("top\na ours", "top\na theirs"));
      scene.accept(first);
      const disputed = entry("b", `\n${both("b ours\nend", "b theirs\nend")}\n`);
      assert.equal(scene.read("a.js.snap"), snap(entry("a", "\ntop\na\n"), disputed));
      scene.accept(second);
      assert.equal(scene.read("a.js.snap"), snap(entry("a", "\ntop\na\n"), entry("b", "\nb\nend\n")));
    });

    test("within an entry is that entry's text, also beside a conflict of the header", () => {
      const data = entry("data", `\n${conflict("\\`ours\n", "theirs\n")}`);
      assert.equal(isTangled(snap(data)), false);
      const headers = conflict("// Jest Snapshot v1, ours\n", "// Jest Snapshot v1, theirs\n");
      using scene = new Scene({ "a.js": "", "a.js.snap": `${headers}\n${data}` });
      const repair = snapFilePatch(scene.root, scene.difference(null, ""), {
        file: scene.path("a.js.snap"),
        dialect: DIALECT,
      });
      assert.deepEqual([repair.name, repair.new, repair.repairs], ["merge conflict in a.js.snap", snap(data), "merge"]);
      assert.match(repair.notes[0], /^merge conflict/);
      scene.accept(scene.save(repair));
      assert.equal(scene.read("a.js.snap"), snap(data));
      assert.deepEqual(patchFor(scene, "data", both("another", "value")).patch.notes, []);
    });

    test("in a literal is shown without its indentation, and keeps that", () => {
      const block = (lines: string) => `\`\n${lines}      end\n    \``;
      const source = (lines: string) =>
        inTest(`x.toMatchInlineSnapshot(${block(lines)})`, `assertInlineSnapshot(1, ${block(lines)})`);
      using scene = new Scene({ "a.js": source(conflict("      ours\n", "        theirs\n")) });
      const old = block(conflict("      ours\n", "        theirs\n")).slice(1, -1);
      const patches = [scene.runnerLiteralPatch(old, "new\nend"), scene.literalPatch("new\nend")].map((patch) =>
        scene.save(patch),
      );
      for (const stored of patches) assert.equal(targetOf(stored).shownOld, `${conflict("ours\n", "  theirs\n")}end`);
      assert.match(patches[0].patch.notes[0], /^merge conflict/);
      scene.accept(patches);
      assert.equal(scene.read("a.js"), source("      new\n"));
    });

    test("across two literals is repaired by all their patches together, if the code is the same", () => {
      const across = (side: string, value = "b") =>
        `    a ${side}\n  \`);\n  assertInlineSnapshot(${value}, \`\n    b ${side}\n`;
      const source = (lines: string) => inTest(`assertInlineSnapshot(a, \`\n    top\n${lines}    end\n  \`)`);
      for (const value of ["b", "other"]) {
        const tangled = source(conflict(across("ours"), across("theirs", value)));
        using scene = new Scene({ "a.js": tangled });
        const texts = ["top\na new", ...Array(style === "diff3" ? 3 : 2).fill("b new\nend")];
        const patches = texts.map((text, index) => scene.save(scene.literalPatch(text, index)));
        assert.match(
          scene.accept(patches[0]),
          /^a\.js: it has a merge conflict from line 4 .* accept the patches of all/,
        );
        assert.match(scene.accept(patches), value === "b" ? /^(accepted\n?)+$/ : /its sides differ in code too/);
        assert.equal(scene.read("a.js"), value === "b" ? source(across("new")) : tangled);
      }
    });

    test("that breaks the source, or has a side that is no snapshot, is named", () => {
      using scene = new Scene({
        "a.js": inTest("assertInlineSnapshot(1)"),
        "a.js.snap": snap(conflict("run();\n", "")),
      });
      const patches = [scene.save(scene.literalPatch("a")), scene.save(scene.entryPatch("t 1", null, "a"))];
      scene.write({ "a.js": `\n${conflict("ours();\n", "theirs();\n")}` });
      assert.deepEqual(statesOf(patches), ["stale", "stale"]);
      assert.match(
        scene.accept(patches),
        /^a\.js: it has a merge conflict at line 2.*\na\.js\.snap: it has a merge conflict/,
      );
    });
  });
}
