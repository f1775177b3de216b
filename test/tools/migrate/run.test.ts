import assert from "node:assert/strict";
import { test } from "node:test";
import { assertSnapshot } from "test-better";
import { whyWeaker } from "../../../src/tools/migrate/findings";
import { NEEDS_POSIX } from "../../project/needs";
import { tempProject } from "../../project/temp-project";

// The least that stands in for a runner, so that these tests are quick. checks/migrate has the real ones.
const runner = `
  globalThis.test = (title, body) => {
    try { if (title !== process.argv[2]) body(); } catch { console.error("failed:", title); process.exitCode = 1; }
  };
  globalThis.expect = (value) => ({
    toMatchInlineSnapshot(...rest) { require("node:assert").equal(value.message ?? JSON.stringify(value), rest.at(-1)); },
  });
  require("./a.test.js");`;

const projectWith = (...lines: string[]) => tempProject({ "runner.js": runner, "a.test.js": `${lines.join("\n")}\n` });
const RUN = ["migrate", "--run", "--", process.execPath, "runner.js"];
const good = 'test("good", () => expect([1]).toMatchInlineSnapshot("[1]"));';

test("--run records what comes through, keeps the rest, and is taken back as one", async () => {
  await using project = await projectWith(
    good,
    'test("filtered out", () => expect([2]).toMatchInlineSnapshot("[2]"));',
    'test("volatile", () => expect({ message: "no", pid: process.pid }).toMatchInlineSnapshot("no"));',
    'test("two values", () => [1, 2].forEach((n) => expect({ message: "no", n }).toMatchInlineSnapshot("no")));',
    `test("private", () => expect({ id: 1, toJSON: () => ["inside"] }).toMatchInlineSnapshot('["inside"]'));`,
    'test("inherited", () => expect({ message: "no" }).toMatchInlineSnapshot({ length: undefined }, "no"));',
  );
  project.write({ "other.js": 'require("test-better").assertSnapshot(1, "waiting");' });
  await project.node("other.js");
  const waiting = await project.pending();
  project.mark();

  const { code, output } = await project.tb(...RUN, "filtered out");
  assertSnapshot(`${output}\n${project.changes()}`, "keeps-the-rest");
  assert.equal(code, 1);
  assert.equal((await project.node("runner.js", { CI: "true" })).code, 0);
  assert.deepEqual(await project.pending(), waiting);
  await project.tb("undo");
  assert.equal(project.changes(), "");
  assert.deepEqual(await project.pending(), waiting);
});

test("an error that would show too much is stored as its name and message, and another value stays", async () => {
  const error = (fields: string) => `Object.assign(new Error("no"), ${fields})`;
  await using project = await tempProject({
    "runner.js": `globalThis.test = (title, body) => body();
      globalThis.expect = () => ({ toMatchInlineSnapshot() {}, toThrowErrorMatchingInlineSnapshot() {} });
      require("./a.test.js");`,
    "a.test.js": `test("t", () => {
      expect(() => { throw ${error("{ code: 7 }")}; }).toThrowErrorMatchingInlineSnapshot('"no"');
      expect(() => { throw ${error('{ ast: "x".repeat(2000) }')}; }).toThrowErrorMatchingInlineSnapshot('"no"');
      expect(${error("{ pid: process.pid }")}).toMatchInlineSnapshot("[Error: no]");
      expect({ ast: "x".repeat(2000) }).toMatchInlineSnapshot("Node {}");
    });`,
  });
  assert.match((await project.tb(...RUN)).stdout, /kept a.test.js:5\n {2}its new snapshot would be many times as long/);
  const text = project.read("a.test.js");
  assert.match(text, /code: 7\n/);
  assert.match(text, /check\(String\(thrownBy\(.*ast.*\)\)\).matchesInlineSnapshot\(`Error: no`\)/);
  assert.match(text, /check\(String\(.*pid.*\)\).matchesInlineSnapshot\(`Error: no`\)/);
});

test("a new snapshot must hold the words, keys and numbers of the old one", () => {
  const cases: Array<[old: string, recorded: string, lost?: string]> = [
    ['{\n  "total": 22,\n}', "id: 1", "total"],
    ['{\n  "total": 22,\n}', "total: !Money {}", "22"],
    ["[Error: not found]", "!Error\nmessage: not", "found"],
    ["\n\x1b[36m<a>\x1b[39m\n  hi\n", "<a>\n  hi", "36"],
    ["Map {\n  1 => undefined,\n}", "!pairs [1, !undefined]"],
    ['"Привет"', "!Greeting {}", "Привет"],
    ['"one\\nnext\\ttab"', "one\nnext\ttab"],
    ['[MockFunction] {\n  "calls": [],\n  "results": [],\n}', "!mock\ncalls: []"],
    ['{\n  "0": 200,\n  "1": 3\n}', "!Uint8Array [200, 3]"],
    ['{\n  "data": [\n    104,\n  ],\n  "type": "Buffer",\n}', "!Buffer 68"],
  ];
  for (const [old, recorded, lost] of cases)
    assert.equal(whyWeaker([old], [recorded])?.match(/"(.*)"/)?.[1], lost, old);
});

test("--run changes nothing unless the tests pass before and after", async () => {
  const isConverted = 'require("fs").readFileSync(__filename, "utf8").includes("test-" + "better")';
  const cases: Array<[line: string, message: RegExp]> = [
    ['test("wrong", () => expect([2]).toMatchInlineSnapshot("[1]"));', /fails before the migration/],
    [`if (${isConverted}) process.exit(1);`, /fail once the calls are converted/],
  ];
  if (!NEEDS_POSIX.skip) {
    cases.push([`if (${isConverted}) process.kill(process.pid, "SIGTERM");`, /stopped by SIGTERM/]);
  }
  for (const [line, message] of cases) {
    await using project = await projectWith(good, line);
    const { code, stderr } = await project.tb(...RUN);
    assert.match(stderr, message);
    assert.match(stderr, /Nothing was migrated/);
    assert.deepEqual([code, project.changes(), await project.pending()], [1, "", []]);
  }
});

test("a first run that rewrites a snapshot proves nothing", async () => {
  await using project = await projectWith(good, 'require("fs").appendFileSync(__filename, "// updated");');
  assert.match((await project.tb(...RUN)).stderr, /a.test.js changed during the run/);
  assert.doesNotMatch(project.read("a.test.js"), /test-better/);
});

test("--dry-run shows the diff, and wrong usage is refused", async () => {
  await using project = await projectWith(good, 'test.skip("later", () => expect(1).toMatchSnapshot());');
  project.write({ "b/b.test.js": good });
  project.mark();
  const transcript = [];
  for (const words of [
    ["a.test.js", "--dry-run"],
    ["b", "--dry-run", "--json"],
    ["gone"],
    ["node_modules"],
    ["--run", "--dry-run"],
    ["--", "jest"],
    ["--run", "--", "jest", "-u"],
    ["--help"],
  ]) {
    const { code, output } = await project.tb("migrate", ...words);
    transcript.push(`$ tb migrate ${words.join(" ")}\n${output}[${code}]`);
  }
  assertSnapshot(transcript.join("\n\n"), "transcript");
  assert.equal(project.changes(), "");
});
