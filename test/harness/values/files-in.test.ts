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
