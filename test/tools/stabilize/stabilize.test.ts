import assert from "node:assert/strict";
import { test } from "node:test";
import { assertSnapshot } from "test-better";
import { tempProject } from "../../project/temp-project";
import { jsonOn, LIBRARY, tbOn } from "../run";

/** Values that differ in each run, and never by chance alone. */
const VOLATILE = `const fs = require("node:fs");
const counter = __dirname + "/node_modules/count";
const run = fs.existsSync(counter) ? Number(fs.readFileSync(counter, "utf8")) + 1 : 1;
fs.writeFileSync(counter, String(run));
const uuid = () => require("node:crypto").randomUUID();
const hex = () => "f" + run + "e" + require("node:crypto").randomBytes(8).toString("hex");
const date = (offset = 0) => new Date(1700000000000 + run * 1001 + offset);
const turn = (items) => items.map((_, index) => items[(index + run) % items.length]);
const twice = (make) => make(uuid(), uuid());
Object.assign(globalThis, { run, uuid, hex, date, turn, twice, FIXED: "00000000-0000-4000-8000-000000000000" });`;

const NUMBERED = 'redact.numbered("id", matchesRegex(/^[\\da-f-]{36}$/i))';
const COUNTED = 'redact.numbered("id", isNumber())';

/** A value, the options that it needs or why none will do, and any options that it has. */
const CASES: Array<[value: string, expected: string | RegExp, options?: string]> = [
  ['{ id: uuid(), at: date(), name: "Ada", pid: run }', ".at instanceOf(Date); .id scrub.uuids(); .pid isNumber()"],
  ["{ users: [{ id: hex(), n: 1 }, { id: hex(), n: 2 }] }", ".users[].id isString()"],
  ["[{ at: +date() }]", "[].at isNumber()"],
  ["{ at: date(), a: { at: date(1) }, b: [{ at: date(2) }] }", ".**.at instanceOf(Date)"],
  ["{ at: date(), a: { at: date(1) }, born: { at: new Date(0) } }", ".a.at instanceOf(Date); .at instanceOf(Date)"],
  ["[{ id: FIXED }, { id: uuid() }, { id: uuid() }]", "[1:].id scrub.uuids()"],
  ["[{ id: hex() }, { id: null }]", "[0].id isString()"],
  ["[{ at: date() }, { at: null }, { at: date(1) }]", "scrub.timestamps()"],
  ["twice((a, b) => ({ users: [{ id: a }, { id: b }], owner: b }))", `.owner ${NUMBERED}; .users[].id ${NUMBERED}`],
  ["{ id: run, parentId: run, count: 5 }", `.id ${COUNTED}; .parentId ${COUNTED}`],
  ["{ made: date(), saved: date() }", ".made instanceOf(Date); .saved instanceOf(Date)"],
  ['{ tags: turn(["a", "b", "c"]), steps: [2, 1] }', ".tags redact.sorted()"],
  ["new Set(turn([1, 2, 3]))", ". redact.sorted()"],
  ['new Map(turn([["a", 1], ["b", 2], ["c", hex()]]))', ". redact.sorted(); .c isString()"],
  ['turn(["a", "b", "c"]).map((name) => ({ name, id: uuid() }))', ". redact.sorted(); [].id scrub.uuids()"],
  ['turn(["a", "b", "c"]).map((name, index) => ({ name, rank: index }))', ". redact.sorted(); [].rank isNumber()"],
  ["[{ tags: turn([1, 2, 3]) }, { tags: [] }, { tags: turn([4, 5, 6]) }]", "[].tags redact.sorted()"],
  [
    "twice((a, b) => ({ [a]: { id: a, n: 1 }, [b]: { id: b, n: 2 } }))",
    `. redact.keys(${NUMBERED}); .*.id ${NUMBERED}`,
  ],
  ["{ [uuid()]: 1, total: 1 }", "scrub.uuids()"],
  ["{ a: 1, ...(run % 2 ? { cached: true } : {}) }", ".cached redact.omitted(isBoolean())"],
  ["{ sum: 0.3 + run * 1e-13 }", ".sum redact.rounded(6)"],
  ['{ salt: Buffer.from(hex()), "a b": hex() }', '.salt (value) => `[${value?.constructor.name}]`; ["a b"] isString()'],
  ["`made ${uuid()}\\nat ${date().toISOString()}`", "scrub.uuids(); scrub.timestamps()"],
  ["twice((id) => ({ id, url: `/users/${id}` }))", "scrub.uuids({ numbered: true })"],
  ["`tenant ${FIXED}\\nrequest ${uuid()}`", 'scrub.replace(/request [\\w-]{36}/, "request [id]")'],
  ["`3 tests took ${run}.5ms, for $${run}`", 'scrub.durations(); scrub.replace(/for \\$\\d+/, "for $$[number]")'],
  ["`db port 5432\\nweb port ${run}`", 'scrub.replace(/web port \\d+/, "web port [number]")'],
  ["JSON.stringify({ a: 1, t: run })", `scrub.replace(/t":\\d+/, 't":[number]')`],
  ["{ made: `by ${uuid()}`, seeded: `by ${FIXED}` }", '.made (text) => text.replace(/by [\\w-]{36}/g, "by [id]")'],
  [
    '{ log: `user ${run} has 3 items\\nbye`, sample: "user 7 has 3 items" }',
    '.log (text) => text.replace(/user \\d+/g, "user [number]")',
  ],
  ['{ mail: `Your order shipped to${" Ada".repeat(run)}` }', /varies in more than single words/],
  ['{ plan: run % 2 ? { name: "pro" } : null }', /the type of .plan varies/],
  ["{ file: `/tmp/job-${hex()}/out.txt` }", 'scrub.replace(/job-[\\da-f]+/, "job-[id]")'],
  ["new URL(`http://localhost:${3000 + run}/a`)", "scrub.ports()"],
  [
    'turn(["a", "b", "c"]).map((name) => ({ name, id: uuid() }))',
    ". redact.sorted()",
    'redact: { "[].id": redact.numbered("id") }',
  ],
  ["{ [uuid()]: { pid: run } }", ".*.pid isNumber()", "scrub: [scrub.uuids()]"],
  [
    '{ took: run % 2 ? "998ms" : `1.${run} s`, host: `127.0.0.1:${run}` }',
    ".host scrub.ports(); .took scrub.durations()",
  ],
  ['`built in ${run % 2 ? "998ms" : `1m ${run}s`} by us`', "scrub.durations()"],
  ["`limit 30s\\ntook ${run}.5s`", 'scrub.replace(/took \\d+(?:\\.\\d+)?s/, "took [number]s")'],
  ["{ owner: run % 2 ? hex() : null }", ".owner anyOf(isString(), isNull())"],
  ["{ n: run }", /second rule or a change/, 'redact: { ".n": redact.rounded(1) }'],
  [
    "[{ k: 2, n: run }, { k: 1, n: 0 }]",
    /varies in some places and not in others/,
    'redact: { ".": redact.sorted(".k") }',
  ],
  ['turn([{ k: "a", n: 0 }, { k: "b", n: run }, { k: "c", n: 0 }])', /varies in some places and not in others/],
  ["{ rows: Array(run).fill(0) }", /the length of .rows varies/],
  ["run", /the whole value varies/],
  ["hex()", /the whole value varies/],
  ['turn(["one", "two", "three"]).join("\\n")', /in its lines, or their order/],
];

