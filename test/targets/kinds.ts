// One example of each kind of place, for the contract test.
import type { Patch } from "../../src/pending/patch";
import { textHash } from "../../src/pending/recorded";
import { baselinePatch } from "../../src/targets/baseline";
import { bytesHash, runnerFilePatch } from "../../src/targets/plain-file";
import { snapFilePatch } from "../../src/targets/snap-file-repair";
import { DIALECT, entry, type Files, inTest, type Scene, snap, snapshotFile } from "./scene";

export interface Example {
  before: Files;
  patch(scene: Scene): Patch;
  /** The files that accepting changes, in the order in which it must write them. */
  after: Files;
  /** Edits to the place itself, each with the reason for which the patch is then refused. */
  stale: Array<[Files, RegExp]>;
  /** The version that its file is written in. */
  version: number;
  /** What the screens are told. Paths start at the project's root. */
  shown: { storage: string; test?: string; from?: string; effects?: string[]; json?: object };
  /** The patch belongs to a whole file, and to no call. */
  hasNoCall?: true;
}

const NAMED = inTest('assertSnapshot(value, "n")');
const MATCHED = inTest("expect(value).toMatchSnapshot()");
const CHANGED = /was changed since the patch was made: run the tests again$/;
const OLD_FILE = snapshotFile("old", "n", "gone.js");
const TANGLED = snap(`<<<<<<< HEAD\n${entry("a 1", "a")}=======\n${entry("b 1", "b")}>>>>>>> topic\n`);
const base64 = (text: string) => Buffer.from(text).toString("base64");
const [OLD_PICTURE, NEW_PICTURE] = ["\0old", "\0new"].map((start) => start.padEnd(70_000, "."));

const repair = (scene: Scene) =>
  snapFilePatch(scene.root, scene.difference(null, ""), { file: scene.path("a.js.snap"), dialect: DIALECT });

