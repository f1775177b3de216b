import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { captureValue } from "../../../src/snapshot/capture";
import { treeFromJson, treeToJson } from "../../../src/snapshot/format/tree-json";
import { checkOptions } from "../../../src/snapshot/settings/options";
import { scrubberOf, toRedaction } from "../../../src/tools/stabilize/proposal";
import { propose } from "../../../src/tools/stabilize/propose";
import { chooseRewrites } from "../../../src/tools/stabilize/scrubbers";
import { buildTree } from "../../../src/value/build";
import { printTree } from "../../../src/value/print";

const KINDS = {
  uuid: (n: number) => `${String(n).padStart(8, "0")}-0000-4000-8000-000000000000`,
  date: (n: number) => new Date(1700000000000 + n * 1000),
  count: (n: number) => n,
  log: (n: number) => `request ${KINDS.uuid(n)} done`,
};

const { plan } = fc.letrec((tie) => ({
  leaf: fc.record({ kind: fc.constantFrom(...Object.keys(KINDS)), varies: fc.boolean() }),
  plan: fc.oneof(
    { maxDepth: 3 },
    tie("leaf"),
    fc.array(tie("plan"), { maxLength: 3 }),
    fc.dictionary(fc.constantFrom("id", "at", "a.b", '"', "0"), tie("plan"), { maxKeys: 3, noNullPrototype: true }),
  ),
}));

/** The value of a plan in one run, with its steady leaf number `changed` altered. */
function valueIn(root, run: number, changed = -1) {
  let [leaves, steady] = [0, 0];
  const make = (part) => {
    if (Array.isArray(part)) return part.map(make);
    if (!part.kind) return Object.fromEntries(Object.entries(part).map(([key, each]) => [key, make(each)]));
    return KINDS[part.kind](++leaves + (part.varies ? run * 1000 : steady++ === changed ? 500 : 0));
  };
  return { value: { root: make(root) }, steady };
}

test("a proposal holds for a further run, and hides no change to what did not vary", () => {
  fc.assert(
    fc.property(plan, (root) => {
      const samples = [1, 2].map((run) => {
        return {
          tree: treeToJson(buildTree(valueIn(root, run).value)),
          format: "yaml",
          rules: [],
          entry: "",
          mapped: false,
        };
      });
      const { rules, scrubs } = propose([{ key: "", samples }] as never);
      const options = checkOptions({
        redact: Object.fromEntries(rules.map(({ selector, replacement }) => [selector, toRedaction(replacement)])),
        scrub: scrubs.map(scrubberOf),
      });
      const text = (run: number, changed?: number) =>
        captureValue(valueIn(root, run, changed).value, options, undefined, "/").text;
      assert.equal(text(3), text(1));
      for (let leaf = 0; leaf < valueIn(root, 1).steady; leaf++) assert.notEqual(text(3, leaf), text(1));
    }),
    { seed: 4, numRuns: 500 },
  );
});

test("a tree survives the way from a run to tb", () => {
  const values = fc.anything({ withBigInt: true, withDate: true, withMap: true, withSet: true, withSparseArray: true });
  const print = (tree) => printTree(tree, "yaml", { maxSize: Infinity });
  fc.assert(
    fc.property(values, (value) => {
      const tree = buildTree(value);
      assert.equal(print(treeFromJson(JSON.parse(JSON.stringify(treeToJson(tree))))), print(tree));
    }),
    { seed: 4, numRuns: 300 },
  );
});

test("a rule for a random word covers its whole alphabet, also the characters that no sample has", () => {
  const samples = ["Zm9vYmFyQmF6UXV4MTIz", "QWxhZGRpbjpvcGVuU2Vz", "bXlUb2tlbkhlcmU5ODc2"];
  for (const [text, later] of [
    ["key tok_@ is valid", "-Z_9vYmFy-mF6UXV4MT_"],
    ["key tok_@ is valid", "+Zm9/YmFyQmF6UXV4MT/"],
    ["GET /tokens/@/revoke", "Zm9v-mFyQmF6_XV4MTIz"],
  ]) {
    const versions = samples.map((sample) => text.replace("@", sample));
    const scrubbers = chooseRewrites([{ versions, needed: "." }], new Set()).map(scrubberOf);
    assert.equal(
      scrubbers.reduce((each, scrubber) => scrubber(each), text.replace("@", later)),
      text.replace("@", "[id]"),
    );
  }
});
