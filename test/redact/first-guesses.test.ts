import assert from "node:assert/strict";
import { test } from "node:test";
import { assertInlineSnapshot, assertSnapshot, configure, isNumber, isString, redact } from "test-better";
import { tempProject } from "../project/temp-project";
import { textOf } from "../value/text-of";

const asJson = (value, rules) => JSON.parse(textOf(value, { format: "json", redact: rules }));

test("a bare key is the selector that starts with it", () => {
  const value = { id: 1, user: { id: 2, tags: [{ id: 3 }] }, "full name": "Ada", "x-id": 4 };
  for (const [bare, selector] of [
    ["id", ".id"],
    ["x-id", ".x-id"],
    ["full name", '["full name"]'],
    ["user.id", ".user.id"],
    ["user.tags[].id", ".user.tags[].id"],
    ["**.id", ".**.id"],
    ["*", ".*"],
    ['id, user.id, ["full name"]', '.id, .user.id, ["full name"]'],
  ]) {
    assert.deepEqual(asJson(value, { [bare]: "x" }), asJson(value, { [selector]: "x" }), bare);
    assert.notDeepEqual(asJson(value, { [bare]: "x" }), value, bare);
  }
});

test("under a bare key, rules nest as Jest's property matchers do", () => {
  const value = { user: { id: 2, name: "Ada", "a.b": 1 }, items: [{ id: 3 }, { id: 4 }] };
  assert.deepEqual(asJson(value, { user: { id: isNumber(), "a.b": 0 }, items: [{ id: "first" }] }), {
    user: { id: "[a number]", name: "Ada", "a.b": 0 },
    items: [{ id: "first" }, { id: 4 }],
  });
  assert.throws(() => asJson(value, { ".user": { id: 0 } }), /the replacement for "\.user" must be/);
  const rules = {};
  rules.again = rules;
  assert.throws(() => asJson(value, rules), /nested in itself/);
});

test("a key that lies deeper is suggested, and a response's patch names withBody", async () => {
  await using project = await tempProject({
    "a.js": `require("test-better").assertSnapshot([{ id: new Response("a") }], "a", { redact: { id: 0 } });`,
  });
  const { output } = await project.node("a.js");
  assert.match(output, /the selector \.id matched nothing \(did you mean \.\*\*\.id\?\)/);
  assert.match(output, /the Response at \[0\]\.id: its body is left out.*withBody/);
});

test("a scrubber can be given by name", () => {
  assertInlineSnapshot(`id ${crypto.randomUUID()}`, { scrub: ["uuids"] }, "id [uuid]");
  assert.throws(() => textOf("", { scrub: ["uuid"] }), /unknown scrubber "uuid" \(did you mean uuids\?\)/);
});

test("numbered and omitted check their matcher", () => {
  const rules = { a: redact.numbered("n", isString()), b: redact.omitted(isString()) };
  assertInlineSnapshot({ a: "x", b: "y" }, { redact: rules }, 'a: "[n-1]"');
  assert.throws(() => assertSnapshot({ a: undefined, b: 1 }, "never", { redact: rules }), /not match at \.a.* \.b/);
  const keys = { ".": redact.keys(redact.numbered("n", isNumber())) };
  assert.throws(() => assertSnapshot({ a: 1 }, "never", { redact: keys }), /does not match/);
  assert.throws(() => redact.omitted("a"), /as a matcher/);
});

test("compare and formatCommand say where they belong", () => {
  assert.throws(() => assertSnapshot(1, "never", { compare: () => true }), /option of assertFileSnapshot alone/);
  assert.throws(() => configure({ formatCommand: "prettier" }), /in package\.json/);
});

const ASYMMETRIC = `test("asymmetric", () => {
  const redact = {
    a: expect.any(String),
    b: expect.anything(),
    c: expect.stringMatching(/^x/),
    d: expect.not.stringContaining("y"),
    e: expect.objectContaining({ n: expect.any(Number) }),
    f: expect.arrayContaining([1]),
    g: expect.closeTo(0.3, 2),
  };
  const value = { a: "s", b: 0, c: "xs", d: "x", e: { n: 1 }, f: [1, 2], g: 0.301 };
  assertInlineSnapshot(value, { redact }, ${JSON.stringify(
    [
      'a: "[Any<String>]"',
      'b: "[Anything]"',
      'c: "[StringMatching RegExp(\\"/^x/\\")]"',
      'd: "[StringNotContaining \\"y\\"]"',
      'e: "[ObjectContaining { n: \\"Any<Number>\\" }]"',
      'f: "[ArrayContaining [1]]"',
      'g: "[NumberCloseTo 0.3 (2 digits)]"',
    ].join("\n"),
  )});
  for (const key of Object.keys(redact)) {
    const wrong = { ...value, [key]: key === "d" ? "y" : null };
    expect(() => assertInlineSnapshot(wrong, { redact })).toThrow("does not match at ." + key);
  }
});`;

for (const runner of ["jest", "vitest"]) {
  test(`the asymmetric matchers of ${runner} must hold, and stand in with the same text`, async () => {
    const imports =
      runner === "jest"
        ? 'const { assertInlineSnapshot } = require("test-better");'
        : 'import { expect, test } from "vitest"; import { assertInlineSnapshot } from "test-better";';
    await using project = await tempProject({ "a.test.js": `${imports}\n${ASYMMETRIC}` });
    const { code, output } = await project.runner(runner, []);
    assert.equal(code, 0, output);
  });
}