/** The type makes the compiler ask for an example of each new kind. */
export const EXAMPLES: Record<Patch["kind"], Record<string, Example>> = {
  "snapshot-file": {
    "a snapshot file": {
      before: { "a.js": NAMED, "a__n.snap.txt": snapshotFile("old") },
      patch: (scene) => scene.filePatch("old", "new"),
      after: { "a__n.snap.txt": snapshotFile("new") },
      stale: [
        [{ "a__n.snap.txt": snapshotFile("mine") }, /^a__n\.snap\.txt: it was changed since/],
        [{ "a__n.snap.txt": null }, /it was deleted since/],
      ],
      version: 1,
      shown: { storage: "named" },
    },
  },
  "plain-file": {
    "a plain file": {
      before: { "a.js": inTest('assertFileSnapshot(value, "n")'), n: "old" },
      patch: (scene) => ({
        ...scene.filePatch(null, "new"),
        kind: "plain-file",
        target: "n",
        old: "old",
        base: bytesHash(Buffer.from("old")),
      }),
      after: { n: "new" },
      stale: [
        [{ n: "mine" }, /^n: it was changed since/],
        [{ n: null }, /it was deleted since/],
      ],
      version: 1,
      shown: { storage: "plain" },
    },
    "a runner's new file": {
      before: { "a.js": inTest('expect(value).toMatchFileSnapshot("out/p.html")') },
      patch: (scene) => runnerFilePatch(scene.root, scene.difference(null, "new"), scene.path("out/p.html")),
      after: { "out/p.html": "new" },
      stale: [[{ "out/p.html": "mine" }, /it was created since/]],
      version: 2,
      shown: { storage: "plain", test: "t" },
    },
  },
  baseline: {
    "a large picture": {
      before: { "a.js": inTest('expect(page).toHaveScreenshot("p.png")'), "shots/p-linux.png": OLD_PICTURE },
      patch(scene) {
        const difference = scene.difference(base64(OLD_PICTURE), base64(NEW_PICTURE), { format: "bytes" });
        return baselinePatch(scene.root, difference, { file: scene.path("shots/p-linux.png"), name: "p.png" });
      },
      after: { "shots/p-linux.png": NEW_PICTURE },
      stale: [[{ "shots/p-linux.png": `\ufeff${OLD_PICTURE}` }, CHANGED]],
      version: 3,
      shown: { storage: "plain", test: "t" },
    },
  },
  "nameless-call": {
    "a nameless call": {
      before: { "a.js": inTest("assertSnapshot(value)") },
      patch: (scene) => scene.namelessPatch("new"),
      after: { "a__n.snap.txt": snapshotFile("new"), "a.js": NAMED },
      stale: [
        [{ "a__n.snap.txt": snapshotFile("mine") }, /it was created since/],
        [{ "a.js": inTest('assertSnapshot(value, "other")') }, /^its call was changed, removed or named/],
        [{ "a.js": inTest("assertSnapshot(value)", 'assertSnapshot(1, "n")') }, /changed, removed or named/],
      ],
      version: 2,
      shown: { storage: "named", effects: ['accepting writes the name "n" into the call'] },
    },
  },
  move: {
    "a move": {
      before: { "a.js": NAMED, "gone__n.snap.txt": OLD_FILE },
      patch(scene) {
        const from = {
          target: "gone__n.snap.txt",
          source: "gone.js",
          name: "n",
          base: textHash(Buffer.from(OLD_FILE)),
        };
        return scene.moved(scene.filePatch(null, "new"), "old", from);
      },
      after: { "a__n.snap.txt": snapshotFile("new"), "gone__n.snap.txt": null },
      stale: [
        [{ "gone__n.snap.txt": `${OLD_FILE}mine\n` }, /^gone__n\.snap\.txt: .* has changed or is in use again/],
        [{ "gone.js": NAMED }, /is in use again/],
        [{ "gone.js": "does not (parse" }, /is in use again/],
        [{ "a__n.snap.txt": snapshotFile("mine") }, /it was created since/],
      ],
      version: 2,
      shown: {
        storage: "named",
        from: "gone__n.snap.txt n",
        effects: ["moved from gone__n.snap.txt, which accepting removes"],
        json: { movedFrom: "gone__n.snap.txt" },
      },
    },
  },
  literal: {
    "a literal": {
      before: { "a.js": inTest("assertInlineSnapshot(value, `old`)") },
      patch: (scene) => scene.literalPatch("a\nb"),
      after: { "a.js": inTest("assertInlineSnapshot(value, `\n    a\n    b\n  `)") },
      stale: [
        [{ "a.js": inTest("assertInlineSnapshot(value, `mine`)") }, /^its literal was edited since the run/],
        [{ "a.js": inTest("assertInlineSnapshot(another, `old`)") }, /^its call was changed or removed/],
        [{ "a.js": null }, /^a\.js: it no longer exists/],
      ],
      version: 1,
      shown: { storage: "literal" },
    },
  },
  "runner-literal": {
    "a runner's literal": {
      before: { "a.js": inTest("expect(value).toMatchInlineSnapshot({ id })") },
      patch: (scene) => scene.runnerLiteralPatch(null, "a\nb"),
      after: { "a.js": inTest("expect(value).toMatchInlineSnapshot({ id }, `\n    a\n    b\n  `)") },
      stale: [[{ "a.js": inTest("expect(value).toMatchInlineSnapshot({ id }, `mine`)") }, /its literal was edited/]],
      version: 2,
      shown: { storage: "literal", test: "t" },
    },
  },
  entry: {
    "an entry": {
      before: { "a.js": MATCHED, "a.js.snap": snap(entry("t 1", "\nold\ntext\n"), entry("u 1", "u")) },
      patch: (scene) => scene.entryPatch("t 1", "old\ntext", "new\r\ntext"),
      after: { "a.js.snap": snap(entry("t 1", "\nnew\ntext\n"), entry("u 1", "u")) },
      stale: [
        [{ "a.js.snap": snap(entry("t 1", "mine")) }, /^its entry was changed since/],
        [{ "a.js.snap": null }, /^its entry was deleted since/],
        [{ "a.js.snap": "run();" }, /^a\.js\.snap: line 1 is not a snapshot/],
        [{ "a.js.snap": Buffer.from(snap(), "utf16le") }, /its encoding looks like UTF-16/],
      ],
      version: 2,
      shown: { storage: "named" },
    },
    "an entry renamed within its file": {
      before: { "a.js": MATCHED, "a.js.snap": snap(entry("was 1", "old")) },
      patch: (scene) => scene.renamed(scene.entryPatch("t 1", null, "new"), { file: "a.js.snap" }),
      after: { "a.js.snap": snap(entry("t 1", "new")) },
      stale: [
        [{ "a.js.snap": snap(entry("was 1", "mine")) }, /^the entry "was 1", which it is renamed from, has changed/],
        [{ "a.js.snap": snap(entry("t 1", "old"), entry("was 1", "old")) }, /its entry was created since/],
      ],
      version: 3,
      shown: {
        storage: "named",
        from: "a.js.snap was 1",
        effects: ['renamed from "was 1", which accepting removes'],
        json: { renamedFrom: { file: "a.js.snap", name: "was 1" } },
      },
    },
    "the last entry of another file": {
      before: { "a.js": MATCHED, "gone.js.snap": snap(entry("was 1", "old")) },
      patch: (scene) =>
        scene.renamed(scene.entryPatch("t 1", null, "new"), { file: "gone.js.snap", unusedIn: "gone.js" }),
      after: { "a.js.snap": snap(entry("t 1", "new")), "gone.js.snap": null },
      stale: [
        [{ "gone.js.snap": snap(entry("was 1", "mine")) }, /which it is renamed from, has changed/],
        [{ "gone.js": "" }, /is in use again/],
      ],
      version: 3,
      shown: {
        storage: "named",
        from: "gone.js.snap was 1",
        effects: ['renamed from "was 1" in gone.js.snap, which accepting removes'],
        json: { renamedFrom: { file: "gone.js.snap", name: "was 1" } },
      },
    },
    "an entry that shifts to another number": {
      before: { "a.js": MATCHED, "a.js.snap": snap(entry("t 1", "own"), entry("was 1", "old")) },
      patch: (scene) => scene.renamed(scene.entryPatch("t 1", "own", "old"), { file: "a.js.snap", unusedIn: null }),
      after: { "a.js.snap": snap(entry("t 1", "old"), entry("was 1", "old")) },
      stale: [[{ "a.js.snap": snap(entry("t 1", "mine"), entry("was 1", "old")) }, CHANGED]],
      version: 3,
      shown: { storage: "named", from: "a.js.snap was 1" },
    },
  },
  "snap-file": {
    "an old header": {
      before: { "a.js": MATCHED, "a.js.snap": `\ufeff// Jest Snapshot v1, old\n\n${entry("t 1", "é")}` },
      patch: repair,
      after: { "a.js.snap": snap(entry("t 1", "é")) },
      stale: [
        [{ "a.js.snap": null }, /: it was deleted since/],
        [{ "a.js.snap": "run();" }, /line 1 is not a snapshot/],
      ],
      version: 3,
      shown: { storage: "named" },
      hasNoCall: true,
    },
    "a merge conflict between entries": {
      before: { "a.js": MATCHED, "a.js.snap": TANGLED },
      patch: repair,
      after: { "a.js.snap": snap(entry("a 1", "a"), entry("b 1", "b")) },
      stale: [[{ "a.js.snap": TANGLED.replace("`b`", "`c`") }, /it has another merge conflict by now/]],
      version: 3,
      shown: { storage: "named" },
      hasNoCall: true,
    },
  },
};
