// A small project in a temp folder, whose patches are made and decided in this process.
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { USUAL_DIALECT } from "../../src/formats/dialect";
import { anchorsOf } from "../../src/inline/anchor";
import { inlineCalls } from "../../src/inline/inline-calls";
import { namedCalls } from "../../src/inline/named-calls";
import { OWN_FORM } from "../../src/inline/own-form";
import type { LiteralLayout } from "../../src/inline/runner-form";
import { SourceFile } from "../../src/inline/source-file";
import { Journal } from "../../src/journal/journal";
import { patchFileName, writePatch } from "../../src/pending/folder";
import type { Patch, PatchOf, StoredPatch } from "../../src/pending/patch";
import { readPatch } from "../../src/pending/patch-bytes";
import { textHash } from "../../src/pending/recorded";
import { acceptPatches } from "../../src/targets/apply";
import { entryPatch } from "../../src/targets/entry";
import { literalFields } from "../../src/targets/literal";
import { runnerLiteralPatch } from "../../src/targets/runner-literal";
import type { RunnerDifference } from "../../src/targets/runner-snapshot";
import type { OldFile } from "../../src/targets/target";
import { targetOf } from "../../src/targets/target-of";

/** Null stands for a file that does not exist. */
export type Files = Record<string, string | Uint8Array | null>;

export const HEADER = "// Jest Snapshot v1, today";
export const DIALECT = { ...USUAL_DIALECT, header: HEADER };
export const EXACT: LiteralLayout = { compare: "exact", indent: "file" };

export const entry = (key: string, text: string) => `exports[\`${key}\`] = \`${text}\`;\n`;
export const snap = (...entries: string[]) => [`${HEADER}\n`, ...entries].join("\n");
export const snapshotFile = (text: string, name = "n", source = "a.js") =>
  `---\nsource: ${source}\nname: ${name}\nformat: text\n---\n${text}\n`;

/** The source file of every patch is a.js. */
export class Scene {
  readonly root = fs.realpathSync.native(fs.mkdtempSync(join(tmpdir(), "tb-scene-")));

  constructor(files: Files) {
    this.write({ "package.json": "{}", ...files });
  }

  path(file: string) {
    return join(this.root, file);
  }

  write(files: Files) {
    for (const [file, content] of Object.entries(files)) {
      fs.mkdirSync(dirname(this.path(file)), { recursive: true });
      fs.rmSync(this.path(file), { force: true });
      if (content !== null) fs.writeFileSync(this.path(file), content);
    }
  }

  read(file: string) {
    return fs.existsSync(this.path(file)) ? fs.readFileSync(this.path(file), "utf8") : null;
  }

  /** Every file but the patches and their notes. */
  files() {
    const names = fs
      .readdirSync(this.root, { recursive: true, encoding: "utf8" })
      .map((name) => name.replaceAll("\\", "/"));
    const own = names.filter((name) => !name.startsWith(".pending") && fs.statSync(this.path(name)).isFile());
    return Object.fromEntries(own.map((name) => [name, this.read(name)]));
  }

  source() {
    return SourceFile.read(this.path("a.js"));
  }

  save(patch: Patch): StoredPatch {
    const file = this.path(`.pending/${patchFileName(this.root, patch)}`);
    writePatch(file, patch, this.root);
    return readPatch(file, this.root);
  }

  /** Accepts patches, and gives "accepted" or the reason for each. */
  accept(patches: StoredPatch | StoredPatch[], options = {}) {
    const outcomes = acceptPatches([patches].flat(), { journal: new Journal(this.root, "accept"), ...options });
    return outcomes.map(({ status, reason }) => this.shown(reason ?? status)).join("\n");
  }

  shown(text: string) {
    return text
      .replaceAll(this.root, "")
      .replace(/[\\/](?=\w)/g, "/")
      .replace(/(?<=^|\s)\//g, "");
  }

  difference(old: string | null, text: string, more: Partial<RunnerDifference> = {}): RunnerDifference {
    return { runner: "jest", testFile: this.path("a.js"), test: "t", old, new: text, ...more };
  }

  filePatch(old: string | null, text: string, name = "n"): PatchOf<"snapshot-file"> {
    const target = `a__${name}.snap.txt`;
    const base = old === null ? null : textHash(fs.readFileSync(this.path(target)));
    const call = { package: "", source: "a.js", line: 2, column: 1, quoted: true };
    return { kind: "snapshot-file", id: name, ...call, name, target, base, format: "text", old, new: text };
  }

  namelessPatch(text: string, name = "n", index = 0): PatchOf<"nameless-call"> {
    const source = this.source();
    const anchor = anchorsOf(source, namedCalls(source)).anchorOf(namedCalls(source)[index]);
    return { ...this.filePatch(null, text, name), kind: "nameless-call", quoted: false, anchor };
  }

  literalPatch(text: string, index = 0): PatchOf<"literal"> {
    const source = this.source();
    const call = inlineCalls(source)[index];
    const fields = literalFields(this.root, source, call, OWN_FORM);
    return { kind: "literal", package: "", ...fields, format: "text", old: call.text ?? null, new: text };
  }

  entryPatch(key: string, old: string | null, text: string, { file = "a.js.snap", dialect = DIALECT } = {}) {
    const place = { file: this.path(file), key, dialect, padded: text.includes("\n") };
    return entryPatch(this.root, this.difference(old, text), place);
  }

  /** An entry's patch as a rename. By default the old entry is proven unused, and its test was in a.js. */
  renamed(patch: Patch, from: { file: string; name?: string; text?: string; unusedIn?: string | null } | null) {
    const { file = "", name = "was 1", text = "old", unusedIn = "a.js" } = from ?? {};
    const old = { file: this.path(file), name, text, unusedIn: unusedIn === null ? undefined : this.path(unusedIn) };
    return targetOf({ patch, root: this.root }).asRenamed(from && old);
  }

  moved(patch: Patch, text: string, movedFrom: OldFile["movedFrom"]) {
    return targetOf({ patch, root: this.root }).asMoved({ text, movedFrom });
  }

  /** The patch for the first matcher on a line. */
  runnerLiteralPatch(
    old: string | null,
    text: string,
    { line = 2, layout = EXACT, file = "a.js", startedAt = Infinity } = {},
  ) {
    const column = this.read(file).split("\n")[line - 1].indexOf(".to") + 2;
    const position = { file: this.path(file), line, column };
    return runnerLiteralPatch(this.root, this.difference(old, text), { position, layout, startedAt });
  }

  [Symbol.dispose]() {
    fs.rmSync(this.root, { recursive: true, force: true });
  }
}

/** A test file whose calls start on line 2. */
export const inTest = (...calls: string[]) => `test("t", () => {\n${calls.map((call) => `  ${call};\n`).join("")}});\n`;
