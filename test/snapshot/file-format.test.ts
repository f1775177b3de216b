import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { hasConflictMarkers } from "../../src/base/merge-conflict";
import { Refusal } from "../../src/base/refusal";
import { decodeUnicode, withLineFeeds } from "../../src/base/text-encoding";
import { fileSuffix } from "../../src/formats/file-name";
import { holdsAsWritten, parseSnapshotFile, printSnapshotFile } from "../../src/formats/snapshot-file";
import { awkwardText, plainData } from "../value/arbitraries";
import { textOf } from "../value/text-of";

const TOOLS = [
  (file: string) => file,
  (file: string) => file.replaceAll("\n", "\r\n"),
  (file: string) => `\ufeff${file}`,
  (file: string) => file.replace(/[^\S\n]+$/gm, ""),
  (file: string) => file.trimEnd(),
  (file: string) => `${file}\n`,
];

const snapshot = fc.oneof(
  awkwardText.map((text) => ({ format: "text" as const, text })),
  fc
    .tuple(plainData, fc.constantFrom("yaml" as const, "debug" as const))
    .map(([value, format]) => ({ format, text: textOf(value, { format }) })),
);

test("any text and any name survive a snapshot file, and what tools do to it", () => {
  fc.assert(
    fc.property(snapshot, awkwardText, fc.option(awkwardText, { nil: undefined }), (body, name, description) => {
      const written = { source: "a.test.js", name, description, ...body };
      for (const tool of TOOLS) {
        const content = withLineFeeds(decodeUnicode(Buffer.from(tool(printSnapshotFile(written)))).text);
        assert.deepEqual(parseSnapshotFile(content), written);
        assert.ok(holdsAsWritten(content, { ...written, description: "another" }));
        assert.ok(!hasConflictMarkers(content));
      }
    }),
    { seed: 4, numRuns: 1000 },
  );
});

test("a file holds no text but its own", () => {
  fc.assert(
    fc.property(awkwardText, awkwardText, awkwardText, (common, a, b) => {
      const file = (text: string) => ({ source: "a.js", name: "a", format: "text" as const, text: common + text });
      assert.equal(holdsAsWritten(printSnapshotFile(file(a)), file(b)), a === b);
    }),
    { seed: 5, numRuns: 3000 },
  );
});

test("ordinary text is stored as it is", () => {
  assert.equal(
    printSnapshotFile({ source: "a.test.js", name: "out", format: "text", text: "  C:\\u{1}\\new\tλ 𝒳\n\n---\nend\n" }),
    "---\nsource: a.test.js\nname: out\nformat: text\nnewlines: 1\n---\n  C:\\u{1}\\new\tλ 𝒳\n\n---\nend\n",
  );
});

test("any content gives a snapshot or a clear error", () => {
  const line = fc.oneof(
    fc.constantFrom(
      "---",
      "source: a.js",
      "name: a",
      "format: text",
      "format: [",
      "escaped: true",
      "newlines: 2",
      "newlines: -1",
      "version: 2",
      "version: x",
      "a: *b",
      "\\u{",
      "\\u{110000}",
    ),
    awkwardText,
  );
  fc.assert(
    fc.property(
      fc.constantFrom("", "---\n", "---\nsource: a.js\nname: a\nformat: text\n"),
      fc.array(line, { maxLength: 6 }),
      (start, lines) => {
        try {
          assert.equal(typeof parseSnapshotFile(start + lines.join("\n")).text, "string");
        } catch (error) {
          assert.ok(error instanceof Refusal, String(error));
        }
      },
    ),
    { seed: 6, numRuns: 3000 },
  );
});

test("different names get different, portable file names", () => {
  const names = new Set([
    ...fc.sample(awkwardText, { seed: 7, numRuns: 5000 }),
    "a",
    "A",
    "é",
    "e\u0301",
    "x".repeat(300),
    "x".repeat(301),
  ]);
  const files = [...names].map(fileSuffix);
  assert.equal(new Set(files).size, names.size);
  for (const file of files) {
    assert.match(file, /^[\p{L}\p{M}\p{N}._~-]+\.snap\.txt$/u);
    assert.equal(file, file.toLowerCase().normalize());
    assert.ok(Buffer.byteLength(file) <= 80 + ".snap.txt".length, file);
  }
});
