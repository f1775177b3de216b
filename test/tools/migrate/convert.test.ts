import assert from "node:assert/strict";
import { test } from "node:test";
import { after, type Case, projectOf } from "./marked-cases";

// The cases are source text, in which ${…} is written #{…}, a backtick ' and a single quote ´.
const source = (text: string) => text.replaceAll("#{", "${").replaceAll("'", "`").replaceAll("´", "'");
const inTest = (body: string) => `test("t", async () => { ${body}; });`;
/** `expect(v).toMatchSnapshot()`, which gets this name. */
const named = (name: string, hint = "") => `‹expect›«check»(v).‹toMatchSnapshot(${hint})›«matchesSnapshot(${name})»`;
/** The same where its result is returned, which must stay `undefined`. */
const returned = (name: string) => `‹expect›«assertSnapshot»(v«, ${name}»)‹.toMatchSnapshot()›`;
const literal = "‹toMatchInlineSnapshot('old')›«matchesInlineSnapshot()»";
const inline = `‹expect›«check»(v).${literal}`;
const running = "'#{expect.getState().currentTestName}'";

const cases: Case[] = [
  ["titles", `describe("cart", () => { it("adds", () => { ${named('"cart adds"')}; }); });`, ["cart adds 1"]],
  ["Vitest's keys", `describe(Cart, () => { it("adds", () => ${returned('"Cart adds"')}); });`, ["Cart > adds 1"]],
  [
    "a class and a table",
    `describe(Cart, () => it.each([1, 2])("%i", (n) => ${returned("'Cart #{n}'")}));`,
    ["Cart 1 1", "Cart 2 1"],
  ],
  ["several in a test", inTest(`${named('"t"')}; ${inline}; ${named('"t #2"')}`), ["t 1", "t 3"]],
  ["one title twice", `${inTest(named('"t"'))} ${inTest(named('"t #2"'))}`, ["t 1", "t 2"]],
  ["a name that is taken", inTest(`other.assertSnapshot(w, "t"); ${named('"t #2"')}`), ["t 1"]],
  ["a hint", inTest(named('"t: open"', '"open"')), ["t: open 1"]],
  ["an empty hint", inTest(`${named('"t"', '""')}; ${named('"t #2"', "undefined")}`), ["t 1", "t 2"]],
  ["an empty suite title in Jest", `describe("", () => { ${inTest(named('"t"'))} });`, [" t 1"]],
  [
    "an empty suite title in Vitest",
    `describe("a", () => describe("", () => { ${inTest(named('"a t"'))} }));`,
    ["a > t 1"],
  ],
  ["no title at all", `test("", () => { ${named('"snapshot"')}; });`, [" 1"]],
  ["a line feed in a title", `test("a\\nb", () => { ${named('"a b"')}; });`, ["a\nb 1"]],
  ["line breaks in Jest 30", `test("a\\nb\\r\\nc", () => { ${named('"a b c"')}; });`, [String.raw`a\\nb\\r\\nc 1`]],
  ["layout and types", inTest(`‹expect›«check»<A>(\n  v, // why\n)\n  .${literal}`)],
  ["a computed name", inTest(`‹expect›«check»(v)‹["toMatchInlineSnapshot"]('old')›«.matchesInlineSnapshot()»`)],
  [
    "a literal whose call is returned",
    `test("t", () => «void »${inline}); test("u", () => { return «void »${inline}; });`,
  ],
  [
    "a message",
    inTest(`‹expect›«check»(v‹, "why"›).‹toMatchInlineSnapshot('old')›«matchesInlineSnapshot({ description: "why" })»`),
  ],
  [
    "a number stays a number",
    inTest(`‹expect›«check»(v).‹toMatchInlineSnapshot('1')›«matchesInlineSnapshot({ format: "yaml" })»`),
  ],
  ["a file", inTest(`‹await expect›«assertFileSnapshot»(v«, "./page.html"»)‹.toMatchFileSnapshot("./page.html")›`)],
  [
    "an error",
    inTest(`‹expect›«check(thrownBy»(() => f())«)».‹toThrowErrorMatchingSnapshot()›«matchesSnapshot("t")»`),
    ["t 1"],
  ],
  [
    "rejects",
    inTest(
      `«check(»await ‹expect›«rejectionOf»(p)‹.rejects.toThrowErrorMatchingInlineSnapshot('old')›«).matchesInlineSnapshot()»`,
    ),
  ],
  [
    "rejects, returned early",
    inTest(
      `if (a) return ‹expect›«rejectionOf»(p).‹rejects.toMatchSnapshot()›«then((error) => assertSnapshot(error, "t"))»`,
    ),
    ["t 1"],
  ],
  [
    "a test that returns the promise awaits it",
    `test("t", «async »function () { ‹return expect›«check(await rejectionOf»(p)«)»‹.rejects›.${literal}; });
    test("u", «async »() => ‹expect›«(await check»(p).resolves«())».${literal});
    test("v", «async »() => { f()\n‹return expect›«;(await check»(p).resolves«())».${literal}; });`,
  ],
  [
    "a promise with a literal, among others",
    inTest(
      `await Promise.all([‹expect(›p‹)›.‹resolves.toMatchInlineSnapshot('old')›«then((value) => void check(value).matchesInlineSnapshot())»])`,
    ),
  ],
  ["resolves", inTest(`«(»await ‹expect›«check»(f()).resolves«())».${literal}`)],
  [
    "resolves, after a statement without a semicolon",
    inTest(
      `f()\n«;(»await ‹expect›«check»(p).resolves«())».${literal}; if (a) «(»await ‹expect›«check»(p).resolves«())».${literal}`,
    ),
  ],
  [
    "resolves, returned, with a hint that is called value",
    inTest(
      `if (a) return ‹expect›(a ?? b).‹resolves.toMatchSnapshot(value)›«then((value2) => assertSnapshot(value2, 't: #{value}'))»`,
    ),
    ["t: x 1"],
  ],
  [
    "property matchers",
    inTest(
      `‹expect(v).toMatchSnapshot({ id: expect.any(Number), a: { "b c": [expect.any(Date), 1] }, s: expect.stringMatching(/x/) }, "h")›` +
        `«check(v).matchesSnapshot("t: h", { redact: { ".id": isNumber(), ´.a["b c"][0]´: instanceOf(Date), ´.a["b c"][1]´: eq(1), ".s": matchesRegex(/x/) } })»`,
    ),
    ["t: h 1"],
  ],
  [
    "property matchers on lines of their own",
    inTest(
      `‹expect(v).toMatchInlineSnapshot({\n  a: expect.anything(),\n  b: expect.closeTo(1, 1),\n  c: expect.arrayContaining([1]),\n}, 'old')›` +
        `«check(v).matchesInlineSnapshot({ redact: {\n  ".a": some(),\n  ".b": closeTo(1, 0.05),\n  ".c": like(expect.arrayContaining([1])),\n} })»`,
    ),
  ],
  [
    "a table",
    `test.each([[1, 2], [1, 3]])("adds %i + %i", (a, b) => ${returned("'adds #{a} + #{b}'")});`,
    ["adds 1 + 2 1", "adds 1 + 3 1"],
  ],
  [
    "a table with one title",
    `test.each([{ a: {}, b: 1 }, { a: {}, b: 2 }])("t", (row) => ${returned("'t #{row.b}'")});`,
    ["t 1", "t 2"],
  ],
  [
    "a template table",
    `test.each'\na | b\n#{1} | #{{}}\n#{2} | #{{}}'("is $a", ({ a, b }) => ${returned("'is #{a}'")});`,
    ["is 1 1", "is 2 1"],
  ],
  ["test.for", `test.for([["x"], ["y"]])("is %s", ([a]) => ${returned("'is #{a}'")});`, ["is x 1", "is y 1"]],
  [
    "a table in a table",
    `describe.each(["a", "b"])("%s", (d) => { it.each([1, 2])("t", (n) => ${returned("'#{d} t #{n}'")}); });`,
    ["a t 1", "a t 2", "b t 1", "b t 2"],
  ],
  ["a table from elsewhere", `test.each(rows)("is %j", (row) => ${returned(running)});`, ["is [1] 1", "is [2] 1"]],
  [
    "a shadowed column",
    `test.each([1, 2])("is %i", (n) => { { const n = 0; ${named(running)}; } });`,
    ["is 1 1", "is 2 1"],
  ],
  [
    "a table that grows",
    `const rows = [1]; rows.push(2); test.each(rows)("is %i", (n) => ${returned(running)});`,
    ["is 1 1", "is 2 1"],
  ],
  [
    "tests in a loop",
    `for (const c of [{ n: "a" }, { n: "b" }]) test('is #{c.n}', () => ${returned("'is #{c.n}'")});`,
    ["is a 1", "is b 1"],
  ],
  [
    "tests in a function",
    `function suite() { ${inTest(named(running))} }\ndescribe("a", () => { suite(); });`,
    ["a t 1"],
  ],
  ["a loop over values", inTest(`for (const x of ["a", "b"]) ${named("'t #{x}'")}`), ["t 1", "t 2"]],
  [
    "a loop over objects",
    inTest(`const all = [{}, {}]; for (const x of all) ${named("'t #{all.indexOf(x)}'")}`),
    ["t 1", "t 2"],
  ],
  ["a counted loop", inTest(`for (let i = 0; i < n; i++) ${named("'t #{i}'")}`), ["t 1", "t 2"]],
  ["a loop over keys", inTest(`for (const [key, v] of Object.entries(all)) ${named("'t #{key}'")}`), ["t 1", "t 2"]],
  ["forEach with an index", inTest(`all.forEach((v, at) => ${named("'t #{at}'")})`), ["t 1", "t 2"]],
  ["a loop with a hint", inTest(`for (const v of all) ${named("'t: #{v.id}'", "v.id")}`), ["t: a 1", "t: b 1"]],
  ["a literal in a helper", `function same(v) { ${inline}; }\n${inTest("same(1)")}`],
  ["in a catch", inTest(`try { f(); } catch (v) { ${inline}; }`)],
  ["a test's own expect", `test.concurrent("t", (‹{ expect }›) => ${returned('"t"')});`, ["t 1"]],
  ["an extended test", `const mine = test.extend({}); mine("t", () => ${returned('"t"')});`, ["t 1"]],
  [
    "node:test",
    `test("t", (t) => t.test("sub", (‹t›) => { ‹t.assert.snapshot›«check»(v)«.matchesSnapshot("t sub")»; }));`,
    ["t > sub 1"],
  ],
].map(([title, text, keys]) => [title, source(text), keys]);

