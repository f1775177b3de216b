import assert from "node:assert/strict";
import { test } from "node:test";
import { acceptAll, batchProject, runBatch, spelled } from "./batch";

// In each file `«old→new»` marks what accept must change, and `´` stands for a backtick.
const r = String.raw;
const grows = (n: number) => Array.from({ length: (n * 7) % 5 }, (_, line) => `${n}.${line}`);
const block = (lines: string[]) => (lines.length < 2 ? `´${lines.join("")}´` : `´\n  ${lines.join("\n  ")}\n´`);

const FILES: Record<string, string> = {
  "crlf-400-lines.js": `${"// filler\r\n".repeat(397)}inline(1, ´1´);\r\ninline([1, 2], «´0´→´\r\n  - 1\r\n  - 2\r\n´»);\r\n// end\r\n`,
  "cr-only.js": "// old Mac\rinline([1, 2]«→, ´\r  - 1\r  - 2\r´»);\r",
  "mixed-line-endings.js": "// a\r\n// b\n// c\r\ninline([1, 2]«→, ´\r\n  - 1\r\n  - 2\r\n´»);\r\n// d\n",
  "line-separators.js": 'const s = "a\u2028b\u2029c";\ninline(s.length«→, ´5´»);\n\f\vinline(2«→, ´2´»);',
  "astral-columns.js": 'const k = "ñ𝒳"; inline(k, «"öld𝒴"→´ñ𝒳´»); inline(2«→, ´2´»)',
  "three-tabs.js": "\t\t\tinline({ a: [1] }«→, ´\n\t\t\t\ta:\n\t\t\t\t  - 1\n\t\t\t´»);\n",
  "tabs-at-top-level.js": "if (true) {\n\tvoid 0;\n}\ninline([1, 2]«→, ´\n\t- 1\n\t- 2\n´»);\n",
  "four-spaces.js":
    "test('t', () => {\n    inline({ a: { b: [1] } }, ´\n        a:\n          b:\n            - 1\n    ´);\n" +
    "    inline([1, 2]«→, ´\n        - 1\n        - 2\n    ´»);\n});\n",
  "untouched-bytes.js":
    "\ufeffconst a   = 'x'    // one\nconst bcd = \"y\"    // two\nconst t = ´l1\n   l2´\ninline( a+bcd«→, ´xy´» )   \n\n\n",
  "shebang.js": "#!/usr/bin/env node\ninline(1, «'0'→´1´»)",
  "bom-first-line.js": "\ufeffinline(1«→, ´1´»);inline(2«→, ´2´»)",
  "bom-first-line.mjs": "\ufeffinline(1«→, ´1´»);inline(2«→, ´2´»)",
  "comments.js":
    'inline(1«→, ´1´» /* x */); inline /* y */ (2«→, ´2´»); inline(3, /* sql */ «""→´3´»)\n' +
    "inline(4«→, ´4´» // why\n)\ninlineSnapshot(// none\n«→´5´»).assert(5)\n",
  "trailing-commas.js":
    "inline(1«→, ´1´»,);\ninline(\n  [1, 2]«→, ´\n    - 1\n    - 2\n  ´»,\n);\ninline(3, «''→´3´»,);\n",
  "options.js":
    'const json = { format: "json" };\ninline("a", json«→, ´"a"´»);\ninline("b", { format: "json" }, «""→´"b"´»);\n' +
    "inline(3, undefined«→, ´3´»);\n",
  "parentheses.js": 'inline((0, 1)«→, ´1´»);\ninline(2, («"0"→´2´»));\n(inline)(3«→, ´3´»);\ninline?.(4«→, ´4´»);\n',
  "strings-as-values.js": 'inline("a"«→, ´a´»);\ninline(´b´«→, ´b´»);\ninline(""«→, ´´»);\ninline("c", «""→´c´»);\n',
  "sloppy.js": "with ({ a: 010 }) inline(a«→, ´8´»);\nreturn;\n",
  "jsx.js": "inline(<p>it's ´1´</p>«→, ´p it's \\´1\\´´»);\n",
  "generic-arrow.tsx": "const id = <T,>(x: T) => x;\ninline(id(<b>1</b>)«→, ´b 1´»);\n",
  "decorators.ts":
    "const d = (...all: unknown[]) => {};\n@d class A { constructor(@d x?: number) {} }\nconst x: unknown = 1;\ninline(<number>x«→, ´1´»);\n",
  "satisfies.mts": "enum E { a = 2 }\ninline(E.a satisfies number«→, ´2´»);\ninline!(3 as const«→, ´3´»);\n",
  "using.ts": "{\n  using r = { n: 1, [Symbol.dispose]() {} };\n  inline(r.n«→, ´1´»);\n}\n",
  "attributes.mts": 'import data from "./package.json" with { type: "json" };\ninline(typeof data«→, ´object´»);\n',
  "accessor.ts": "class A { accessor n = 1; static #m = 2; static { inline(A.#m«→, ´2´»); } }\n",
  "export-assignment.cts": 'import tb = require("test-better");\ntb.inline(1«→, ´1´»);\nexport = 1;\n',
  "type-errors.ts": "class A { override m() {} abstract x: number; }\ntype T = 1;\ntype T = 2;\ninline(1«→, ´1´»);\n",
  "escapes.js": r`inline("´ $" + "{n} $5 $& \\u λ \\"«→, ´\´ \$` + r`{n} $5 $& \\u λ \\´»);`,
  "invisible.js": r`inline("\0 \x1b \r \u2028 \u202e \ud800 \t."«→, ´\x00 \x1b \r \u2028 \u202e \ud800 ` + "\t.´»);",
  "blanks.js":
    r`inline("top\n  \n\tend "«→, ´` +
    "\n  top\n   \\x20\n  \tend\\x20\n´»);\n" +
    'inline("  a\\n  b"«→, ´\n  ⋮  a\n  ⋮  b\n´»);\ninline("\\n\\n"«→, ´\n\n\n\n´»);\n',
  "trimmed-forms-differ.js":
    'inline("top\\n  \\n\\tend ", «"top\\n\\n\\tend"→´\n  top\n   \\x20\n  \tend\\x20\n´»);\n' +
    'inline("  a\\n  b", «´\n  a\n  b\n´→´\n  ⋮  a\n  ⋮  b\n´»);\ninline("\\n\\n", «""→´\n\n\n\n´»);\n',
  "aliases.mjs":
    'import * as tb from "test-better";\nimport { inline as same, inlineSnapshot as is } from "test-better";\n' +
    'same(1«→, ´1´»);\ntb.inline(2«→, ´2´»);\ntb["inline"](3«→, ´3´»);\nis(«→´4´»).assert(await 4);\n',
  "aliases.js":
    'const { inline: same } = require("test-better");\nconst again = same;\nlet late;\nlate = require("test-better").inline;\n' +
    'same(1«→, ´1´»); again(2«→, ´2´»); late(3«→, ´3´»); require("test-better").inline(4«→, ´4´»);\n',
  "decoys.js": '// inline(1)\nconst s = "inline(1)"; /* inline(1) */ inline(1«→, ´1´»); /inline(1)/; ´inline(1)´;\n',
  "nested.js": "inline([inline(1«→, ´1´»), inline(2, «'0'→´2´»)].length + 1«→, ´3´»);\n´${inline(4«→, ´4´»)}´;\n",
  "table.js":
    "for (const [n, expected] of [\n  [1, inlineSnapshot(«→´1´»)],\n  [2, inlineSnapshot(´2´)],\n  [3, inlineSnapshot(«'2'→´3´»)],\n]) expected.assert(n);\n",
  "thirty.js": Array.from(
    { length: 30 },
    (_, n) =>
      `inline(${JSON.stringify(grows(n).join("\n"))}, «${block(["old", ...grows(n + 1)])}→${block(grows(n))}»);\n`,
  ).join(""),
  "odd name (1) #50% é/a b.js": "inline(1«→, ´1´»);\n",
};

