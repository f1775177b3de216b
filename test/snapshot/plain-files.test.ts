// When a plain file with other bytes still counts as the same: data that a formatter laid out, and the option compare.
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { format } from "prettier";
import { captureValue } from "../../src/snapshot/capture";
import { dataDifferences } from "../../src/snapshot/format/data-differences";
import { tempProject } from "../project/temp-project";

const SEEDED = { seed: 15, numRuns: 150 };

/** Runs each call by itself, and gives "pass" or its message. */
async function outcomes(project, calls: string[], env = {}): Promise<string[]> {
  const runs = calls.map((call) => `try { ${call}; all.push("pass"); } catch (error) { all.push(error.message); }`);
  const source = `const { assertFileSnapshot: file, assertSnapshot, fileSnapshot } = require("test-better");
    const all = [];\n${runs.join("\n")}\nconsole.log(JSON.stringify(all));`;
  project.write({ "a.js": source });
  const { code, stdout, output } = await project.node("a.js", env);
  assert.equal(code, 0, output);
  return JSON.parse(stdout);
}

test("data passes after Prettier, a change is named alone, and a string stays byte for byte", async () => {
  await using project = await tempProject();
  const calls = (n: number) => [
    `file({ n: ${n}, tags: ["a"] }, "t.json")`,
    `file({ n: ${n}, tags: new Set(["it's: a", "word ".repeat(30) + "end"]), bytes: new Uint8Array(40) }, "t.yaml")`,
    `file(JSON.stringify({ tags: ["a"] }, null, 2) + "\\n", "s.json")`,
    'file("a {\\n}", "s.css")',
  ];
  await outcomes(project, calls(1), { UPDATE_SNAPSHOTS: "1" });
  for (const name of ["t.json", "t.yaml", "s.json", "s.css"]) {
    const formatted = await format(project.read(name), { filepath: name });
    assert.notEqual(formatted, project.read(name));
    project.write({ [name]: formatted });
  }
  const [json, yaml, string, css] = await outcomes(project, calls(1));
  assert.deepEqual([json, yaml], ["pass", "pass"]);
  assert.match(string, /"s.json" changed/);
  assert.match(css, /only a final line feed differs.*end the string with "\\n"/);
  assert.deepEqual((await project.pending()).map(({ name }) => name).sort(), ["s.css", "s.json"]);
  for (const message of (await outcomes(project, calls(2))).slice(0, 2)) assert.match(message, /changed at \.n\n/);
});

const printed = (value: unknown, kind: "json" | "yaml", sortKeys = true) =>
  `${captureValue(value, { sortKeys }, kind, "/").text}\n`;
const passes = (stored: string, value: unknown, kind: "json" | "yaml", sortKeys = true) =>
  dataDifferences(stored, printed(value, kind, sortKeys), kind, sortKeys)?.length === 0;

test("other spellings of the same data pass", () => {
  assert.ok(passes('{\r\n\t"b":[1.50,1e3],"\\u0061":"\\/"}', { a: "/", b: [1.5, 1000] }, "json"));
  assert.ok(passes("# why\n{ b: [1.50, 'x'], a: !bigint 1 }", { a: 1n, b: [1.5, "x"] }, "yaml"));
});

test("what a parser would overlook never passes", () => {
  const map = new Map(Object.entries({ a: 1, b: 2 }));
  for (const kind of ["json", "yaml"] as const) {
    for (const [stored, value, sortKeys] of [
      ['{ "a": 2, "a": 1 }', { a: 1 }],
      ['{ "a": 1, "a": 1 }', { a: 1 }],
      ["9007199254740993", 9007199254740992],
      ["0.10000000000000000001", 0.1],
      ["1e-400", 0],
      ["[0]", [-0]],
      ["[-0]", [0]],
      ['["1"]', [1]],
      ["[null]", ["null"]],
      ["[2, 1]", [1, 2]],
      ["[]", {}],
      ['{ "0": 1 }', [1]],
      ['{ "__proto__": 1 }', {}],
      ['{ "b": 2, "a": 1 }', { a: 1, b: 2 }, false],
      ['{ "2": 0, "1": 0 }', { 1: 0, 2: 0 }, false],
      ["[1]\n---\n[2]", [1]],
      ["[1", [1]],
      ["", null],
    ] as Array<[string, unknown, boolean?]>) {
      assert.equal(passes(stored, value, kind, sortKeys), false, `${kind}: ${stored}`);
    }
  }
  assert.equal(passes("tags: [a]", { tags: ["a"] }, "json"), false);
  assert.ok(passes("!Map { a: 1, b: 2 }", map, "yaml"));
  for (const [stored, value] of [
    ["!Map { b: 2, a: 1 }", map],
    ["{ a: 1, b: 2 }", map],
    ["!Point { a: 1 }", { a: 1 }],
    ["[1]", [1n]],
    ["[!!str 1]", [1]],
    ["[yes]", ["yes"]],
    ["[&x a, *x]", ["a", "x"]],
    ["[.inf]", [".inf"]],
    ["a: |\n  x\n", { a: "x" }],
  ] as Array<[string, unknown]>) {
    assert.equal(passes(stored, value, "yaml"), false, stored);
  }
});

