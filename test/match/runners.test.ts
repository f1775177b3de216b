import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { test } from "node:test";
import { assertSnapshot } from "test-better";
import { tempProject } from "../project/temp-project";

const FAILING = `
test("one", () => {
  const port = 9090;
  context("loading the config", () => check(port).satisfies(eq(8080)));
});
test("several", () => {
  soft((s) => {
    s.check("first value").satisfies("a");
    s.check("second value")
      .violates("b")
      .satisfies("c");
  });
});
test("later", async () => {
  await check(Promise.resolve("third value")).resolves("d");
});
test("foreign", () => {
  context("parsing", () => { throw new RangeError("out", { cause: new Error("root cause") }); });
});
`;

const INSIDE_EXPECT = `
test("matchers inside expect, and the other way round", () => {
  expect({ id: "x", tags: [1, 2] }).toEqual({ id: isString(), tags: like([1, rest]) });
  expect({ id: 1 }).not.toStrictEqual({ id: isString() });
  expect(() => expect({ id: 1 }).toEqual({ id: eq(2) })).toThrow();
  check({ id: "x" }).satisfies(like({ id: expect.any(String) })).violates(eq({ id: expect.any(Number) }));
  check(() => require("node:fs").readFileSync("missing")).satisfies(throws(Error));
  check(require("node:path").parse("a")).satisfies(eq({ root: "", dir: "", base: "a", ext: "", name: "a" }));
});
test("shown in a diff", () => expect({ id: 1 }).toEqual({ id: isString() }));
`;

const NAMES = "{ check, context, eq, isString, like, rest, soft, throws }";
const REQUIRE = `const ${NAMES} = require("test-better");`;

const RUNNERS = {
  node: `const { test } = require("node:test"); ${REQUIRE}${FAILING}`,
  mocha: `const test = it; ${REQUIRE}${FAILING}test("skips", function () { context("a", () => soft(() => this.skip())); });`,
  jest: `${REQUIRE}${FAILING}${INSIDE_EXPECT}`,
  vitest: `import { expect, test } from "vitest"; import ${NAMES} from "test-better";${FAILING}${INSIDE_EXPECT}
test("skips", (t) => context("a", () => soft((s) => s.run(() => t.skip()))));`,
};

const TOTALS = {
  node: /pass 0\n.*fail 4/,
  mocha: /1 pending\n *4 failing/,
  jest: /5 failed, 1 passed/,
  vitest: /5 failed \| 1 passed \| 1 skipped/,
};

for (const runner of ["node", "mocha", "jest", "vitest"] as const) {
  test(`under ${runner} a failure is printed once, whole and in order`, async () => {
    const file = runner === "vitest" ? "a.test.ts" : "a.test.js";
    await using project = await tempProject({ [file]: RUNNERS[runner] });
    const result = await (runner === "node" ? project.test() : project.runner(runner, [file]));
    assert.match(result.output, TOTALS[runner]);
    // node:test repeats every failure in a list at the end.
    const output = result.output.split("failing tests:").at(-1) as string;
    const lines = output.split("\n").map((line) =>
      line
        .trim()
        .replace(/^at: /, "at ")
        .replace(/(at a.test.\w+:\d+):\d+$/, "$1"),
    );
    const expected = [
      "check(port).satisfies(eq(8080))",
      "expected: equal to 8080",
      "actual: 9090",
      "while loading the config",
      `at ${file}:4`,
      '│   s.check("first value").satisfies("a")',
      `│   at ${file}:8`,
      '│   s.check("second value").satisfies("c")',
      '│     actual: "second value"',
      `│   at ${file}:11`,
      'check(Promise.resolve("third value")).resolves("d")',
      `at ${file}:15`,
      "caused by Error: root cause",
      "while parsing",
    ];
    assert.deepEqual(
      lines.filter((line) => expected.includes(line)),
      expected,
    );
    if (runner === "jest" || runner === "vitest") assert.match(output, /"id": <a string>/);
  });
}

const header = 'const { check, context, eventually, isString, soft, throws, verify } = require("test-better");\n';

test("tb accept writes the snapshots of subjects, in a chain over several lines too", async () => {
  await using project = await tempProject({
    "a.test.js": `${header}const user = { name: "Ada", tags: ["a"] };
check(user)
  .matchesInlineSnapshot()
  .at(".name")
  .matchesInlineSnapshot("Bob")
  .map((name) => name.length).matchesInlineSnapshot({ format: "json" }).matchesSnapshot("length");
soft((s) => s.check(user.tags).matchesInlineSnapshot());
`,
  });
  assert.equal((await project.node("a.test.js", { UPDATE_SNAPSHOTS: "pending" })).code, 0);
  assert.equal((await project.tb("accept")).code, 0);
  assertSnapshot(project.changes(), "accepted-chain");
  const again = await project.node("a.test.js", { UPDATE_SNAPSHOTS: "no" });
  assert.equal(again.code, 0, again.output);
});