test("each kind of variation gets its smallest remedy, and later runs pass with it", async () => {
  const calls = CASES.map(
    ([value, , options], index) => `assertSnapshot(${value}, "c${index}"${options ? `, { ${options} }` : ""});`,
  );
  await using project = await tempProject({
    "volatile.js": VOLATILE,
    "a.test.js": `const { assertSnapshot, redact, scrub } = require("test-better"); require("./volatile.js");
assertSnapshot({ id: FIXED, at: new Date(0) }, "steady");\n${calls.join("\n")}`,
  });
  const result = await jsonOn(project, "stabilize --write");
  assert.deepEqual([result.code, result.runs, result.stable], [1, 3, 1]);
  const found = CASES.map(([value, expected], index) => {
    const { redact, scrub, reason } = result.calls.find(({ names }) => names[0] === `c${index}`);
    const rules = Object.entries(redact).map((rule) => rule.join(" "));
    return [
      value,
      expected instanceof RegExp && expected.test(reason)
        ? expected
        : (reason ?? [...rules.sort(), ...scrub].join("; ")),
    ];
  });
  assert.deepEqual(
    found,
    CASES.map(([value, expected]) => [value, expected]),
  );
  assert.equal(project.exists("__snapshots__"), false);
  assert.deepEqual(await project.pending(), []);

  await project.node("a.test.js", { UPDATE_SNAPSHOTS: "1" });
  assert.deepEqual(
    (await jsonOn(project, "test --check")).differences.map(({ name }) => name),
    CASES.flatMap(([, expected], index) => (expected instanceof RegExp ? `c${index}` : [])),
  );
});