const words = fc.constantFrom("a", "1", "1e0", "null", "", " ", "a b", "a\n", "a\nb", "it's", '"', "a: b", "#", "é");
const small = { key: words, maxDepth: 2, maxKeys: 2 };
const plain = [words, fc.constantFrom(0, -0, 1, 1e21, 0.1, null, true)];
const VALUES = {
  json: fc.anything({ ...small, values: plain }),
  yaml: fc.anything({
    ...small,
    values: [...plain, fc.constantFrom(undefined, 1n, Number.NaN, new Date(0), /a/)],
    withMap: true,
    withSet: true,
  }),
};

for (const kind of ["json", "yaml"] as const) {
  test(`${kind} that Prettier laid out passes for its own value and for no other`, async () => {
    const check = async (value: unknown, others: unknown[], sortKeys: boolean) => {
      const text = printed(value, kind, sortKeys);
      const stored = await format(text, { parser: kind, printWidth: 20, singleQuote: kind === "yaml" });
      for (const other of [value, ...others]) {
        assert.equal(passes(stored, other, kind, sortKeys), printed(other, kind, sortKeys) === text, stored);
      }
    };
    await fc.assert(fc.asyncProperty(VALUES[kind], fc.array(VALUES[kind]), fc.boolean(), check), SEEDED);
  });
}

test("compare decides on different contents, and only true passes", async () => {
  const names = "abcdefghij".split("");
  await using project = await tempProject({
    ...Object.fromEntries(names.map((name) => [name, "Old"])),
    "k.json": "[1]",
  });
  const loose = "{ compare: (stored, actual) => stored.toLowerCase() === actual }";
  const expected = [
    [`file("old", "a", ${loose})`, /^pass$/],
    [`fileSnapshot("a").assert("old", ${loose})`, /^pass$/],
    [`file("new", "b", ${loose})`, /"b" changed.*- Old.*\+ new.*saved as a patch/s],
    ['file("Old", "c", { compare() { throw 1; } })', /^pass$/],
    ['file("x", "missing", { compare: () => true })', /is new/],
    ['file("x", "d", { compare() { throw new Error("boom"); } })', /compare threw: boom/],
    ['file("x", "e", { compare: () => 1 })', /must give true or false, not 1/],
    ['file("x", "f", { compare() {} })', /must give true or false, not undefined/],
    ['file("x", "g", { compare: async () => true })', /not a promise/],
    ['file("x", "h", { compare: async () => { throw 1; } })', /not a promise/],
    ['file(new Uint8Array([79]), "i", { compare: (a, b) => Buffer.isBuffer(a) && a[0] === b[0] })', /^pass$/],
    ['file(Buffer.from("x"), "j", { compare: (a, b) => (a.fill(0), b.fill(0), false) })', /"j" changed/],
    ['file([1], "k.json", { compare: () => false })', /"k.json" changed/],
    ['assertSnapshot("x", "named", { compare: () => true })', /assertFileSnapshot alone/],
  ] as const;
  const messages = await outcomes(
    project,
    expected.map(([call]) => call),
  );
  for (const [index, [call, message]] of expected.entries()) assert.match(messages[index], message, call);
  assert.match((await project.tb("accept")).output, /Accepted 4 patches\./);
  assert.deepEqual(names.map((name) => project.read(name)).join(), "Old,new,Old,Old,Old,Old,Old,Old,Old,x");
});
