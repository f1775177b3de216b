// The runners' own code is the reference: what `tb` writes is evaluated, and set against what they would write.
import assert from "node:assert/strict";
import * as fs from "node:fs";
import { test } from "node:test";
import { saveSnapshotFile } from "@jest/snapshot-utils";
import * as fc from "fast-check";
import { decodeText } from "../../src/base/text-encoding";
import { anchorsOf } from "../../src/inline/anchor";
import { runnerCalls } from "../../src/inline/runner-calls";
import { SourceFile } from "../../src/inline/source-file";
import type { FilePatch, InlinePatch } from "../../src/pending/patch";
import { rewriteRunnerLiterals } from "../../src/pending/runner-literals";
import { withEntries, withoutEntries } from "../../src/pending/snap-entries";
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
    let bytes: Uint8Array | undefined = isNew ? undefined : byJest(before);
    for (const [name, text] of Object.entries(after)) {
      const old = isNew ? null : (before[name] ?? null);
      const patch = { name, old, new: text, entry: { header, padded: text.includes("\n") } } as FilePatch;
      bytes = withEntries(file, bytes, [patch], (_patch, reason) => assert.fail(reason)) ?? bytes;
    }
    assert.equal(String(bytes), String(byJest({ ...(isNew ? {} : before), ...after })));
    const obsolete = new Set(Object.keys(before).filter((key) => !(key in after)));
    assert.equal(String(withoutEntries(file, bytes as Uint8Array, obsolete)), String(byJest(after)));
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
    const calls = runnerCalls(source, "toMatchInlineSnapshot");
    const anchor = anchorsOf(source, calls).anchorOf(calls[0]);
    const patch = {
      runner,
      matcher: "toMatchInlineSnapshot",
      anchor,
      line: 2,
      column: 1,
      old: null,
      new: text,
    } as InlinePatch;
    let refusal: string | undefined;
    const result = rewriteRunnerLiterals(source, [patch], (_patch, reason) => (refusal = reason)).text;
    if (refusal !== undefined) {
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