/** A value, with an expression `X` in it that varies and those of other kinds that must not pass for it. */
const KINDS: Array<[value: string, varying: string, ...others: string[]]> = [
  ["{ id: X }", "uuid()", "undefined", "null", '""', '"undefined"', "run", "{}"],
  ["{ id: X }", "hex()", "undefined", "run"],
  ["{ n: X }", "run", "NaN", "String(run)", "null"],
  ["{ n: X }", "BigInt(run)", "run"],
  ["{ at: X }", "date()", "undefined", "date().toISOString()"],
  ["{ at: X }", "date().toISOString()", '"Invalid Date"', "date()"],
  ["{ salt: X }", "Buffer.from(hex())", "hex()", "undefined", "{}"],
  ["{ sum: X }", "0.3 + run * 1e-13", '"0.3"', "NaN"],
  ["{ tags: X }", "turn([1, 2, 3])", "new Set([1, 2, 3])"],
  ["((id) => ({ id, ownerId: id }))(X)", "uuid()", "undefined", "run", '"undefined"'],
  ["((id) => ({ id, ownerId: id }))(X)", "run", "hex()", "{}"],
  ["{ [X]: 1 }", "uuid()", "undefined"],
  ["{ [X]: 1 }", '"k" + run', "undefined"],
  ["{ a: 1, ...X }", "(run % 2 ? { cached: true } : {})", '{ cached: new Error("down") }'],
  ["`job ${X} is done`", '"x" + hex()', "undefined", "null", "NaN"],
  ["{ made: `by ${X}`, seeded: `by ${FIXED}` }", "uuid()", "undefined"],
  ["`took ${X}ms`", "run", "NaN"],
  ["`at http://localhost:${X}/`", "run", "undefined"],
];

test("every kind of proposal still checks the kind of value that it hides", async () => {
  const calls = KINDS.map(([value, ...all], index) => {
    const chosen = `[${all.map((each) => `() => (${each})`)}][kind]()`;
    const call = `assertSnapshot(${value.replace("X", () => chosen)}, "c${index}");`;
    return `each(${index}, ${all.length}, (kind) => {\n  ${call}\n});`;
  });
  await using project = await tempProject({
    "volatile.js": VOLATILE,
    "a.test.js": `${LIBRARY}require("./volatile.js");
function each(index, count, assertion) {
  for (let kind = 0; kind < (process.env.CI ? count : 1); kind++) {
    try { assertion(kind); console.log(index + ":" + kind); } catch (error) { if (kind === 0) throw error; }
  }
}
${calls.join("\n")}`,
  });
  const { code, output } = await tbOn(project, "stabilize --write --runs 2");
  assert.equal(code, 0, output);
  await project.node("a.test.js", { UPDATE_SNAPSHOTS: "1" });
  const passed = await project.node("a.test.js", { CI: "true" });
  assert.deepEqual(
    passed.output.trim().split("\n"),
    KINDS.map((_, index) => `${index}:0`),
  );
});

