import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { test } from "node:test";
import ts from "typescript";
import { repository } from "../project/temp-project";

const src = join(repository, "src");

/** The table in the manual is the order. */
const LAYERS = [...readFileSync(join(repository, "docs/architecture.md"), "utf8").matchAll(/^\| `src\/(\w+)\/`/gm)].map(
  ([, name]) => name,
);

const layerOf = (file: string) => LAYERS.indexOf(file.split(sep)[0]);

/** Each source file with the files that it imports, for their types too. */
const imports = new Map(
  readdirSync(src, { recursive: true, encoding: "utf8" })
    .filter((file) => /\.tsx?$/.test(file))
    .map((file) => [
      file,
      ts
        .preProcessFile(readFileSync(join(src, file), "utf8"), true, true)
        .importedFiles.filter(({ fileName }) => fileName.startsWith("."))
        .map(({ fileName }) => join(src, dirname(file), fileName))
        .map((target) => relative(src, existsSync(`${target}.tsx`) ? `${target}.tsx` : `${target}.ts`)),
    ]),
);

test("every folder is a layer, and beside them stand only the entry points", () => {
  const entries = Object.keys(require("test-better/package.json").exports).flatMap((name) =>
    name.endsWith(".json") ? [] : `${name.slice(2) || "index"}.ts`,
  );
  assert.deepEqual(readdirSync(src).sort(), [...LAYERS, ...entries].sort());
});

test("a layer imports only from itself and from those above it", () => {
  const wrong = [...imports].flatMap(([file, targets]) => {
    const own = layerOf(file) < 0 ? LAYERS.indexOf("tools") - 1 : layerOf(file);
    return targets.filter((target) => layerOf(target) < 0 || layerOf(target) > own).map((to) => `${file} → ${to}`);
  });
  assert.ok([...imports.values()].flat().length > 500);
  assert.deepEqual(wrong, []);
});

test("no imports form a cycle", () => {
  const done = new Set();
  function visit(file: string, way: string[]) {
    assert.ok(!way.includes(file), [...way.slice(way.indexOf(file)), file].join(" → "));
    if (!done.has(file)) for (const target of imports.get(file) ?? []) visit(target, [...way, file]);
    done.add(file);
  }
  for (const file of imports.keys()) visit(file, []);
});
