import assert from "node:assert/strict";
import { test } from "node:test";
import { lineOf, markedSource } from "../../test/project/marked-source";
import { Installed } from "./installed";
import { SET_UPS } from "./set-ups";

const BUN = SET_UPS["Bun, TypeScript"];
const HEAD = `import { expect, jest, setSystemTime, test } from "bun:test";
import * as tb from "test-better";
import { assertInlineSnapshot as inline, assertSnapshot, check } from "test-better";
`;

test("a tail call is refused with advice, and never patches another call", async () => {
  const tails = [
    "() => inline(1)",
    "() => { return inline(2); }",
    "() => check(3).matchesInlineSnapshot()",
    "() => { const twice = (n: number) => inline(n * 2); twice(2); if (!twice) inline(0); }",
    "() => { const five = () => inline(5); inline(five()); }",
    "() => { inline([6].map((n) => inline(n))); }",
    "async () => { inline(await Promise.resolve(7).then((n) => inline(n))); }",
    "() => { inline(tb.withSettings({}, () => inline(8))); }",
    "() => { inline({ get a() { return inline(9); } }); }",
    "() => { check({ get a() { return check(9).matchesInlineSnapshot(); } }).matchesInlineSnapshot(); }",
  ];
  const { before, after } = markedSource(`${HEAD}
${tails.map((tail, index) => `test("${index}", ${tail});`).join("\n")}
test("as advised", () => { inline(10«, ´10´»); });
test("a literal that matches", () => inline(11, "11"));
`);
  await using project = new Installed(BUN, { "a.test.ts": before });
  const { output } = await project.runTests();
  assert.equal(
    output.match(/no patch was saved: Bun leaves a tail call out.*block body/g)?.length,
    tails.length,
    output,
  );
  assert.match(output, / 1 pass/);
  await project.tb("accept");
  assert.equal(project.text("a.test.ts"), after);
});

test("a named snapshot in a tail call belongs to its test file", async () => {
  const source = (value: string) => `${HEAD}
test("bare", () => assertSnapshot("${value}", "bare"));
test("scope", () => tb.withSettings({}, () => assertSnapshot("${value}", "scope")));
test("fixtures", tb.withFixtures({}, () => assertSnapshot("${value}", "fixtures")));
tb.cases(test, "rows", [[1]], () => assertSnapshot("${value}", "rows"));
`;
  await using project = new Installed(BUN, { "a.test.ts": source("a"), "b.test.ts": source("b") });
  const { code, output } = await project.runTests({ UPDATE_SNAPSHOTS: "1" });
  assert.equal(code, 0, output);
  for (const file of ["a", "b"]) {
    for (const name of ["bare", "scope", "fixtures", "rows"]) {
      assert.ok(project.text(`__snapshots__/${file}.test__${name}.snap.txt`).endsWith(`---\n${file}\n`));
    }
  }
});

test("tail calls inside the library do not lose a failure's place", async () => {
  const calls = [
    "check(1).satisfies(tb.eq(2))",
    "check(1).violates(tb.eq(1))",
    "check(null).some()",
    'check({}).at(".a")',
    "await check(Promise.resolve(1)).rejects()",
    "tb.orFail(null)",
    'tb.fail("no")',
    "tb.soft((s) => { s.check(1).satisfies(2); })",
    "await tb.eventually(() => false, { timeout: 1 })",
    "await tb.within(1, () => new Promise(() => {}))",
    'tb.namedSnapshot("")',
    "tb.inlineSnapshot().assert(1)",
    "tb.configure({ unknown: 1 })",
    "tb.redact.rounded(-0.5)",
  ];
  const rows = calls.map((call) => `await place(async () => { ${call}; });`);
  const source = `${HEAD}
const place = (work) => work().catch(({ location }) => console.log(location?.file, location?.line));
${rows.join("\n")}
`;
  await using project = new Installed(BUN, { "a.test.ts": source });
  const { stdout } = await project.runTests({ CI: "true" });
  assert.deepEqual(
    stdout.trim().split("\n").slice(-rows.length),
    rows.map((row) => `a.test.ts ${lineOf(source, row)}`),
  );
});

test("Bun's fake clock, which replaces the native one, changes nothing", async () => {
  const { before, after } = markedSource(`${HEAD}
test("t", async () => {
  jest.useFakeTimers();
  setSystemTime(new Date(0));
  inline(1«, ´1´»);
  let tries = 0;
  await tb.eventually(() => ++tries === 3);
  await expect(tb.eventually(() => false, { timeout: 20 })).rejects.toThrow();
}, 20_000);
`);
  await using project = new Installed(BUN, { "a.test.ts": before });
  const { code, output } = await project.runTests({ UPDATE_SNAPSHOTS: "pending" });
  assert.equal(code, 0, output);
  await project.tb("accept");
  assert.equal(project.text("a.test.ts"), after);
});