test("--write changes only the options, in the file's style, and refuses what is not plain", async () => {
  await using project = await tempProject({
    "volatile.js": VOLATILE,
    "a.test.js": `\ufeff${[
      "const { assertInlineSnapshot: same, assertSnapshot, check, inlineSnapshot, namedSnapshot } = require('test-better')",
      "require('./volatile.js')",
      "const scrub = 'taken', shared = { format: 'json' }, rules = {}",
      "same({ n: run } /* why */)",
      "same({ n: run }, `n: 0`)",
      "same({ n: run }, undefined, 'n: 0')",
      "same(`id ${uuid()}`, {}); same(1, '1'); same(turn([1, 2, 3]), { format: 'json' })",
      "assertSnapshot({ n: run, s: 1, url: `/a/${uuid()}` }, 'lines', {",
      "\tredact: {",
      "\t\t'.s': '[s]', // a secret",
      "\t}",
      "})",
      "assertSnapshot({ n: run }, 'comment', {",
      "\tformat: 'json' // for the API",
      "})",
      "assertSnapshot({ createdAt: date(), sessionToken: hex(), processNumber: run }, 'long')",
      "check({ n: run }).matchesSnapshot('subject')",
      "check({ n: run }).matchesInlineSnapshot(`n: 0`)",
      "inlineSnapshot().assert({ n: run })",
      "for (const k of ['x', 'y']) assertSnapshot({ k, n: run }, `row-${k}`)",
      "for (const n of [0, run]) assertSnapshot({ n }, n ? 'moves' : 'stays')",
      "for (const n of [3, 4]) assertSnapshot({ n }, 'conflict')",
      "assertSnapshot({ n: run }, 'variable', shared)",
      "assertSnapshot({ n: run }, 'spread', { ...shared })",
      "assertSnapshot({ n: run }, 'rules', { redact: rules })",
      "const helper = (snapshot) => snapshot.assert({ n: run })",
      "helper(namedSnapshot('helped'))",
      "assertSnapshot(1, `name-${run}`)",
      "require('test-better').assertFileSnapshot(Buffer.from([run]), 'bytes.bin')",
      "",
    ].join("\r\n")}`,
  });
  const before = project.read("a.test.js");
  assert.match((await tbOn(project, "stabilize --runs 2")).stdout, /`--write` adds these options/);
  assert.equal(project.changes(), "");
  const { code, stdout } = await tbOn(project, "stabilize --write --runs 2");
  assert.equal(code, 1);
  assertSnapshot(stdout, "report");
  const after = project.read("a.test.js");
  assert.match(after, /^\ufeff/);
  assert.doesNotMatch(after, /[^\r]\n/);
  assertSnapshot(after.slice(1).replaceAll("\r", ""), "written");
  assert.equal((await project.tb("undo")).code, 0);
  assert.equal(project.read("a.test.js"), before);
});

test("under Vitest the TypeScript source gains the options and the import", async () => {
  const source = (names: string, options: string) => `import { ${names} } from "test-better";
import { test } from "vitest";

interface Row {
  id: string;
}

test.each(["a", "b"])("%s", (name: string) => {
  const row: Row = { id: crypto.randomUUID() };
  assertSnapshot({ id: "fixed" }, name + "-fixed");
  assertSnapshot([row, row], name${options});
});
`;
  await using project = await tempProject({ "a.test.ts": source("assertSnapshot", "") });
  project.link("vitest");
  const { code } = await project.tb(
    "stabilize",
    "--write",
    "--runs=2",
    "--",
    "node",
    "node_modules/vitest/vitest.mjs",
    "run",
  );
  assert.equal(code, 0);
  assert.equal(
    project.read("a.test.ts"),
    source("assertSnapshot, matchesRegex, redact", `, {\n    redact: { "[].id": ${NUMBERED} },\n  }`),
  );
});

test("a file that is edited during the runs, or compiled without a map, is left alone", async () => {
  const varying = 'assertSnapshot({ n: process.pid }, "n");\n';
  await using project = await tempProject({
    "edited.js": `${LIBRARY}${varying}require("fs").appendFileSync(__filename, "\\n");`,
    "compiled.js": `const tb = require("test-better");\n${varying.replace("assertSnapshot", "(0, tb.assertSnapshot)")}`,
    "a.test.js": 'require("./edited.js"); require("./compiled.js");',
  });
  const { code, calls } = await jsonOn(project, "stabilize --write --runs 2");
  assert.equal(code, 1);
  assert.match(calls[0].reason, /compiled output/);
  assert.match(calls[1].reason, /edited while the tests ran/);
  assert.doesNotMatch(project.changes(), /redact/);
  assert.equal((await tbOn(project, "stabilize --runs 1")).code, 2);
});
