import assert from "node:assert/strict";
import { mkdirSync, symlinkSync } from "node:fs";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { filesIn, tempDir } from "test-better";
import { NEEDS_LINKS } from "../../project/needs";

test("a folder is its relative paths with their text, or the size and hash of their bytes", () => {
  using dir = tempDir();
  dir.write("src/a b/index.ts", "\ufeffone\r\ntwo\n");
  dir.write(".hidden", "");
  dir.write("__proto__", "a file");
  dir.write("logo.bin", Uint8Array.of(0));
  mkdirSync(dir.resolve("src/empty"));
  const expected = [
    [".hidden", ""],
    ["__proto__", "a file"],
    ["logo.bin", { size: 1, sha256: "6e340b9cffb37a989ca544e6bb780a2c78901d3fb33738768511a30617afa01d" }],
    ["src/a b/index.ts", "\ufeffone\r\ntwo\n"],
    ["src/empty", { kind: "empty folder" }],
  ];
  for (const folder of [dir, dir.path, pathToFileURL(dir.path)]) {
    assert.deepEqual(Object.entries(filesIn(folder)), expected);
  }
});

test("a link is shown and not followed", NEEDS_LINKS, () => {
  using dir = tempDir();
  symlinkSync(".", dir.resolve("loop"));
  assert.deepEqual(filesIn(dir), { loop: { link: "." } });
});

test("a relative folder starts at the calling file, and must exist", () => {
  assert.match(filesIn(".")["files-in.test.ts"] as string, /^import assert/);
  assert.throws(() => filesIn("gone"), /no folder at test.harness.values.gone\. A relative path starts at the file/);
  assert.throws(() => filesIn("files-in.test.ts"), /there is no folder at/);
  assert.throws(() => filesIn(undefined), /filesIn takes the path of a folder/);
});

test("ignore leaves out the paths that match, and a folder with its content", () => {
  using dir = tempDir();
  for (const file of ["a.txt", "a.log", "logs/1.txt", "logs/.deep/2.txt", "src/b.log", "src/b.txt"])
    dir.write(file, "");
  const names = (ignore) => Object.keys(filesIn(dir, { ignore }));
  for (const glob of ["logs/**", "logs", "logs/", "./logs"]) {
    assert.deepEqual(names([glob]), ["a.log", "a.txt", "src/b.log", "src/b.txt"], glob);
  }
  assert.deepEqual(names(["**/*.log", "logs"]), ["a.txt", "src/b.txt"]);
  assert.deepEqual(names("**/*.txt"), ["a.log", "src/b.log"]);
  assert.throws(() => filesIn(dir, { ignored: [] } as never), /unknown option "ignored".*did you mean ignore/);
  assert.throws(() => names(["!a.txt"]), /ignore must be a list of globs/);
  assert.deepEqual([dir].map(filesIn), [filesIn(dir)]);
});

test("a character that spans two chunks is text, and a cut-off one is not", () => {
  using dir = tempDir();
  const text = `${"a".repeat(65_535)}€`;
  dir.write("whole", text);
  dir.write("cut", Buffer.from(text).subarray(0, -1));
  const files = filesIn(dir);
  assert.equal(files.whole, text);
  assert.equal((files.cut as { size: number }).size, 65_537);
});