test("soft collects snapshot failures, and eventually records only its last try", async () => {
  await using project = await tempProject({
    "a.test.js": `${header}let tries = 0;
soft(async (s) => {
  s.check(1).matchesSnapshot("one").matchesInlineSnapshot("2");
  await s.run(() => eventually(() => check(++tries).matchesSnapshot("tries"), { timeout: 40 }));
  let settling = 0;
  await eventually(() => check(++settling).matchesInlineSnapshot("3"), { timeout: 60000 });
}).catch((error) => console.log(JSON.stringify({ tries, kinds: error.details.failures.map(({ kind }) => kind) })));
`,
  });
  const { tries, kinds } = JSON.parse((await project.node("a.test.js")).stdout);
  assert.deepEqual(kinds, ["snapshot", "snapshot", "timeout"]);
  const patches = (await project.pending()).map((patch) => `${patch.name ?? patch.line}: ${patch.new}`);
  assert.deepEqual(patches.sort(), ["4: 1", "one: 1", `tries: ${tries}`]);
  assert.equal((await project.tb("accept")).code, 0);
});

test("a matcher as a redaction checks the value, and a failure does not reveal it", async () => {
  await using project = await tempProject({
    "a.test.js": `const t = require("test-better");
const secret = ["hun", "ter2"].join("");
t.assertInlineSnapshot({ key: secret }, { redact: { ".key": t.isString() } }, 'key: "[a string]"');
const throwing = t.predicate("valid", (text) => { throw new Error(text); });
for (const matcher of [t.isNumber(), t.eq("x"), t.not(t.gt(1)), throwing, t.lt, t.instanceOf, t.isString, t.oneOf]) {
  try {
    t.check({ key: secret }).matchesSnapshot("a", { redact: { ".key": matcher } });
  } catch (error) {
    console.log(error.kind, require("node:util").inspect(error, { showHidden: true, depth: 9 }));
  }
}
`,
  });
  const { output } = await project.node("a.test.js", { UPDATE_SNAPSHOTS: "1" });
  assert.deepEqual(output.match(/^(snapshot|usage)/gm), [...Array(4).fill("snapshot"), ...Array(4).fill("usage")]);
  assert.match(output, /\.key: expected a number/);
  assert.doesNotMatch(output, /hunter2/);
  assert.equal(project.changes(), "");
});

test("a passing check reads no file, and where the source is gone the expression is left out", async () => {
  await using project = await tempProject({
    "a.test.js": `const fs = require("node:fs");
const touched = [];
for (const name of ["readFileSync", "openSync", "statSync", "existsSync"]) {
  const real = fs[name];
  fs[name] = (...args) => (String(args[0]).includes("dist") || touched.push(args[0]), real(...args));
}
${header}touched.length = 0;
(async () => {
  context("a", () => soft((s) => s.check({ a: "x" }).satisfies({ a: isString() }).at(".a").violates("y")));
  await check(Promise.resolve(1)).resolves(1);
  await eventually(() => true);
  console.log(touched.length, verify(1, 2).error.details.expression, touched.length > 0);
  fs.writeFileSync(__filename, "not JavaScript (");
  console.log(verify(1, 2).error.message);
})();
`,
  });
  assert.match(
    (await project.node("a.test.js")).output,
    /^0 verify\(1, 2\) true\nassertion failed\n {2}expected: equal to 2\n {4}actual: 1\n {2}at a.test.js:\d+:\d+\n$/,
  );
});

test("tb is told of each failure with its context, and of those that the library caught", async () => {
  await using project = await tempProject({
    "log/.keep": "",
    "a.test.js": `${header}const failing = (label) => check(1, label).satisfies(2);
verify(1, 2);
check(() => failing("thrown")).satisfies(throws());
let tries = 0;
eventually(() => ++tries > 1 || failing("retried"), { timeout: 60000 });
try { context("outer", () => context("inner", () => failing("nested"))); } catch {}
try { soft((s) => s.check(1).satisfies(2).satisfies(3)); } catch {}
`,
  });
  await project.node("a.test.js", { TB_RUN_DIR: project.path("log") });
  const [file] = readdirSync(project.path("log")).filter((name) => name.endsWith(".jsonl"));
  const events = project
    .read(`log/${file}`)
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  const last = [...new Map(events.map((event) => [event.id, event])).values()];
  assert.equal(last.filter(({ type }) => type === "dismissed").length, 5);
  assert.deepEqual(
    last
      .filter(({ type }) => type === "failure")
      .map(({ kind, summary, context, location }) => [kind, summary, context, location.line]),
    [
      ["assertion", "assertion failed for nested", ["outer", "inner"], 2],
      ["assertion", "2 assertions failed", [], 8],
    ],
  );
});
