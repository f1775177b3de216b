import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { test } from "node:test";
import { packed } from "../../test/project/packed";
import { Project, repository } from "../../test/project/temp-project";

const tool = (name: string) => join(__dirname, "node_modules", ".bin", name);

async function passes(project: Project, command: string, ...args: string[]) {
  const { code, output } = await project.run(command, args);
  assert.equal(code, 0, output);
}

test("publint has no complaint", async () => {
  await using project = new Project();
  await passes(project, tool("publint"), "run", packed(), "--strict");
});

test("attw finds the right types for every entry point and module resolution", async () => {
  await using project = new Project();
  await passes(project, tool("attw"), packed(), "--no-definitely-typed");
});

test("the tarball holds the build and the manual, and nothing else", () => {
  const files = execFileSync("tar", ["-tzf", packed()], { encoding: "utf8" }).trim().split("\n");
  const expected =
    /^package\/(bin\/tb\.js|dist\/.*\.(m?js|js\.map|d\.m?ts)|dist\/vitest-setup\.mts|docs\/.*|package\.json|README\.md|LICENSE)$/;
  assert.deepEqual(
    files.filter((file) => !expected.test(file)),
    [],
  );
  assert.ok(files.includes("package/dist/cli.js"));
});

const USE = `import { assertInlineSnapshot, assertSnapshot, inlineSnapshot, redact, type Snapshot } from "test-better";

const expected: Snapshot = inlineSnapshot("1");
expected.assert(1);
assertInlineSnapshot({ id: 1 }, { redact: { ".id": redact.numbered("id") } }, "id: [id-1]");
assertSnapshot(1);
// @ts-expect-error A name is a string.
assertSnapshot(1, 2);
// @ts-expect-error There is no such option.
assertSnapshot(1, "one", { formats: "json" });
`;

const OTHER_ENTRIES = `import * as property from "test-better/property";
import * as spec from "test-better/spec";
import { samePixels } from "test-better/image";
import "test-better/jest";
import plugin from "test-better/vitest";

// @ts-expect-error There is no such name.
export const missing = [property.missing];
export const entries = [property.forAll, spec, samePixels({ threshold: 0.1 }), plugin().name];
`;

async function unpacked(files: Record<string, string>, ...packages: string[]) {
  const project = new Project();
  project.write({ "package.json": "{}", "node_modules/test-better/.keep": "", ...files });
  await passes(project, "tar", "-xzf", packed(), "--strip-components=1", "-C", "node_modules/test-better");
  project.link(...packages);
  return project;
}

const tscOf = (folder: string) => [
  join(folder, "node_modules/typescript/bin/tsc"),
  "--noEmit",
  "--strict",
  "--target",
  "es2022",
];
const [tsc6, tsc7] = [tscOf(repository), tscOf(__dirname)];

test("the types compile with no other package installed", async () => {
  await using project = await unpacked({ "use.mts": USE, "use.cts": USE });
  await passes(project, process.execPath, ...tsc6, "--module", "node16", "use.mts", "use.cts");
});

for (const [version, tsc, module] of [
  [6, tsc6, "node16"],
  [7, tsc7, "node16"],
  [7, tsc7, "preserve"],
] as const) {
  test(`every entry point's types compile for ESM and CommonJS with TypeScript ${version} and module ${module}`, async () => {
    const files = { "use.mts": USE + OTHER_ENTRIES, "use.cts": USE + OTHER_ENTRIES };
    await using project = await unpacked(files, "fast-check", "@types/node");
    await passes(project, process.execPath, ...tsc, "--module", module, "--types", "node", ...Object.keys(files));
  });
}

test("import and require give the same functions from every entry point", async () => {
  await using project = await unpacked({
    "same.mjs": `import assert from "node:assert/strict";
import { createRequire } from "node:module";

for (const entry of ["test-better", "test-better/property", "test-better/spec", "test-better/image"]) {
  const required = createRequire(import.meta.url)(entry);
  assert.notDeepEqual(Object.keys(required), []);
  assert.deepEqual({ ...(await import(entry)) }, { ...required });
}
`,
  });
  await passes(project, process.execPath, "same.mjs");
});
