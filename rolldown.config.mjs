// The package is CommonJS: Jest cannot load ESM, and `import` and `require` must share one copy.
import { join, relative, sep } from "node:path";
import { defineConfig } from "rolldown";

// In Jest's sandbox each look-up of a global is a call into C++, which makes printing a value several times slower.
const GLOBALS =
  "Array, ArrayBuffer, Error, JSON, Map, Math, Number, Object, process, Reflect, RegExp, Set, String, Symbol";

const bundle = (input, output) => ({
  input,
  cwd: import.meta.dirname,
  platform: "node",
  preserveEntrySignatures: "allow-extension",
  // Every package stays outside, but for the bundler's own helpers.
  external: /^(?!@oxc-project)[@a-z][^:]*$/,
  transform: { target: "node20.19" },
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
    intro: `const { ${GLOBALS} } = globalThis;`,
    ...output,
  },
});

function bundleOf(file) {
  const [folder, ...rest] = relative(join(import.meta.dirname, "src"), file).split(sep);
  if (rest.length === 0 || folder === "image") return null;
  return folder === "match" || folder === "harness" ? folder : "core";
}

/** The library is cut at folders, so that a Jest test file compiles only the bundles that it uses. */
export const library = bundle(
  { index: "./src/index.ts", property: "./src/property.ts", spec: "./src/spec.ts", image: "./src/image.ts" },
  {
    chunkFileNames: "[name].js",
    codeSplitting: {
      includeDependenciesRecursively: false,
      groups: [{ name: bundleOf, debugName: "folders" }],
    },
  },
);

export default defineConfig([library, bundle({ cli: "./src/cli/main.ts" })]);
