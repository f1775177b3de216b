import assert from "node:assert/strict";
import { test } from "node:test";
import { after, before, type Case, projectOf, snapFile } from "./marked-cases";

const inTest = (body: string, title = "t") => `test("${title}", async () => { ${body}; });`;
const named = "expect(v).toMatchSnapshot()";
const inline = 'expect(v).toMatchInlineSnapshot("old")';

// In place of a title each has the reasons for its calls, in order.
const cases: Case[] = [
  ["does not follow expect", inTest("expect(v).not.toMatchSnapshot()"), ["t 1"]],
  ["soft", inTest("expect.soft(v).toMatchSnapshot()"), ["t 1"]],
  ["expect.poll is not known", inTest("await expect.poll(f).toMatchSnapshot()"), ["t 1"]],
  ['from "@playwright/test"', `import { expect } from "@playwright/test"; ${inTest(named)}`, ["t 1"]],
  ["expect is not known", `const { expect } = import.meta.vitest; ${inTest(inline)}`],
  ["no snapshot yet", inTest("expect(v).toMatchInlineSnapshot()")],
  ["does not exist yet", inTest('await expect(v).toMatchFileSnapshot("gone.txt")')],
  ["no old snapshot file", inTest(named)],
  ["lacks an entry", inTest(named), ["other 1"]],
  ["lacks an entry; lacks an entry", inTest(`${named}; ${named}`), ["t 1"]],
  ["more old snapshots than calls", inTest(`${named}; fromLibrary()`), ["t 1", "t 2"]],
  ["not a plain literal", inTest("expect(v).toMatchInlineSnapshot(text)")],
  ["holds a promise", inTest('expect(v).toMatchInlineSnapshot("Promise {}")')],
  ["comment inside", inTest('expect(v).toMatchInlineSnapshot(/* why */ "old")')],
  ["neither awaited nor returned", inTest("expect(p).resolves.toMatchSnapshot()"), ["t 1"]],
  ["at .id are not written out", inTest("expect(v).toMatchSnapshot({ id: anyId })"), ["t 1"]],
  ["are not written out", `const shape = { id: 1 }; ${inTest("expect(v).toMatchSnapshot(shape)")}`, ["t 1"]],
  ["lacks an entry", inTest("expect(v).toMatchSnapshot(importedShape)"), ["t 1"]],
  ["fields of the object at .,", inTest("expect(v).toMatchSnapshot(expect.objectContaining({}))"), ["t 1"]],
  ["fields of the object at .a", inTest("expect(v).toMatchSnapshot({ a: [expect.any(Object)] })"), ["t 1"]],
  ["expect.assertions counts", inTest(`expect.assertions(1); ${inline}`)],
  ["expect.hasAssertions counts", `beforeEach(() => expect.hasAssertions()); ${inTest(inline)}`],
  ["expect.assertions counts", `const same = (v) => ${inline}; ${inTest("expect.assertions(1); same(1)")}`],
  ["t.plan counts", 'test("t", (t) => { t.plan(1); t.assert.snapshot(v); });', ["t 1"]],
  ["serializers of its own", 'test("t", (t) => { t.assert.snapshot(v, { serializers }); });', ["t 1"]],
  ["adds snapshot serializers", `expect.addSnapshotSerializer(mine); ${inTest(inline)}`],
  [
    "skipped; skipped; skipped",
    `xit("a", () => ${inline}); describe.skipIf(x)("b", () => { ${inTest(inline)} }); test("c", { skip }, () => ${inline});`,
  ],
  ["can skip itself", `test("t", (context) => { if (x) context.skip(); ${inline}; });`],
  ["under a condition", `if (isLinux) ${inTest(inline)}`],
  ["marked only", `test.only("a", () => {}); ${inTest(inline)}`],
  ["is retried", `describe("s", { retry: 2 }, () => { ${inTest(inline)} });`],
  ["is retried", `jest.retryTimes(2); ${inTest(inline)}`],
  ["expected to fail", `test.failing("t", () => ${inline});`],
  ["could swallow", inTest(`try { ${inline}; } catch {}`)],
  ["could swallow", inTest(`await p.then((v) => ${inline}).finally(f).catch(g)`)],
  ["could swallow", `function same(v) { ${inline}; } ${inTest("try { same(1); } catch {}")}`],
  ["callback of waitFor", inTest(`await waitFor(() => ${inline})`)],
  ["callers cannot all be seen", `export function same(v) { ${inline}; }`],
  ["a helper or a hook", `afterEach(() => ${named});`, ["t 1"]],
  ["tell the turns apart", inTest(`for (const v of all) ${named}`), ["t 1", "t 2"]],
  ["tell the runs apart", `test.each(rows)("t", (v) => ${named});`, ["t 1", "t 2"]],
  ["title is not known while it runs", `test.concurrent.each(rows)("is %j", (v) => ${named});`, ["is 1 1", "is 2 1"]],
  // The numbers of the snapshots that stay must not shift.
  ["shares its snapshot numbers; soft", inTest(`${named}; expect.soft(v).toMatchSnapshot()`), ["t 1", "t 2"]],
  ["would shift; soft", inTest(`${inline}; expect.soft(v).toMatchSnapshot()`), ["t 2"]],
  ["would shift", inTest(`${inline}; fromLibrary()`), ["t 2"]],
  ["shares its snapshot numbers; skipped", `${inTest(named)} test.skip("t", () => ${named});`, ["t 1", "t 2"]],
  [
    "shares its snapshot numbers; toMatchDiffSnapshot is not",
    inTest(`${named}; expect(a).toMatchDiffSnapshot(b)`),
    ["t 1", "t 2"],
  ],
  [
    "a helper or a hook; helper in line 1",
    `const snap = (v) => ${named}; ${inTest(`${named}; snap(1)`)}`,
    ["t 1", "t 2"],
  ],
  [
    "helper in lib/snap.ts",
    `import { snap } from "@/lib"; ${inTest(`for (let i = 0; i < n; i++) ${named}; snap(1)`)}`,
    ["t 1", "t 2"],
  ],
];

