// `npm run vsix [-- file]` checks the extension's types and packs it. `--types-only` stops after the types.
import { copyFileSync, existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { install, root, run } from "../../scripts/setup.mjs";

const { values, positionals } = parseArgs({ options: { "types-only": { type: "boolean" } }, allowPositionals: true });
const cwd = import.meta.dirname;
const runBin = (id, ...words) => run(process.execPath, [createRequire(import.meta.url).resolve(id), ...words], { cwd });

install();
// What is optional, or has an install script, serves only to sign and publish.
if (!existsSync(join(cwd, "node_modules"))) {
  run("npm", ["ci", "--ignore-scripts", "--include=dev", "--omit=optional"], { cwd });
}
runBin("typescript/bin/tsc");

if (!values["types-only"]) {
  const { build } = await import("rolldown");
  await build({
    cwd,
    input: "src/extension.ts",
    platform: "node",
    external: ["vscode"],
    output: { file: "dist/extension.js", format: "cjs" },
  });
  copyFileSync(join(root, "LICENSE"), join(cwd, "LICENSE"));
  const out = resolve(positionals[0] ?? join(cwd, "test-better.vsix"));
  runBin("@vscode/vsce/vsce", "package", "--no-dependencies", "--allow-missing-repository", "--out", out);
}
