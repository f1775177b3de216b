// Builds dist/. `--no-types` leaves out the declarations, which take most of the time.
//
// The library is CommonJS: Jest cannot load ESM, and `import` and `require` must share one copy. Each entry point
// hands out names from the parts that scripts/link.mjs makes.
import { execFileSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { install, root } from "./setup.mjs";

install();

const { buildSync } = await import("esbuild");
const { exporter, link, PARTS } = await import("./link.mjs");
const dist = join(root, "dist");
const options = { absWorkingDir: root, bundle: true, platform: "node", target: "node20.19", packages: "external" };
const write = (file, text) => writeFileSync(join(dist, file), text);

rmSync(dist, { recursive: true, force: true });
buildSync({
  ...options,
  entryPoints: ["src/cli/main.ts"],
  outfile: join(dist, "cli.js"),
  minifyWhitespace: true,
  lineLimit: 120,
});

const { files, places } = link(options, ["index", "property", "spec"]);
for (const [part, text] of files) write(`${part}.js`, text);
for (const [entry, names] of places) {
  if (!files.has(entry))
    write(`${entry}.js`, `"use strict";\nconst $parts = require("./index.js")[${PARTS}];\n${exporter(names)}`);
  // An `import` of CommonJS would have Node scan it for its names first.
  write(
    `${entry}.mjs`,
    `const parts = process.getBuiltinModule("node:module").createRequire(import.meta.url)("./index.js")[${PARTS}];\n` +
      names.map(([name, part, local]) => `export const ${name} = parts.${part}.${local};\n`).join(""),
  );
  for (const ending of ["d.ts", "d.mts"]) write(`${entry}.${ending}`, `export * from "./types/${entry}.js";\n`);
}

if (!process.argv.includes("--no-types")) {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "--emitDeclarationOnly", "--noCheck"], { cwd: root, stdio: "inherit" });
  rmSync(join(dist, "types", "cli"), { recursive: true, force: true });
}
