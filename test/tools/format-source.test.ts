import assert from "node:assert/strict";
import { test } from "node:test";
import { format } from "prettier";
import { tempProject } from "../project/temp-project";

const HEAD = 'const { assertInlineSnapshot, check } = require("test-better");\n\n';
const SOURCE = `${HEAD}assertInlineSnapshot({ a: 1, b: "5\\u00a0€" });\ncheck({ a: 1, b: 2 }).matchesInlineSnapshot();\n`;

async function recorded(formatCommand, files = {}) {
  const project = await tempProject({
    "package.json": JSON.stringify({ "test-better": { formatCommand } }),
    "a.js": SOURCE,
    ...files,
  });
  project.link("prettier", "@biomejs/biome");
  await project.node("a.js", { UPDATE_SNAPSHOTS: "pending" });
  return project;
}

const FORMATTED = `${HEAD}assertInlineSnapshot(
  { a: 1, b: "5\\u00a0€" },
  \`
    a: 1
    b: 5\\xa0€
  \`,
);
check({ a: 1, b: 2 }).matchesInlineSnapshot(\`
  a: 1
  b: 2
\`);
`;

const FORMATTERS = {
  Prettier: [process.execPath, "node_modules/prettier/bin/prettier.cjs", "--write"],
  Biome: "node node_modules/@biomejs/biome/bin/biome format --indent-style=space --write",
};

for (const [name, command] of Object.entries(FORMATTERS)) {
  test(`with ${name} a changed file comes out formatted, its literals fit, and undo covers it`, async () => {
    await using project = await recorded(command);
    const { code, output } = await project.tb("accept");
    assert.equal(code, 0, output);
    assert.equal(project.read("a.js"), FORMATTED);
    assert.equal(await format(FORMATTED, { parser: "babel" }), FORMATTED);
    assert.equal((await project.node("a.js", { CI: "true" })).code, 0);
    assert.equal((await project.tb("undo")).code, 0);
    assert.equal(project.changes(), "");
  });
}

test("a formatter that fails, empties the file, changes a literal or is missing loses nothing", async () => {
  const write = (text) => `const fs = require("fs"), file = process.argv[2]; fs.writeFileSync(file, ${text});`;
  await using project = await recorded(undefined, {
    "fails.js": `${write('"half"')} console.error("no luck"); process.exit(3);`,
    "empties.js": write('""'),
    "edits.js": write('fs.readFileSync(file, "utf8").replace("  b: 2", "  b: 3")'),
  });
  await project.tb("accept");
  const unformatted = project.read("a.js");
  const cases = {
    "node fails.js": /exit code 3:\s+no luck/,
    "node empties.js": /changed or removed a snapshot/,
    "node edits.js": /changed or removed a snapshot/,
    "no-such-formatter": /there is no command/,
  };
  for (const [formatCommand, warning] of Object.entries(cases)) {
    assert.equal((await project.tb("undo")).code, 0);
    project.write({ "package.json": JSON.stringify({ "test-better": { formatCommand } }) });
    assert.match((await project.tb("accept")).output, warning);
    assert.equal(project.read("a.js"), unformatted);
  }
});

test("without the setting, an update after a formatter has moved the call changes one line", async () => {
  await using project = await recorded(undefined);
  await project.tb("accept");
  project.write({ "a.js": (await format(project.read("a.js"), { parser: "babel" })).replace("{ a: 1", "{ a: 2") });
  project.mark();
  await project.tb("test", "--accept", "--", process.execPath, "a.js");
  assert.equal(project.changes(), "changed a.js\n-  a: 1\n+  a: 2\n");
});

test("a save while the formatter runs stays, whether that fails or not, and undo does not remove it", async () => {
  const formatter = `const fs = require("fs"), text = fs.readFileSync(process.argv[3], "utf8");
    fs.appendFileSync("a.js", "// saved\\n");
    fs.writeFileSync(process.argv[3], "// formatted\\n" + text);
    process.exit(Number(process.argv[2]));`;
  for (const [exitCode, warning] of [
    [0, /saved meanwhile/],
    [1, /exit code 1/],
  ] as const) {
    await using project = await recorded(`node format.js ${exitCode}`, { "format.js": formatter });
    assert.match((await project.tb("accept")).output, warning);
    const saved = project.read("a.js");
    assert.match(saved, /^const .*a: 1\n {2}b: 2\n`\);\n\/\/ saved\n$/s);
    assert.match((await project.tb("undo")).output, /refused a\.js: it was edited since/);
    assert.deepEqual([project.read("a.js"), project.files()], [saved, ["a.js", "format.js", "package.json"]]);
  }
});

test("a command that formats the whole project is undone too, and a runner's literal that it moves fits", async () => {
  const call = (literal: string) => `  expect(user).toMatchInlineSnapshot(${literal});\n`;
  const block = '{ id: expect.any(Number) }, `\n    {\n      "id": Any<Number>,\n    }\n  `';
  await using project = await recorded([...FORMATTERS.Prettier, "a.js"], {
    "a.js": `${SOURCE}function unused() {\n${call(block)}}\n`,
  });
  assert.doesNotMatch((await project.tb("accept")).output, /not formatted/);
  const moved = '\n    { id: expect.any(Number) },\n    `\n      {\n        "id": Any<Number>,\n      }\n    `,\n  ';
  assert.equal(project.read("a.js"), `${FORMATTED}function unused() {\n${call(moved)}}\n`);
  assert.equal((await project.tb("undo")).code, 0);
  assert.equal(project.changes(), "");
});
