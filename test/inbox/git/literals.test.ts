import assert from "node:assert/strict";
import { test } from "node:test";
import { literalsIn } from "../../../src/inbox/git/literals";
import { compareLiterals } from "../../../src/inbox/git/pair-literals";

const read = (code: string, file: string) => literalsIn({ file, bytes: Buffer.from(code) });

/** `a=1 b` stands for an assertion on `a` with the literal 1, and one on `b` with none. */
const inTest = (title: string, assertions: string) =>
  `test("${title}", () => {${assertions.replace(/(\w+)(?:=(\w+))?/g, (_, subject, text) => `expect(${subject}).toMatchInlineSnapshot(${text ? `\`${text}\`` : ""});`)}});\n`;

function compared(before: string, after: string, file = "a.ts") {
  const differences = compareLiterals(read(before, "a.ts"), read(after, file));
  return differences.map(({ old, current }) => `${old?.text ?? ""}>${current?.text ?? ""}`).sort();
}

test("every kind of literal is read as its runner reads it", () => {
  const code = `import { assertInlineSnapshot as inline } from "test-better";
    inline(1, \`
      a: 1
      b: 2
    \`);
    check(1).matchesInlineSnapshot("one");
    expect(1).toMatchInlineSnapshot({ id: 1 }, \`
      {
        "id": 1,
      }
    \`, "a hint");
    expect(f).toThrowErrorMatchingInlineSnapshot(\`"no"\`);
    await expect(page).toMatchAriaSnapshot(\`
      - heading "Cart"
    \`);
    expect(1).toMatchInlineSnapshot(\`v\${version}\`);`;
  assert.deepEqual(
    read(code, "a.ts").map(({ text }) => text),
    ["a: 1\nb: 2", "one", '{\n  "id": 1,\n}', '"no"', '- heading "Cart"', `v$\{version}`],
  );
});

test("while a test has as many literals as before, their order decides", () => {
  assert.deepEqual(compared(inTest("t", "a=1 a=2"), inTest("t", "a=2 a=1")), ["1>2", "2>1"]);
  assert.deepEqual(compared(inTest("t", "a=1 b=2"), inTest("t", "a=2 b=1")), ["1>2", "2>1"]);
  assert.deepEqual(compared(inTest("t", "a=1 b"), inTest("t", "x y=2")), ["1>", ">2"]);
});

test("otherwise equal texts pair, and then a value that is checked once", () => {
  assert.deepEqual(compared(inTest("t", "a=1 a=2"), inTest("t", "a=0 a=1 a=2")), [">0"]);
  assert.deepEqual(compared(inTest("t", "a=1 b=2"), inTest("t", "c=0 a=1 b=3")), ["2>3", ">0"]);
  assert.deepEqual(compared(inTest("t", "a=1"), inTest("t", "a=2 b=1")), ["1>2", ">1"]);
  assert.deepEqual(compared(inTest("t", "a=1 b=2 c=3"), inTest("t", "a=1 c=3")), ["2>"]);
});

test("a test that is moved or gets another title keeps its literals", () => {
  const [t, u] = [inTest("t", "a=1"), inTest("u", "a=2")];
  assert.deepEqual(compared(t + u, u + t), []);
  assert.deepEqual(compared(inTest("t", "a=1 b=2"), inTest("other", "a=1 b=3")), ["2>3"]);
  assert.deepEqual(compared(t, t, "b.ts"), ["1>1"]);
});

test("an unrelated test with the same short text does not hide a deletion", () => {
  assert.deepEqual(compared(inTest("t", "a=true"), inTest("u", "b=true")), [">true", "true>"]);
});
