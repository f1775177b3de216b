// Builds dist/. `--no-types` leaves out the declarations, which take most of the time.
//
// The library is one CommonJS bundle: Jest cannot load ESM, every test file pays for each file that it loads, and
// `import` and `require` must share one copy. Each entry point is a facade that evaluates only its own part.
import { execFileSync } from "node:child_process";
import { existsSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { install, root } from "./setup.mjs";

install();

const require = createRequire(import.meta.url);
const { buildSync } = require("esbuild");
const dist = join(root, "dist");
const entries = Object.entries({ index: "index", property: "property", spec: "spec" }).filter(([, source]) =>
  existsSync(join(root, "src", `${source}.ts`)),
);
const shared = { absWorkingDir: root, bundle: true, platform: "node", target: "node20.19", packages: "external" };

const GLOBALS = "Array, ArrayBuffer, Error, JSON, Map, Math, Number, Object, Reflect, RegExp, Set, String, Symbol";

rmSync(dist, { recursive: true, force: true });
buildSync({
  ...shared,
  stdin: {
    contents: entries.map(([name, source]) => `exports.${name} = () => require("./src/${source}.ts");`).join("\n"),
    resolveDir: root,
  },
  // In Jest's sandbox each look-up of a global is a call into C++, which made the value printer several times slower.
  banner: { js: `"use strict";\nconst { ${GLOBALS} } = globalThis;` },
  outfile: join(dist, "library.js"),
});
buildSync({ ...shared, entryPoints: ["src/cli/main.ts"], outfile: join(dist, "cli.js") });

for (const [name, source] of entries) {
  const write = (ending, text) => writeFileSync(join(dist, name + ending), text);
  const names = Object.keys(require(join(dist, "library.js"))[name]());
  write(
    ".js",
    `"use strict";\nObject.defineProperty(exports, "__esModule", { value: true });\n` +
      `const entry = require("./library.js").${name}();\n` +
      names.map((each) => `exports.${each} = entry.${each};\n`).join(""),
  );
  write(".mjs", `export { ${names.join(", ")} } from "./${name}.js";\n`);
  write(".d.ts", `export * from "./types/${source}.js";\n`);
  write(".d.mts", `export * from "./types/${source}.js";\n`);
}

if (!process.argv.includes("--no-types")) {
  const tsc = require.resolve("typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "--emitDeclarationOnly", "--noCheck"], { cwd: root, stdio: "inherit" });
  rmSync(join(dist, "types", "cli"), { recursive: true, force: true });
}
