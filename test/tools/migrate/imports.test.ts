import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { applyEdits } from "../../../src/inline/edit";
import { importNames } from "../../../src/inline/imports";
import { stringValue } from "../../../src/inline/parse";
import { SourceFile } from "../../../src/inline/source-file";
import { printString, styleOf } from "../../../src/inline/style";

const parse = (text: string, file = "a.test.js") => new SourceFile(file, { text, encoding: "utf8", bom: false });

const IMPORT = `import { scrub } from "test-better";`;
const REQUIRE = `const { scrub } = require("test-better");`;

// «…» marks what is added.
const cases: Array<[title: string, file: string, text: string, local?: string]> = [
  ["after the packages", "a.js", `import a from "a";«\n${IMPORT}»\nimport b from "./b";\n`],
  ["before the project's own files", "a.js", `import "./setup";\n«${IMPORT}\n»import b from "./b";\n`],
  ["between a pragma and the project's own files", "a.js", `/* global a */\n«${IMPORT}\n»import b from "./b";\n`],
  ["in order", "a.js", `import a from "a";\n«${IMPORT}\n»import { test } from "vitest";\n`],
  ["first in order", "a.js", `«${IMPORT}\n»import { test } from "vitest";\n`],
  ["not between a comment and its import", "a.ts", `// @ts-expect-error\nimport v from "vitest";«\n${IMPORT}»\n`],
  ["after a comment on the line", "a.js", `import a from "a"; // why«\n${IMPORT}»\n`],
  ["with code on the line", "a.js", `import a from "a";« ${IMPORT}» a();`],
  ["quotes, braces, no semicolons, CRLF", "a.js", `import {a} from 'a'«\r\nimport {scrub} from 'test-better'»\r\n`],
  ["before a leading semicolon", "a.js", `const a = require("a")«\n${REQUIRE.slice(0, -1)}»\n;[1].map(a)\na()\n`],
  ["before a bracket", "a.js", `«${REQUIRE}\n\n»[1].map(a)\n`],
  ["among requires", "a.js", `jest.mock("a", () => 1);\nconst a = require("a").a;«\n${REQUIRE}»\n`],
  ["before the first test", "a.js", `«${REQUIRE}\n\n»test("a", () => {});\nconst a = require("a");\n`],
  ["after a shebang and a directive", "a.js", `#!/bin/node\n"use strict";«\n\n${REQUIRE}»\n\na();\n`],
  ["after a pragma", "a.js", `/** @jest-environment jsdom */«\n${REQUIRE}\n»\n// about a\na();\n`],
  ["after a header", "a.ts", `// Header\r\n// more«\r\n\r\n${IMPORT}»\r\n\r\n// about a\r\na();\r\n`],
  ["before the first test's comment", "a.mjs", `«${IMPORT}\n\n»// about a\r\na();\n\n\n`],
  ["TypeScript that requires", "a.ts", `const a = require("a");«\n${REQUIRE}»\n`],
  ["a sorted list", "a.js", `import { redact, «scrub, »soft } from "test-better";`],
  ["a list on lines", "a.js", `import {\n\tsoft,\n\tcheck«,\n\tscrub»,\n} from "test-better";`],
  ["a required list", "a.js", `const { check«, scrub» } = require("test-better");`],
  ["beside a type import", "a.ts", `import type { Snapshot } from "test-better";«\n${IMPORT}»`],
  ["already there", "a.js", IMPORT],
  ["an alias", "a.js", `import { scrub as s } from "test-better";`, "s"],
  ["a namespace", "a.js", `import * as tb from "test-better";`, "tb.scrub"],
  ["a required namespace", "a.cts", `import tb = require("test-better");`, "tb.scrub"],
  ["a shadowed namespace", "a.js", `const tb = require("test-better");«\n${REQUIRE}»\nf((tb) => tb);`],
  [
    "a shadowed name",
    "a.js",
    `import { scrub«, scrub as tbScrub» } from "test-better"; f(({ scrub }) => 1);`,
    "tbScrub",
  ],
  ["a global", "a.js", `«const { scrub: tbScrub2 } = require("test-better");\n\n»scrub(tbScrub);`, "tbScrub2"],
  ["a property is no variable", "a.js", `«${REQUIRE}\n\n»a.scrub({ scrub: 1 });`],
];

for (const [title, file, marked, local = "scrub"] of cases) {
  test(`adds an import: ${title}`, () => {
    const source = parse(marked.replace(/«[^»]*»/g, ""), file);
    const imported = importNames(source, ["scrub"]);
    const result = applyEdits(source, imported.edits);
    assert.equal(result.text, marked.replace(/[«»]/g, ""));
    assert.deepEqual(imported.local, { scrub: local });
    assert.deepEqual(importNames(result, ["scrub"]).edits, []);
  });
}

test("any string reads back from its literal", () => {
  const text = fc.string({
    unit: fc.oneof(fc.constantFrom(..."\"'`\\\n\r\u2028\ud800${"), fc.string({ unit: "binary" })),
  });
  fc.assert(
    fc.property(text, fc.constantFrom("'a'", '"a"'), fc.boolean(), (value, sample, asciiOnly) => {
      const literal = printString(value, { ...styleOf(parse(`f(${sample})`)), asciiOnly });
      assert.equal(stringValue(parse(`f(${literal})`).calls[0]?.node.arguments[0]), value);
    }),
    { seed: 1 },
  );
});
