import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { repository, tempProject } from "../../project/temp-project";
import { tbOn } from "../run";
import { snapFile } from "./marked-cases";

const FORMATTERS = {
  Prettier: ["prettier/bin/prettier.cjs", "--write"],
  Biome: ["@biomejs/biome/bin/biome", "format", "--indent-style=space", "--write"],
};
const commandOf = ([bin, ...args]: string[]) => [process.execPath, join(repository, "node_modules", bin), ...args];
const manifest = (formatCommand: string[]) => JSON.stringify({ "test-better": { formatCommand } });

// It stands in for a runner whose old snapshots all pass.
const RUNNER = `const pass = new Proxy(() => {}, { get: (_, key) => (key === "then" ? undefined : pass) });
globalThis.expect = () => pass;
globalThis.test = (title, body) => body();
require("./a.test.js");`;

// It has no word, since migrate keeps a call whose new snapshot would lose one.
const OLD = "`\n    {\n    }\n  `";
const SUITE = `test("shapes", async () => {
  expect({ a: 1, b: 2 }).toMatchInlineSnapshot(${OLD});
  expect({
    a: 1,
    b: 2,
  }).toMatchInlineSnapshot(${OLD});
  expect(() => null.a).toThrowErrorMatchingInlineSnapshot(${OLD});
  await expect(Promise.resolve([1, 2])).resolves.toMatchInlineSnapshot(${OLD});
  expect([
    { a: 1, b: 2 },
    { a: 3, b: 4 },
  ]).toMatchSnapshot();
});
`;

const suiteWith = (files = {}) =>
  tempProject({
    "runner.js": RUNNER,
    "a.test.js": SUITE,
    "__snapshots__/a.test.js.snap": snapFile(["shapes 5"]),
    ...files,
  });
const RUN = ["migrate", "--run", "--", process.execPath, "runner.js"];

test("Prettier and Biome leave migrated calls as they are", async () => {
  await using project = await suiteWith();
  const { code, output } = await project.tb(...RUN);
  assert.equal(code, 0, output);
  project.mark();
  for (const [name, words] of Object.entries(FORMATTERS)) {
    const formatted = await project.run(process.execPath, [...commandOf(words).slice(1), "a.test.js"]);
    assert.deepEqual([formatted.code, project.changes()], [0, ""], name);
  }
});

test("migrate runs formatCommand in the same undo step", async () => {
  const title = "a title that makes the line of its call too long for the formatter";
  await using project = await suiteWith({
    "package.json": manifest(commandOf(FORMATTERS.Biome)),
    "a.test.js": `test("${title}", () => {\n  expect(1).toMatchSnapshot();\n});\n`,
    "__snapshots__/a.test.js.snap": snapFile([`${title} 1`]),
  });
  for (const words of [["migrate"], RUN]) {
    assert.equal((await project.tb(...words)).code, 0);
    assert.ok(project.read("a.test.js").includes(`  check(1).matchesSnapshot(\n    "${title}",\n  );`));
    await project.tb("undo");
    assert.equal(project.changes(), "");
  }
  project.write({ "package.json": manifest([process.execPath, "-e", "process.exit(3)"]) });
  assert.match((await project.tb("migrate")).stderr, /a.test.js is changed but not formatted/);
  assert.match(project.read("a.test.js"), /matchesSnapshot/);
});

test("stabilize --write does too", async () => {
  await using project = await tempProject({
    "package.json": manifest(commandOf(FORMATTERS.Biome)),
    "a.test.js": `const { check } = require("test-better");

check({ pid: process.pid }).matchesSnapshot("process");
`,
  });
  assert.equal((await tbOn(project, "stabilize --write --runs 2")).code, 0);
  assert.match(project.read("a.test.js"), /"process", \{\n {2}redact: \{ ".pid": isNumber\(\) \},\n\}\);\n$/);
  await project.tb("undo");
  assert.equal(project.changes(), "");
});
