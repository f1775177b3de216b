import assert from "node:assert/strict";
import { test } from "node:test";
import { tempProject } from "../project/temp-project";
import { textOf } from "./text-of";

const nested = (depth: number) => Array.from({ length: depth }).reduce((inner) => [inner], 1);

test("1,000 levels are stored and 1,001 refused, in every format and with redactions", () => {
  for (const options of [
    { format: "yaml" },
    { format: "json" },
    { format: "debug" },
    { redact: { ".**.x": 1 }, scrub: [(text) => text] },
  ]) {
    assert.match(textOf(nested(1000), options), /1/);
    assert.throws(() => textOf(nested(1001), options), /too deep: at \[0\].*\.\*\*.* depth limit of 1,000/);
  }
});

test("a cold process has the stack for 1,000 levels of plain data, and for as many of others as 0.1 had", async () => {
  const depths = {
    "({ x })": 1000,
    "[x]": 1000,
    "new Link(x)": 800,
    "new Map([[1, x]])": 980,
    "Error(1, { cause: x })": 780,
  };
  await using project = await tempProject({
    "a.js": `class Link { constructor(next) { this.next = next; } }
      let x = "end";
      for (let level = 0; level < process.env.DEPTH; level++) x = eval(process.env.WRAP);
      require("test-better").assertSnapshot(x, process.env.WRAP);`,
  });
  for (const [WRAP, depth] of Object.entries(depths)) {
    const { code, output } = await project.node("a.js", { WRAP, DEPTH: String(depth), UPDATE_SNAPSHOTS: "1" });
    assert.equal(code, 0, `${WRAP}: ${output.slice(0, 400)}`);
  }
});

test("a chain of instances is printed whole or refused, never cut", () => {
  class Link {
    id = 1;
    #next: unknown;
    constructor(next: unknown) {
      this.#next = next;
    }
    get next() {
      return this.#next;
    }
  }
  const chain = (length: number) => Array.from({ length }).reduce((next) => new Link(next), "end");
  assert.match(textOf(chain(500)), /next: end$/);
  assert.throws(() => textOf(chain(1001)), /too deep|call stack/);
});

test("maxSize counts the text after redaction", () => {
  const value = { a: 1, blob: "x".repeat(200) };
  assert.throws(() => textOf(value, { maxSize: 100 }), /too large: at \.blob .* maxSize setting of 100/);
  assert.throws(() => textOf("x".repeat(101), { maxSize: 100 }), /too large: at \. /);
  assert.equal(textOf("x".repeat(100), { maxSize: 100 }).length, 100);
  assert.equal(textOf(value, { maxSize: 100, redact: { ".blob": "…" } }), "a: 1\nblob: …");
  assert.equal(textOf({ blob: new Uint8Array(1e8) }, { redact: { ".blob": "…" } }), "blob: …");
});

test("values past the limits are refused under a 512 MB heap", async () => {
  await using project = await tempProject({
    "huge.js": `const { assertSnapshot, redact, scrub } = require("test-better");
const times = (count, step, start) => Array.from({ length: count }).reduce(step, start);
const values = {
  "shared references": () => [times(60, (inner) => ({ a: inner, b: inner }), 1)],
  "shared markup": () => [times(40, (inner) => ({ $$typeof: Symbol.for("react.element"), type: "a", props: { children: [inner, inner] } }), "x")],
  "shared lists of children": () => [{ $$typeof: Symbol.for("react.element"), type: "a", props: { children: times(40, (inner) => [inner, inner], "x") } }],
  "one string many times": () => [Array(1e5).fill("x".repeat(1e6))],
  "the same, scrubbed": () => [Array(1e5).fill("x".repeat(1e6)), { scrub: [scrub.replace(/^x/, "y")] }],
  "the same, sorted": () => [Array(1e5).fill({ a: "x".repeat(1e6) }), { redact: { ".": redact.sorted() } }],
  "the same, in markup": () => [Array(1e4).fill({ $$typeof: Symbol.for("react.element"), type: "a", props: { b: "x".repeat(1e6) } })],
  "a long string": () => [{ text: "x".repeat(2e8) }],
  "a long string of escapes": () => [{ text: "\\0".repeat(6e7) }],
  "many lines": () => [{ text: "a\\n".repeat(3e7) }],
  "many empty records": () => [Array(20).fill(Array(1e6).fill({}))],
  "one record many times": () => [Array(5e6).fill({ a: "x".repeat(100) })],
  "a large buffer": () => [{ bytes: Buffer.alloc(2e8) }],
  "a long chain": () => [times(1e6, (next) => ({ next }), null)],
  "an endless getter": () => [(function more() { return { get a() { return more(); }, get b() { return more(); } }; })()],
};
for (const [name, make] of Object.entries(values)) {
  const [value, options] = make();
  try {
    assertSnapshot(value, "huge", options);
  } catch (error) {
    console.log(name + ": " + error.message.split(":")[0]);
  }
}`,
  });
  const { stdout, code, output } = await project.run(process.execPath, ["--max-old-space-size=512", "huge.js"]);
  assert.equal(code, 0, output);
  const lines = stdout.trim().split("\n");
  assert.equal(lines.length, 15);
  for (const line of lines) assert.match(line, /: the value is too (large|deep)$/);
  assert.equal(project.exists(".pending"), false);
});