const side = (text: string, which: "$1" | "$2") => spelled(text.replace(/«(.*?)→(.*?)»/gs, which).replaceAll("´", "`"));

test("accept changes the literals and no other byte", async (t) => {
  const names = Object.keys(FILES);
  await using project = await batchProject(Object.fromEntries(names.map((name) => [name, side(FILES[name], "$1")])));
  const recorded = await runBatch(project, names, "pending");
  const { code } = await acceptAll(project);
  const rerun = await runBatch(project, names, "no");
  for (const name of names) {
    await t.test(name, () => {
      assert.deepEqual(recorded[name], []);
      assert.equal(project.read(name), side(FILES[name], "$2"));
      assert.deepEqual(rerun[name], []);
    });
  }
  assert.deepEqual([code, await project.pending()], [0, []]);
});

test("what is not a plain literal is compared, and never overwritten", async () => {
  const calls = [
    "inline(value, expected)",
    "inline(value, {}, expected)",
    "inline(value, `${expected}`)",
    'inline(value, "" + 1)',
    "inline(value, String.raw`1`)",
    'inline(value, value ? "1" : "2")',
    "inline(...[value, expected])",
    "inlineSnapshot(expected).assert(value)",
  ];
  const source = (value: number) =>
    spelled(
      `const [value, expected] = [${value}, "1"];\n${calls.map((call) => `test("", () => { ${call}; });\n`).join("")}`,
    );
  await using project = await batchProject({
    "same.js": source(1),
    "different.js": source(2),
    "unset.js": spelled("let expected;\ninline(2, expected);\n"),
  });
  const results = await runBatch(project, ["same.js", "different.js", "unset.js"], "always");
  assert.deepEqual(
    Object.values(results).map((messages) => messages.length),
    [0, calls.length, 1],
  );
  for (const message of Object.values(results).flat()) assert.match(message, /\+ 2.*write inlineSnapshot\(\)/s);
  assert.deepEqual([project.exists(".pending"), project.changes()], [false, ""]);
});

test("a literal never holds a comment that the runner obeys", async () => {
  const texts = ["a\n//# sourceMappingURL=data:application/json;base64,e30=", "// @vitest-environment none"];
  await using project = await batchProject({
    "texts.json": JSON.stringify(texts),
    "a.test.mjs": spelled(
      'import { test } from "vitest";\nimport { inline } from "test-better";\nimport texts from "./texts.json";\n' +
        'test("t", () => {\n  inline(texts[0]);\n  inline(texts[1]);\n});\n',
    ),
  });
  await project.runner("vitest", ["--pool=threads"], { UPDATE_SNAPSHOTS: "pending" });
  assert.equal((await acceptAll(project)).outcomes.length, 2);
  const rerun = await project.runner("vitest", ["--pool=threads"], { CI: "true" });
  assert.equal(rerun.code, 0, rerun.output);
});
