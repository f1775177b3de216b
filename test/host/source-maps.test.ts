import assert from "node:assert/strict";
import { utimesSync } from "node:fs";
import { describe, test } from "node:test";
import { buildSync } from "esbuild";
import { markedSource } from "../project/marked-source";
import { type Project, tempProject } from "../project/temp-project";
import { type MapKind, transpile, withInlineMap } from "../project/transpile";

const PENDING = { UPDATE_SNAPSHOTS: "pending" };
const KINDS: MapKind[] = ["full", "line-start", "first-word", "none"];

const HEAD = `const { assertInlineSnapshot: inline } = require("test-better");
const test = globalThis.test ?? require("node:test");
${Array.from({ length: 10 }, (_, n) => `type T${n} = ${n};`).join("\n")}
`;

// Ten lines above each of the last calls, at the same column, stands another.
const column = markedSource(`${HEAD}test("column", () => {
${Array.from({ length: 14 }, (_, n) => `  inline(${n}«, ´${n}´»);`).join("\n")}
});
`);
const alone = markedSource(`${HEAD}test("alone", () => {\n  inline(1 as T1«, ´1´»);\n});\n`);
const shared = markedSource(`${HEAD}test("nested", () => {
  inline(1 + (inline(1«, ´1´»), 1)«, ´2´»);
});
test("under a name that says nothing", () => {
  const [hidden] = [inline];
  hidden(3); if (!hidden) inline(4);
});
test("the same, in the middle of a line", () => {
  const [hidden] = [inline];
  if (hidden) hidden(5); else inline(6);
});
`);
const SOURCES = { column, alone, shared };

function sourcesFor(kind: MapKind, compiled: (name: string, source: string) => Record<string, string>) {
  const files = Object.entries(SOURCES).map(([name, { before }]) => ({
    [`${kind}/${name}.test.ts`]: before,
    ...compiled(`${name}.test`, before),
  }));
  return Object.assign({}, ...files);
}

/** What each kind of map must lead to. Whatever it is not enough for is left as it was. */
async function assertOutcome(project: Project, output: string, noMap: { reason: RegExp; alone: string }) {
  const accepted = await project.tb("accept");
  assert.equal(accepted.code, 0, accepted.output);
  for (const kind of KINDS) {
    const text = (name: string) => project.read(`${kind}/${name}.test.ts`);
    assert.equal(text("column"), kind === "none" ? column.before : column.after, kind);
    assert.equal(text("alone"), kind === "none" ? noMap.alone : alone.after, kind);
    assert.equal(text("shared"), kind === "full" ? shared.after : shared.before, kind);
  }
  assert.match(output, /no patch was saved: the source map does not tell the calls on line 14 apart/);
  assert.match(output, /no patch was saved: the call on line 22 is not one of assertInlineSnapshot/);
  assert.match(output, noMap.reason);
}

describe("with ten lines of types above the calls", () => {
  const loaded = () =>
    Object.assign(
      {},
      ...KINDS.map((kind) =>
        sourcesFor(kind, (name, source) => ({
          [`${kind}/${name}.ts.out`]: withInlineMap(transpile(source, `${name}.ts`, kind)),
        })),
      ),
    );
  const requireAll = (file: (kind: string, name: string) => string) =>
    KINDS.flatMap((kind) => Object.keys(SOURCES).map((name) => `require("./${file(kind, name)}");\n`)).join("");
  const unknownPlace = {
    reason: /no patch was saved: the file is transpiled without a source map/,
    alone: alone.after,
  };

  test("through a loader", async () => {
    await using project = await tempProject({
      ...loaded(),
      "all.js": `require.extensions[".ts"] = (module, file) =>
  module._compile(require("node:fs").readFileSync(file + ".out", "utf8"), file);
${requireAll((kind, name) => `${kind}/${name}.test.ts`)}`,
    });
    const { output } = await project.node("all.js", { ...PENDING, NODE_OPTIONS: "--enable-source-maps" });
    await assertOutcome(project, output, unknownPlace);
  });

  test("through a Jest transformer", async () => {
    await using project = await tempProject({
      ...loaded(),
      "all.spec.js": requireAll((kind, name) => `${kind}/${name}.test.ts`),
      "transformer.js": `exports.process = (_, file) => ({ code: require("node:fs").readFileSync(file + ".out", "utf8") });`,
      "jest.config.json": JSON.stringify({ transform: { "\\.ts$": "./transformer.js" }, cacheDirectory: ".cache" }),
    });
    const { output } = await project.runner("jest", ["all.spec.js"], PENDING);
    await assertOutcome(project, output, unknownPlace);
  });

  for (const NODE_OPTIONS of ["", "--enable-source-maps"]) {
    test(`compiled ahead of the run ${NODE_OPTIONS}`, async () => {
      const compiled = KINDS.map((kind) =>
        sourcesFor(kind, (name, source) => ({
          [`dist/${kind}/${name}.js`]: withInlineMap(transpile(source, `../../${kind}/${name}.ts`, kind)),
        })),
      );
      await using project = await tempProject(
        Object.assign({ "all.js": requireAll((kind, name) => `dist/${kind}/${name}.test.js`) }, ...compiled),
      );
      const { output } = await project.node("all.js", { ...PENDING, NODE_OPTIONS });
      const reason = /no patch was saved: the test ran from compiled output that has no source map/;
      await assertOutcome(project, output, { reason, alone: alone.before });
      assert.doesNotMatch(project.changes(), /^changed dist/m);
    });
  }
});

