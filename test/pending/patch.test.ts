import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { Refusal } from "../../src/base/refusal";
import { decodeText, decodeUnicode, encodeText } from "../../src/base/text-encoding";
import { parsePatch, printPatch } from "../../src/pending/patch-versions";

const RUNS = { seed: 3, numRuns: 1000 };
const text = fc.string({
  unit: fc.oneof(fc.constantFrom("\r", "\n", "\ud800", '"', "\\"), fc.string({ unit: "binary", maxLength: 1 })),
});

const common = {
  version: 1,
  id: "a1",
  package: "",
  source: "a.js",
  line: 1,
  column: 1,
  format: "text",
  old: null,
  new: "",
};
const anchor = {
  file: "f",
  index: 0,
  call: "c",
  scope: "s",
  body: "b",
  peers: 1,
  nth: 0,
  span: "s",
  twins: 1,
  copies: 1,
};
const sound = fc.constantFrom(
  { ...common, kind: "file", name: "n", target: "t", managed: true, base: null, notes: ["n"] },
  { ...common, kind: "inline", name: null, anchor, base: "b", conflict: { value: "v", at: "a" } },
);

test("any texts survive a patch file", () => {
  const property = fc.property(sound, text, text, (patch, old, next) => {
    const whole = { ...patch, old, new: next };
    const printed = Buffer.from(printPatch(parsePatch(JSON.stringify(whole))));
    assert.deepEqual(JSON.parse(decodeUnicode(printed).text), whole);
  });
  fc.assert(property, RUNS);
});

test("any bytes give a patch that can be used, or a clear error", () => {
  const field = fc.constantFrom(
    ...Object.keys(common),
    "kind",
    "name",
    "target",
    "managed",
    "base",
    "anchor",
    "notes",
    "conflict",
    "origin",
  );
  const altered = fc
    .tuple(sound, field, fc.jsonValue({ maxDepth: 1 }))
    .map(([patch, key, value]) => JSON.stringify({ ...patch, [key]: value }));
  const spliced = fc
    .tuple(sound, fc.nat(300), fc.nat(300), fc.string())
    .map(([patch, from, to, part]) => JSON.stringify(patch).slice(0, from) + part + JSON.stringify(patch).slice(to));
  const bytes = fc.oneof(
    fc.uint8Array(),
    fc.oneof(fc.json(), altered, altered, spliced).map((each) => Buffer.from(each)),
  );
  const property = fc.property(bytes, (input) => {
    let patch: ReturnType<typeof parsePatch>;
    try {
      patch = parsePatch(decodeUnicode(input).text);
    } catch (error) {
      assert.ok(error instanceof Refusal);
      assert.match(error.message, /delete it|upgrade test-better|save it as UTF-8/);
      return;
    }
    const texts = [
      patch.id,
      patch.source,
      patch.package,
      patch.new,
      patch.old ?? "",
      patch.name ?? "",
      ...(patch.notes ?? []),
    ];
    for (const each of texts) assert.equal(typeof each, "string");
    assert.ok(Number.isInteger(patch.line));
    assert.equal(typeof (patch.kind === "literal" ? patch.anchor.call : patch.target), "string");
  });
  fc.assert(property, { ...RUNS, numRuns: 3000 });
});

test("any bytes come back from their text", () => {
  const mark = fc.constantFrom([], [0xef, 0xbb, 0xbf], [0xff, 0xfe], [0xfe, 0xff]);
  const body = fc.oneof(
    fc.uint8Array(),
    text.map((each) => Buffer.from(each)),
  );
  const property = fc.property(mark, mark, body, (first, second, rest) => {
    const bytes = Buffer.from([...first, ...second, ...rest]);
    assert.deepEqual(encodeText(decodeText(bytes)), bytes);
  });
  fc.assert(property, RUNS);
});
