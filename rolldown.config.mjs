// The package is CommonJS: Jest cannot load ESM, and `import` and `require` must share one copy.
import { existsSync, readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { join, relative, sep } from "node:path";
import { defineConfig } from "rolldown";

// Each bundle binds the globals once, and calls their functions on the copies of src/host/globals.ts. That keeps them
// out of reach of a test's stubs. It is faster too: in Jest's sandbox each look-up of a global is a call into C++.
const names = createRequire(import.meta.url)("./src/host/globals.json");
const GLOBALS = [...names.constructors, ...names.withStatics, ...names.others].join(", ");
const functionsOf = (owner) =>
  Object.getOwnPropertyNames(owner).filter(
    (key) => typeof Object.getOwnPropertyDescriptor(owner, key).value === "function",
  );
const STATICS = [
  ...names.withStatics.flatMap((name) => functionsOf(globalThis[name]).map((key) => `${name}.${key}`)),
  ...names.processMembers.map((key) => `process.${key}`),
].filter((name) => name !== "Error.prepareStackTrace");
const define = Object.fromEntries([
  ...STATICS.map((name) => [name, `statics.${name}`]),
  ...names.datePrototype.map((key) => [`Date.prototype.${key}`, `statics.datePrototype.${key}`]),
]);
const inject = { statics: [join(import.meta.dirname, "src", "host", "globals.ts"), "statics"] };

const bundle = (input, output) => ({
  input,
  cwd: import.meta.dirname,
  platform: "node",
  preserveEntrySignatures: "allow-extension",
  // Every package stays outside, but for the bundler's own helpers.
  external: /^(?!@oxc-project)[@a-z][^:]*$/,
  transform: { target: "node20.19", define, inject },
  output: {
    dir: "dist",
    format: "cjs",
    strict: true,
    sourcemap: true,
    // Messages name the function that was misused.
    keepNames: true,
    // Text that is all ASCII is read and parsed in half the time.
    charset: "ascii",
    comments: false,
    intro: `const { ${GLOBALS} } = globalThis.__testBetterGlobals__?.globals ?? globalThis;`,
    ...output,
  },
});

/** The entry points that both `import` and `require` can load. */
export const ENTRIES = ["index", "property", "spec", "image"];

/** Every test file loads the shared bundle, so it leaves out the code that only one of the other entry points needs. */
function isShared(file) {
  const name = relative(join(import.meta.dirname, "src"), file).replaceAll(sep, "/");
  return name.includes("/") && !/^(image|harness\/specs|harness\/properties)\//.test(name);
}

/** The entry points get the bundle that they share through src/host/load-library.ts, which says why. */
const throughLoader = {
  name: "through-loader",
  renderChunk: (code) => ({ code: code.replace('require("./library.js")', 'require("./loading.js")'), map: null }),
};

const library = {
  ...bundle(Object.fromEntries(ENTRIES.map((name) => [name, `./src/${name}.ts`])), {
    chunkFileNames: "[name].js",
    codeSplitting: { includeDependenciesRecursively: false, groups: [{ name: "library", test: isShared }] },
  }),
  plugins: [throughLoader],
};

/** A script that stands alone, with no copies of the globals: it runs in every process, or in a browser. */
const script = (input, output) => ({
  ...bundle(input, { intro: "", sourcemap: false, ...output }),
  transform: { target: "node20.19" },
});

/** The set-up file for Vitest, which runs it as a module, also in a browser. */
const vitestSetup = (ending) =>
  script({ "vitest-setup": "./src/runners/vitest/setup.ts" }, { format: "esm", entryFileNames: `[name].${ending}` });

/** The hook.ts of each runner's folder. */
const hooks = readdirSync(join(import.meta.dirname, "src", "runners"))
  .map((name) => [`hook-${name}`, `./src/runners/${name}/hook.ts`])
  .filter(([, file]) => existsSync(join(import.meta.dirname, file)));

/** What runs inside Jest and Vitest stays apart from the library, whose test files would have to compile it. */
const runners = [
  bundle(Object.fromEntries(hooks), { chunkFileNames: "hooks.js" }),
  { ...script({ preload: "./src/runners/preload/gate.ts" }), transform: { target: "es2015" } },
  script({ "preload-main": "./src/runners/preload/main.ts" }),
  script({ jest: "./src/jest.ts" }),
  script({ vitest: "./src/vitest.ts" }),
  vitestSetup("mts"),
  vitestSetup("mjs"),
];

const command = [
  bundle({ cli: "./src/cli/main.ts" }),
  bundle({ "picture-worker": "./src/changes/pictures/worker.ts" }),
];

export default defineConfig([library, script({ loading: "./src/host/load-library.ts" }), ...command, ...runners]);