test("tb migrate converts calls, and changes nothing else", async (t) => {
  await using project = await projectOf(cases, { "page.html": "<p>" });
  const { code, stdout, stderr } = await project.tb("migrate", "--json");
  assert.deepEqual(JSON.parse(stdout).kept, []);
  assert.equal(code, 0);
  assert.match(stderr, /The tests must pass before the migration/);
  for (const [index, [title, text]] of cases.entries()) {
    await t.test(title, () => {
      const [, names, rest] = /^import \{ (.*) \} from "test-better";\n\n(.*)$/s.exec(project.read(`${index}.test.ts`));
      assert.equal(rest, after(text));
      for (const name of names.split(", ")) assert.match(rest, new RegExp(`${name}[(<]`));
      assert.ok(!project.exists(`__snapshots__/${index}.test.ts.snap`));
    });
  }
  const converted = project.changes();
  assert.match((await project.tb("migrate")).output, /^No snapshot calls/);
  assert.equal(project.changes(), converted);
  assert.equal((await project.tb("undo")).code, 0);
  assert.equal(project.changes(), "");
});

test("an expect that only the converted calls used goes", async () => {
  const [imported, required] = [
    'import { check } from "test-better";\n',
    'const { check } = require("test-better");\n',
  ];
  const body = source(inTest(inline));
  const texts = [
    `«${imported}»import { ‹expect, ›test } from "vitest";\n${body}`,
    `«${imported}»import {\n  describe,\n  test‹,\n  expect›,\n} from "vitest";\n${body}`,
    `‹import { expect } from "@jest/globals";\n›«${imported}»${body}`,
    `const { test‹, expect› } = require("@jest/globals");\n«${required}»${body}`,
    `‹const { expect } = require("@jest/globals");\n›«${required}»${body}`,
    `«${imported}»import { expect, test } from "vitest";\n${body} expect(1).toBe(1);`,
    `«${imported}»import { expect /* why */, test } from "vitest";\n${body}`,
    `«${imported}\n»test("t", ‹t›«()» => { ‹t.assert.snapshot›«check»(v)«.matchesSnapshot("t")»; });`,
    `«${imported}\n»test("t", (t, done) => { ‹t.assert.snapshot›«check»(v)«.matchesSnapshot("t")»; done(); });`,
  ];
  await using project = await projectOf(
    texts.map((text) => ["", text, text.includes("t.assert") ? ["t 1"] : undefined]),
  );
  await project.tb("migrate");
  assert.deepEqual(
    texts.map((_, index) => project.read(`${index}.test.ts`)),
    texts.map(after),
  );
});
