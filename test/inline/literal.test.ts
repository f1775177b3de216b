import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { literalToText, standsFor } from "../../src/inline/literal";
import { printTemplate } from "../../src/inline/template";

const AWKWARD = [
  ..."\n\n\n\n  \t\r\\`${}⋮a\0\v\f\x85\xa0\u1680\u2003\u2028\u3000\ufeff",
  "\ud800",
  "\udc00",
  "𝒳",
  "\\u",
  "\\x20",
];
const text = fc.oneof(
  { weight: 4, arbitrary: fc.string({ unit: fc.constantFrom(...AWKWARD), maxLength: 14 }) },
  fc.array(fc.string({ unit: "binary", maxLength: 6 })).map((lines) => lines.join("\n")),
);
const style = fc
  .record({
    indentation: fc.constantFrom("", "  ", "\t\t", "\t ", " ".repeat(7)),
    unit: fc.constantFrom("  ", "    ", "\t"),
    lineEnding: fc.constantFrom("\n", "\r\n", "\r"),
    asciiOnly: fc.boolean(),
  })
  .map((each) => ({ ...each, inner: each.indentation + each.unit, closing: each.indentation }));

const readBack = (source: string) => literalToText(new Function(`return ${source};`)());

const TOOLS: Record<string, (source: string, indentation: string) => string> = {
  "as it is written": (source) => source,
  "saved as UTF-8": (source) => Buffer.from(source).toString(),
  "with CRLF": (source) => source.replace(/\r\n?|\n/g, "\r\n"),
  "with LF": (source) => source.replace(/\r\n?/g, "\n"),
  trimmed: (source) => source.replace(/[^\S\r\n]+(?=[\r\n])/g, ""),
  "indented further": (source) => source.replace(/\r\n?|\n/g, "$&    "),
  "indented further, but for empty lines": (source) => source.replace(/[\r\n](?![\r\n])/g, "$&\t"),
  "moved to the left edge": (source, indentation) => source.replace(new RegExp(`(?<=[\\r\\n])${indentation}`, "g"), ""),
};

for (const [name, tool] of Object.entries(TOOLS)) {
  test(`any string survives a literal: ${name}`, () => {
    const property = fc.property(text, style, (text, style) => {
      const source = printTemplate(text, style);
      assert.equal(readBack(tool(source, style.indentation)), text);
      if (style.asciiOnly) assert.match(source, /^[\0-\x7f]*$/);
    });
    fc.assert(property, { seed: 3, numRuns: 600 });
  });
}

test("ordinary text is not escaped", () => {
  const ordinary = 'it\'s "$5" {a} $& é λ 名 👩‍🔬 a\tb /* c */ me@example.org';
  assert.equal(
    printTemplate(ordinary, { indentation: "", unit: "  ", lineEnding: "\n", asciiOnly: false }),
    `\`${ordinary}\``,
  );
});

test("a literal stands for the text that it reads as, and for no other", () => {
  const line = fc.string({ unit: fc.constantFrom(..."   \t⋮aa\r"), maxLength: 3 });
  const lines = fc.array(line, { maxLength: 3 });
  const edge = fc.constantFrom("", "", "", " ", "\t ", "a", "\n");
  const property = fc.property(lines, edge, edge, edge, (lines, before, indentation, after) => {
    const literal = [before, ...lines.map((each) => indentation + each), after].join("\n");
    const read = literalToText(literal);
    const near = [literal, lines.join("\n"), lines.join("\n").trimStart(), read.slice(0, -1), `${read}\n`, ""];
    for (const text of [read, ...near]) assert.equal(standsFor(literal, text), text === read);
    assert.equal(standsFor(before + after, before + after), literalToText(before + after) === before + after);
  });
  fc.assert(property, { seed: 5, numRuns: 20_000 });
});
