// The three commands, one after the other, under each way of running tests.
import assert from "node:assert/strict";
import { test } from "node:test";
import { tempProject } from "../../test/project/temp-project";

const body = ([named, inline] = ["", ""]) => `
test("order", () => {
  const id = require("node:crypto").randomUUID();
  assertSnapshot({ id: "fixed" }, ["shop", "fixed"].join("-"));
  assertSnapshot({ id, total: 3 }, ["shop", "order"].join("-")${named});
  assertInlineSnapshot(\`made \${id}\`${inline});
});
`;

const TYPES = "declare const require: any;\ninterface Unused {\n  a: 1;\n}\n";
const REQUIRE = 'const { assertInlineSnapshot, assertSnapshot } = require("test-better");\n';
const IMPORT = `import { assertInlineSnapshot, assertSnapshot } from "test-better";\nimport { test } from "node:test";\n${TYPES}`;
const TSC = "node node_modules/typescript/bin/tsc --noCheck --module node16 --sourceMap --outDir out a.test.ts";

const SETUPS = {
  jest: { file: "a.test.js", head: REQUIRE, script: "node node_modules/jest/bin/jest.js" },
  mocha: {
    file: "a.test.js",
    head: `${REQUIRE}const test = it;\n`,
    script: "node node_modules/mocha/bin/mocha.js a.test.js",
  },
  tsx: { file: "a.test.ts", head: IMPORT, script: "node --import tsx --test a.test.ts" },
  typescript: { file: "a.test.ts", head: IMPORT, script: `${TSC} && node --test out/a.test.js` },
};

for (const [name, { file, head, script }] of Object.entries(SETUPS)) {
  test(`stabilize, test and prune under ${name}`, async () => {
    await using project = await tempProject({
      "package.json": JSON.stringify({ scripts: { test: script } }),
      [file]: head + body(),
    });
    project.link(name);
    const tb = async (...words: string[]) => {
      const { code, output } = await project.tb(...words);
      assert.equal(code, 0, output);
    };
    await tb("stabilize", "--write", "--runs", "2");
    const options: [string, string] = [
      ', {\n    redact: { ".id": scrub.uuids() },\n  }',
      ", { scrub: [scrub.uuids()] }",
    ];
    assert.equal(project.read(file), head.replace("assertSnapshot }", "assertSnapshot, scrub }") + body(options));
    await tb("test", "--accept");
    await tb("test", "--check");

    project.write({ [file]: project.read(file).replace(/^ {2}assertSnapshot[^;]*;\n/gm, "") });
    await tb("prune", "--delete");
    assert.deepEqual(
      project.files().filter((each) => each.endsWith(".snap.txt")),
      [],
    );
    await tb("undo");
    assert.equal(project.files().filter((each) => each.endsWith(".snap.txt")).length, 2);
  });
}