test("what is in doubt stays as it is, and is listed with its place and reason", async (t) => {
  await using project = await projectOf(cases, {
    "lib/index.ts": 'export * from "./snap.js";',
    "lib/snap.ts": `export const snap = (v) => ${named};`,
    "broken.test.ts": `\n${named} (`,
    "script.test.ts": inTest(named),
    "__snapshots__/script.test.ts.snap": `${snapFile(["t 1"])}require("fs").writeFileSync("ran", "");`,
    "a/package.json": '{ "jest": { "snapshotSerializers": ["mine"] } }',
    "a/a.test.js": inTest(inline),
    "c/package.json": "{}",
    "c/setup.js": "expect.addSnapshotSerializer({ test(value) {}, print(value) {} });",
    "c/c.test.js": inTest(inline),
    "b/package.json": "{}",
    "b/vitest.config.js": "export default { test: { expect: { requireAssertions: true } } };",
    "b/b.test.js": inTest(inline),
  });
  const { code, stdout } = await project.tb("migrate", "--json");
  const { kept } = JSON.parse(stdout);
  const reasonsIn = (file: string) =>
    kept.filter(({ source }) => source === file).map(({ line, reason }) => `${line}: ${reason}`);
  for (const [index, [wanted, text]] of cases.entries()) {
    await t.test(text, () => {
      const [reasons, parts] = [reasonsIn(`${index}.test.ts`), wanted.split("; ")];
      assert.equal(reasons.length, parts.length, reasons.join("\n"));
      for (const [at, part] of parts.entries()) assert.match(reasons[at], new RegExp(`^1: .*${part}`));
    });
  }
  assert.match(reasonsIn("broken.test.ts")[0], /^null: it does not parse/);
  assert.match(reasonsIn("script.test.ts")[0], /script.test.ts.snap: line 4 is not a snapshot/);
  assert.match(reasonsIn("a/a.test.js")[0], /a\/package.json adds snapshot serializers/);
  assert.match(reasonsIn("c/c.test.js")[0], /c\/setup.js adds snapshot serializers/);
  assert.match(reasonsIn("b/b.test.js")[0], /b\/vitest.config.js demands/);
  assert.equal(project.changes(), "");
  assert.equal(code, 1);
});

test("only the entries that no call needs any more go, and the file keeps its style", async () => {
  const converted = (title: string) =>
    `test('${title}', () => ‹expect›«assertSnapshot»(v«, '${title}'»)‹.toMatchSnapshot()›)`;
  const text = [
    "\ufeffconst lib = require('lib')",
    "«const { assertSnapshot } = require('test-better')\r\n»" + `const snap = (v) => ${named}`,
    converted("a"),
    "test('b', () => snap(1))",
    converted("c"),
    `test.skip('d', () => ${named})`,
    converted("e"),
  ].join("\r\n");
  const crlf = (keys: string[]) => snapFile(keys).replaceAll("\n", "\r\n");
  await using project = await projectOf([], {
    "a.test.js": before(text),
    "__snapshots__/a.test.js.snap": crlf(["a 1", "b 1", "c 1", "d 1", "e 1"]),
  });
  for (const count of [3, 0]) {
    assert.match((await project.tb("migrate")).stdout, new RegExp(`Converted ${count} calls in .*; 2 kept`));
    assert.equal(project.read("a.test.js"), after(text));
    assert.equal(project.read("__snapshots__/a.test.js.snap"), crlf(["b 1", "d 1"]));
  }
});
