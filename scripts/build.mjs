// `npm run build` writes dist/. `--no-types` leaves out the declarations, which take most of the time.
import { execFileSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { install, root } from "./setup.mjs";

install();

const { build } = await import("rolldown");
const { default: bundles, ENTRIES } = await import("../rolldown.config.mjs");
const { page } = await import("./page.mjs");
const dist = join(root, "dist");
const require = createRequire(join(dist, "index.js"));
const write = (file, lines) => writeFileSync(join(dist, file), `${lines.join("\n")}\n`);

const NEEDS_FILES =
  "test-better needs a file system, so it runs in Node 20.19 or later, Bun or Deno, and not in a browser. " +
  "In Vitest's browser mode use toMatchSnapshot, whose snapshots `tb test` reviews.";

rmSync(dist, { recursive: true, force: true });
await build([...bundles, page]);

for (const entry of ENTRIES) {
  // A plain `import` of CommonJS would have Node scan the file for its names first.
  write(`${entry}.mjs`, [
    `if (!globalThis.process?.getBuiltinModule) throw new Error(${JSON.stringify(NEEDS_FILES)});`,
    'const require = process.getBuiltinModule("node:module").createRequire(import.meta.url);',
    `export const { ${Object.keys(require(`./${entry}.js`)).join(", ")} } = require("./${entry}.js");`,
  ]);
  for (const ending of ["d.ts", "d.mts"]) write(`${entry}.${ending}`, [`export * from "./types/${entry}.js";`]);
}

write("jest.d.ts", ["export {};"]);
write("vitest.d.ts", ['import testBetter from "./types/vitest.js";', "export = testBetter;"]);

if (!process.argv.includes("--no-types")) {
  const tsc = require.resolve("typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "--emitDeclarationOnly", "--noCheck"], { cwd: root, stdio: "inherit" });
  for (const folder of ["cli", "tools"]) rmSync(join(dist, "types", folder), { recursive: true, force: true });
}
