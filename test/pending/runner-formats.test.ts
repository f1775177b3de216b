// The runners' own code is the reference: what `tb` writes is evaluated, and set against what they would write.

import assert from "node:assert/strict";
import * as fs from "node:fs";
import { test } from "node:test";
import { saveSnapshotFile } from "@jest/snapshot-utils";
import * as fc from "fast-check";
import { decodeText } from "../../src/base/text-encoding";
import { USUAL_DIALECT } from "../../src/formats/dialect";
import { withEntries } from "../../src/formats/snap-edits";
import { parseSnapFile } from "../../src/formats/snap-file";
import { literalEdit, rewriteLiterals } from "../../src/inline/rewrite";
import { runnerCalls } from "../../src/inline/runner-calls";
import { runnerForm } from "../../src/inline/runner-form";
import { SourceFile } from "../../src/inline/source-file";
import { Project } from "../project/temp-project";

const RUNS = { seed: 14, numRuns: 60 };
const pieces = (...more: string[]) =>
  fc.string({
    unit: fc.constantFrom("a", "B", "9", "10", " ", "`", "\\", "${", "}", "é", "😀", ";", ...more),
    maxLength: 8,
  });
const texts = pieces("\n", "\n", "\t", "\u2028");
const snapshots = fc.dictionary(
  pieces().map((title) => `${title} 1`),
  texts,
  { minKeys: 1, maxKeys: 6 },
);
const stored = (text: string) => (text.includes("\n") ? `\n${text}\n` : text);

test("entries accepted one at a time, in any order, and then pruned give the file that Jest writes", async () => {
  await using project = new Project();
  const file = project.path("a.snap");
  const byJest = (entries: Record<string, string>) => {
    saveSnapshotFile(Object.fromEntries(Object.entries(entries).map(([key, text]) => [key, stored(text)])), file);
    return fs.readFileSync(file);
  };
  const header = String(byJest({})).split("\n")[0];
  const property = fc.property(snapshots, snapshots, fc.boolean(), (before, after, isNew) => {
    const dialect = { ...USUAL_DIALECT, header };
    let text = isNew ? "" : String(byJest(before));
    for (const [key, value] of Object.entries(after)) {
      text = withEntries(parseSnapFile(text), new Map([[key, stored(value)]]), dialect);
    }
    assert.equal(text, String(byJest({ ...(isNew ? {} : before), ...after })));
    const obsolete = Object.keys(before).filter((key) => !(key in after));
    const pruned = withEntries(parseSnapFile(text), new Map(obsolete.map((key) => [key, null])), dialect);
    assert.equal(pruned, String(byJest(after)));
  });
  fc.assert(property, RUNS);
});

test("a literal reads back as its text in Vitest's eyes, and no other byte changes", async () => {
  const { stripSnapshotIndentation } = await import("@vitest/snapshot");
  const layouts = fc.record({
    indentation: fc.constantFrom("", "  ", "\t"),
    lineEnding: fc.constantFrom("\n", "\r\n"),
    runner: fc.constantFrom("jest", "vitest"),
  });
  const property = fc.property(texts, layouts, (text, { indentation, lineEnding, runner }) => {
    const [head, tail] = [`// é${lineEnding}${indentation}x.toMatchInlineSnapshot(`, `); // end${lineEnding}`];
    const source = new SourceFile("a.js", decodeText(Buffer.from(head + tail)));
    const [call] = runnerCalls(source, "toMatchInlineSnapshot");
    const form = runnerForm(
      "toMatchInlineSnapshot",
      runner === "jest" ? { compare: "exact", indent: "file" } : { compare: "trimmed", indent: "two-spaces" },
    );
    let result = source.text;
    try {
      result = rewriteLiterals(source, [literalEdit(form, call, text, form.print(source, call, text))]).text;
    } catch {
      // Jest strips the indentation of a text that has nothing at its margin, so no literal can stand for it.
      assert.deepEqual(
        [runner, result, stripSnapshotIndentation(stored(text)) === stored(text)],
        ["jest", source.text, false],
      );
      return;
    }
    assert.ok(result.startsWith(head) && result.endsWith(tail));
    const read = stripSnapshotIndentation(new Function(`return ${result.slice(head.length, -tail.length)}`)());
    if (runner === "jest") assert.equal(read, stored(text));
    else assert.equal(read.trim(), text.trim());
  });
  fc.assert(property, { ...RUNS, numRuns: 400 });
});