test("a map file is followed however it names its source, and a broken or stale one writes nothing", async () => {
  const compiled = (name: string, source: string, fields = {}) => {
    const { code, map } = transpile(column.before, source, "full");
    return {
      [`src/${name}.ts`]: column.before,
      [`dist/${name}.js`]: `${code}//# sourceMappingURL=${name}.js.map\n`,
      [`dist/${name}.js.map`]: JSON.stringify({ ...map, ...fields }),
    };
  };
  await using project = await tempProject({
    ...compiled("root", "root.ts", { sourceRoot: "../src/" }),
    ...compiled("a b", "../src/a%20b.ts"),
    ...compiled("100%", "../src/100%.ts"),
    ...compiled("webpack", "webpack://app/./src/webpack.ts"),
    ...compiled("cut", "../src/cut.ts"),
    ...compiled("stale", "../src/stale.ts"),
    "dist/cut.js.map": '{ "version": 3, "sour',
    "all.js": `for (const name of ["root", "a b", "100%", "webpack", "cut", "stale"]) require("./dist/" + name);`,
  });
  project.edit("src/stale.ts", "type T0", "\ntype T0");
  utimesSync(project.path("dist/stale.js"), 1, 1);
  const { output } = await project.node("all.js", PENDING);
  assert.match(output, /the compiled file is older than its source: build again/);
  assert.match(output, /compiled output that has no source map/);
  await project.tb("accept");
  for (const name of ["root", "a b", "100%", "webpack"]) assert.equal(project.read(`src/${name}.ts`), column.after);
  assert.doesNotMatch(project.changes(), /^changed (dist|src\/cut)/m);
  assert.equal(project.read("src/stale.ts").replace("\ntype T0", "type T0"), column.before);
});

test("in a bundle each snapshot belongs to its own source, and a pass formats no stack", async () => {
  const part = (name: string) =>
    markedSource(`import { assertInlineSnapshot, assertSnapshot } from "test-better";
assertInlineSnapshot("${name}"«, ´${name}´»);
assertSnapshot("${name}", "same");
`);
  await using project = await tempProject({
    "src/a.ts": part("a").before,
    "src/b.ts": part("b").before,
    "src/all.ts": `import "./a";\nimport "./b";\n`,
    "counted.js": `let count = 0;
Error.prepareStackTrace = () => String(++count);
require("./dist/all.js");
console.log(count);`,
  });
  const options = { bundle: true, sourcemap: true, platform: "node", packages: "external" } as const;
  const build = () =>
    buildSync({ ...options, absWorkingDir: project.root, entryPoints: ["src/all.ts"], outdir: "dist" });
  build();
  await project.node("dist/all.js", PENDING);
  await project.tb("accept");
  for (const name of ["a", "b"]) {
    assert.equal(project.read(`src/${name}.ts`), part(name).after);
    assert.ok(project.read(`src/__snapshots__/${name}__same.snap.txt`).endsWith(`---\n${name}\n`));
  }
  build();
  assert.equal((await project.node("counted.js")).output, "0\n");
});

test("a file that is saved after the runner read it gets no patch", async () => {
  const source = `import "./slow-import.mjs";
import { assertInlineSnapshot } from "test-better";
assertInlineSnapshot(1);
assertInlineSnapshot(2);
`;
  await using project = await tempProject({
    "a.test.mjs": source,
    "slow-import.mjs": `import { writeFileSync } from "node:fs";
writeFileSync("a.test.mjs", ${JSON.stringify(`\n${source}`)});`,
  });
  assert.match((await project.test(PENDING)).output, /no patch was saved: the file was edited while the tests ran/);
  assert.deepEqual(await project.pending(), []);
});
