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

const NUMBERED = 'redact.numbered("id")';

/** A value, the options that it needs or why none will do, and any options that it has. */
const CASES: Array<[value: string, expected: string | RegExp, options?: string]> = [
  ['{ id: uuid(), at: date(), name: "Ada", pid: run }', '.at "[timestamp]"; .id "[uuid]"; .pid "[pid]"'],
  ["{ users: [{ id: hex(), n: 1 }, { id: hex(), n: 2 }] }", '.users[].id "[id]"'],
  ["[{ at: +date() }]", '[].at "[timestamp]"'],
  ["{ at: date(), a: { at: date(1) }, b: [{ at: date(2) }] }", '.**.at "[timestamp]"'],
  ["{ at: date(), a: { at: date(1) }, born: { at: new Date(0) } }", '.a.at "[timestamp]"; .at "[timestamp]"'],
  ["[{ id: FIXED }, { id: uuid() }, { id: uuid() }]", '[1:].id "[uuid]"'],
  ["[{ id: hex() }, { id: null }]", '[0].id "[id]"'],
  ["[{ at: date() }, { at: null }, { at: date(1) }]", "scrub.timestamps()"],
  ["twice((a, b) => ({ users: [{ id: a }, { id: b }], owner: b }))", `.owner ${NUMBERED}; .users[].id ${NUMBERED}`],
  ["{ id: run, parentId: run, count: 5 }", `.id ${NUMBERED}; .parentId ${NUMBERED}`],
  ["{ made: date(), saved: date() }", '.made "[timestamp]"; .saved "[timestamp]"'],
  ['{ tags: turn(["a", "b", "c"]), steps: [2, 1] }', ".tags redact.sorted()"],
  ["new Set(turn([1, 2, 3]))", ". redact.sorted()"],
  ['new Map(turn([["a", 1], ["b", 2], ["c", hex()]]))', '. redact.sorted(); .c "[c]"'],
  ['turn(["a", "b", "c"]).map((name) => ({ name, id: uuid() }))', '. redact.sorted(); [].id "[uuid]"'],
  ['turn(["a", "b", "c"]).map((name, index) => ({ name, rank: index }))', '. redact.sorted(); [].rank "[rank]"'],
  ["[{ tags: turn([1, 2, 3]) }, { tags: [] }, { tags: turn([4, 5, 6]) }]", "[].tags redact.sorted()"],
  [
    "twice((a, b) => ({ [a]: { id: a, n: 1 }, [b]: { id: b, n: 2 } }))",
    `. redact.keys(${NUMBERED}); .*.id ${NUMBERED}`,
  ],
  ["{ [uuid()]: 1, total: 1 }", "scrub.uuids()"],
  ["{ a: 1, ...(run % 2 ? { cached: true } : {}) }", ".cached redact.omitted()"],
  ["{ sum: 0.3 + run * 1e-13 }", ".sum redact.rounded(6)"],
  ['{ salt: Buffer.from(hex()), "a b": hex() }', '.salt "[salt]"; ["a b"] "[value]"'],
  ["`made ${uuid()}\\nat ${date().toISOString()}`", "scrub.uuids(); scrub.timestamps()"],
  ["twice((id) => ({ id, url: `/users/${id}` }))", "scrub.uuids({ numbered: true })"],
  ["`tenant ${FIXED}\\nrequest ${uuid()}`", 'scrub.replace(/request [\\w-]{36}/, "request [id]")'],
  [
    "`3 tests took ${run}.5ms, for $${run}`",
    'scrub.replace(/took \\d+(?:\\.\\d+)?ms/, "took [number]ms"); scrub.replace(/for \\$\\d+/, "for $$[number]")',
  ],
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
  ["new URL(`http://localhost:${3000 + run}/a`)", 'scrub.replace(/localhost:\\d+/, "localhost:[number]")'],
  [
    'turn(["a", "b", "c"]).map((name) => ({ name, id: uuid() }))',
    ". redact.sorted()",
    `redact: { "[].id": ${NUMBERED} }`,
  ],
  ["{ [uuid()]: { pid: run } }", '.*.pid "[pid]"', "scrub: [scrub.uuids()]"],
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
  assert.equal(project.read("a.test.ts"), source("assertSnapshot, redact", `, { redact: { "[].id": ${NUMBERED} } }`));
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
