import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { assertSnapshot } from "test-better";
import ts from "typescript";
import { repository } from "../project/temp-project";

const ENTRIES = {
  "test-better": "index",
  "test-better/property": "property",
  "test-better/spec": "spec",
  "test-better/image": "image",
};
const declarationsOf = (entry: string) => join(repository, "dist", `${entry}.d.ts`);
const program = ts.createProgram(Object.values(ENTRIES).map(declarationsOf), {
  module: ts.ModuleKind.Node16,
  noLib: true,
  types: [],
});
const checker = program.getTypeChecker();

function exportsOf(entry: string) {
  const module = checker.getSymbolAtLocation(program.getSourceFile(declarationsOf(entry)));
  return checker.getExportsOfModule(module).map((symbol) => {
    const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    return { name: symbol.name, isValue: Boolean(target.flags & ts.SymbolFlags.Value), target };
  });
}

for (const [specifier, entry] of Object.entries(ENTRIES)) {
  const names = exportsOf(entry);

  test(`${specifier} gives import and require the same values, which are those of its types`, async () => {
    const [required, imported] = [require(specifier), await import(specifier)];
    const values = names.filter(({ isValue }) => isValue).map(({ name }) => name);
    assert.deepEqual(Object.keys(required).sort(), values.sort());
    for (const name of values) assert.equal(imported[name], required[name], name);
    // Messages name the function that was misused.
    for (const name of values) if (typeof required[name] === "function") assert.equal(required[name].name, name);
  });

  test(`each name of ${specifier} has a doc comment`, () => {
    const bare = names.filter(({ target }) => target.getDocumentationComment(checker).length === 0);
    assert.deepEqual(
      bare.map(({ name }) => name),
      [],
    );
  });

  test(`the names of ${specifier}, which are kept for good, change only on purpose`, () => {
    assertSnapshot(
      names
        .map(({ name, isValue }) => (isValue ? name : `type ${name}`))
        .sort()
        .join("\n"),
      entry,
    );
  });
}
