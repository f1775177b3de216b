// Each runner with each way of loading test files. docs/tested.md lists them.
import { join } from "node:path";
import { nodeProgram } from "../conda-forge";

type Load = (names: string, from: string) => string;
export type Command = [program: string, ...args: string[]];

export interface SetUp {
  ending: string;
  syntax: "import" | "require";
  /** The `type` in package.json. */
  type?: "module";
  /** What the import of a file beside the test ends in. */
  importEnding?: string;
  /** The code that defines `test`, and `afterAll` where file fixtures need the runner's hook. */
  test: (load: Load) => string;
  files?: Record<string, string>;
  build?: Command;
  /** The runner itself fails in a folder with a `%` in its name. */
  plainFolder?: boolean;
  /** Its source map does not tell two calls on a line apart once both wait for something. */
  awaitsApart?: boolean;
  /** How often the runner prints any thrown error's message, if not once. */
  prints?: number;
  /** The project has the newest majors of Vitest, AVA and TypeScript, which need a newer Node than the others. */
  latest?: boolean;
  run: Command;
}

export const modules = join(__dirname, "node_modules");
export const latestModules = join(__dirname, "latest", "node_modules");

const [NODE_24, NODE_26] = [nodeProgram(24), nodeProgram(26)];

export const node = (...args: string[]): Command => [process.execPath, ...args];
export const script = (file: string, ...args: string[]) => node(join(modules, file), ...args);
export const binary = (name: string, ...args: string[]): Command => [join(modules, ".bin", name), ...args];
const latest = (file: string, ...args: string[]): Command => [NODE_26, join(latestModules, file), ...args];
const json = (value: unknown) => JSON.stringify(value);
const tsconfig = (options: object = {}) => ({
  "tsconfig.json": json({
    compilerOptions: { target: "es2022", module: "node16", types: ["node"], skipLibCheck: true, ...options },
  }),
});

const CJS = { ending: ".js", syntax: "require" } as const;
const ESM = { ending: ".js", syntax: "import", type: "module", importEnding: ".js" } as const;
const TS = { ending: ".ts", syntax: "import" } as const;
const TS_ESM = { ...TS, type: "module", importEnding: ".js" } as const;
const MTS = { ...TS, ending: ".mts", importEnding: ".mjs" } as const;
const CTS = { ...TS, ending: ".cts", importEnding: ".cjs" } as const;

const from =
  (runner: string, names = "{ test }") =>
  (load: Load) =>
    load(names, runner);
const tests = (ending: string, folder = "src") => [`${folder}/main.test${ending}`, `${folder}/second.test${ending}`];

// The spec reporter repeats each failure in its summary.
const NODE_TEST = ["--test", "--test-reporter=tap"];
const nodeTest = (ending: string, ...flags: string[]) => ({
  test: from("node:test"),
  run: node(...flags, ...NODE_TEST, ...tests(ending)),
});
const nodeTestOn =
  (program: string) =>
  (ending: string, ...flags: string[]) => ({
    test: from("node:test"),
    importEnding: ending,
    run: [program, ...flags, ...NODE_TEST, ...tests(ending)] as Command,
  });
const [node24, node26] = [nodeTestOn(NODE_24), nodeTestOn(NODE_26)];
const TO_DIST = { rootDir: "src", outDir: "dist" };
const TSC = script("typescript/bin/tsc", "--noCheck");
const tsc = (ending: string, options: object, ...flags: string[]) => ({
  test: from("node:test"),
  files: tsconfig({ ...TO_DIST, ...options }),
  build: TSC,
  run: node(...flags, ...NODE_TEST, ...tests(ending, "dist")),
});
const vitest = (...flags: string[]) => ({
  test: from("vitest", "{ afterAll, test }"),
  run: script("vitest/vitest.mjs", "run", ...flags),
});
const vitest5 = (...flags: string[]) => ({
  ...vitest(),
  latest: true,
  run: latest("vitest/vitest.mjs", "run", ...flags),
});
const coverage = (provider: string) => ["--coverage", `--coverage.provider=${provider}`, "--coverage.include=src/*.ts"];
const jest = (config: object, files: Record<string, string> = {}, ...flags: string[]) => ({
  test: () => "",
  files: { "jest.config.json": json({ cacheDirectory: "<rootDir>/.cache", ...config }), ...files },
  run: node(...flags, join(modules, "jest/bin/jest.js")),
});
// Its command would hand over to the Jest that the project has, and its environment is looked up there too.
const jest29 = (config: object, files: Record<string, string> = {}) => {
  const inside = (from: string, name: string) => require.resolve(name, { paths: [from] });
  const entry = join(modules, "jest-29/build/index.js");
  const configuration = ["jest-cli", "jest-config"].reduce(inside, entry);
  const testEnvironment = inside(configuration, "jest-environment-node");
  return {
    ...jest({ testEnvironment, ...config }, { ...files, "run.cjs": `require(${json(entry)}).run();` }),
    run: node("run.cjs"),
  };
};
const babel = (targets: object | string) => ({
  "babel.config.json": json({ presets: [["@babel/preset-env", { targets }], "@babel/preset-typescript"] }),
});
const BABEL = babel({ node: "current" });
const mocha = (ending: string, ...flags: string[]) => ({
  test: () => "const test = it;",
  run: script("mocha/bin/mocha.js", "--timeout=0", ...flags, ...tests(ending)),
});
const ava = (config: object = {}) => ({
  test: (load: Load) => `${load("ava", "ava")}\nconst [test, afterAll] = [ava.serial, ava.after.always];`,
  files: { "ava.config.mjs": `export default ${json({ failWithoutAssertions: false, timeout: "5m", ...config })};` },
  run: script("ava/entrypoints/cli.mjs"),
  prints: 2,
});
const ava8 = (config?: object) => ({ ...ava(config), latest: true, run: latest("ava/entrypoints/cli.js") });
const playwright = {
  test: (load: Load) => `${load("{ test }", "@playwright/test")}\nconst { afterAll } = test;`,
  run: script("@playwright/test/cli.js", "test", "--reporter=dot", "--timeout=0"),
};
const bun = (...flags: string[]) => ({
  test: from("bun:test", "{ afterAll, test }"),
  run: binary("bun", "test", "--timeout=120000", ...flags),
});
const deno = (...flags: string[]) => ({
  test: () => "const [test, afterAll] = [Deno.test, Deno.test.afterAll];",
  run: binary("deno", "test", "--no-check", "--no-lock", "--cached-only", ...flags),
});

export const SET_UPS: Record<string, SetUp> = {
  "node:test, CommonJS": { ...CJS, ...nodeTest(".js") },
  "node:test, ESM": { ...ESM, ...nodeTest(".js") },
  "node:test, tsx, CommonJS": { ...TS, ...nodeTest(".ts", "--import=tsx") },
  "node:test, tsx, ESM": { ...TS_ESM, ...nodeTest(".ts", "--import=tsx") },
  "node:test, tsx, .mts": { ...MTS, ...nodeTest(".mts", "--import=tsx") },
  "node:test, tsx, .cts": { ...CTS, ...nodeTest(".cts", "--import=tsx") },
  "node:test, tsc, CommonJS": { ...TS, ...tsc(".js", { sourceMap: true }) },
  "node:test, tsc, ESM, inline map": { ...TS_ESM, ...tsc(".js", { inlineSourceMap: true }) },
  "node:test, tsc, .mts, --enable-source-maps": { ...MTS, ...tsc(".mjs", { sourceMap: true }, "--enable-source-maps") },
  "node:test, tsc, .cts, --enable-source-maps": { ...CTS, ...tsc(".cjs", { sourceMap: true }, "--enable-source-maps") },
  "Node 24, type stripping, ESM": { ...TS_ESM, ...node24(".ts") },
  "Node 24, transformed types, .mts": { ...MTS, ...node24(".mts", "--experimental-transform-types") },
  "Node 24, type stripping, .cts, coverage, one process": {
    ...CTS,
    syntax: "require",
    ...node24(".cts", "--experimental-test-coverage", "--test-isolation=none"),
  },
  "Node 24, tsx": { ...TS, ...node24(".ts", "--import=tsx") },
  "Node 26, type stripping, ESM": { ...TS_ESM, ...node26(".ts") },
  "Node 26, CommonJS, coverage": { ...CJS, ...node26(".js", "--experimental-test-coverage") },
  "Node 26, TypeScript 7, ESM": {
    ...TS_ESM,
    ...tsc(".js", { sourceMap: true }),
    build: latest("typescript/bin/tsc", "--noCheck"),
    run: [NODE_26, "--enable-source-maps", ...NODE_TEST, ...tests(".js", "dist")],
  },
  "node:test, TypeScript 7, CommonJS": {
    ...TS,
    ...tsc(".js", { sourceMap: true }),
    build: latest("typescript/bin/tsc", "--noCheck"),
  },
  "Vitest, forks": { ...TS_ESM, ...vitest("--pool=forks") },
  "Vitest, threads, JavaScript": { ...ESM, ...vitest("--pool=threads") },
  "Vitest, vmThreads": { ...TS, ...vitest("--pool=vmThreads") },
  "Vitest, no isolation, .mts": { ...MTS, ...vitest("--no-isolate", "--maxWorkers=1") },
  "Vitest, jsdom": { ...TS, ...vitest("--environment=jsdom") },
  "Vitest, V8 coverage": { ...TS, ...vitest(...coverage("v8")), plainFolder: true },
  "Vitest, Istanbul coverage": { ...TS, ...vitest(...coverage("istanbul")) },
  "Vitest 5, forks": { ...TS_ESM, ...vitest5("--pool=forks") },
  "Vitest 5, threads, JavaScript": { ...ESM, ...vitest5("--pool=threads") },
  "Vitest 5, vmThreads, jsdom": { ...TS, ...vitest5("--pool=vmThreads", "--environment=jsdom") },
  "Jest, CommonJS": { ...CJS, ...jest({}) },
  "Jest, ESM": { ...ESM, ...jest({ transform: {} }, {}, "--experimental-vm-modules") },
  "Jest, babel-jest": { ...TS, ...jest({}, BABEL) },
  "Jest, babel-jest to ES5": { ...TS, ...jest({}, babel("ie 11")), awaitsApart: true },
  "Jest, ts-jest": { ...TS, ...jest({ preset: "ts-jest" }, tsconfig({ isolatedModules: true })), plainFolder: true },
  "Jest, swc": { ...TS, ...jest({ transform: { "\\.ts$": "@swc/jest" } }), plainFolder: true },
  "Jest, jsdom": { ...TS, ...jest({ testEnvironment: "jsdom" }, BABEL) },
  "Jest, Babel coverage": { ...TS, ...jest({ collectCoverage: true }, BABEL) },
  "Jest, V8 coverage": { ...CJS, ...jest({ collectCoverage: true, coverageProvider: "v8" }) },
  "Jest, no globals, resetModules": {
    ...CJS,
    ...jest({ injectGlobals: false, resetModules: true }),
    test: from("@jest/globals", "{ afterAll, test }"),
  },
  "Jest, tsc output": { ...TS, ...jest({ roots: ["dist"] }, tsconfig({ ...TO_DIST, sourceMap: true })), build: TSC },
  "Jest 29, babel-jest": { ...TS, ...jest29({}, BABEL) },
  "Jest 29, no transform": { ...CJS, ...jest29({ transform: {} }) },
  "Mocha, CommonJS": { ...CJS, ...mocha(".js") },
  "Mocha, ESM, parallel": { ...ESM, ...mocha(".js", "--parallel", "--jobs=2") },
  "Mocha, tsx": { ...TS, ...mocha(".ts", "--import=tsx") },
  "Mocha, ts-node": {
    ...TS,
    ...mocha(".ts", "--require=ts-node/register/transpile-only"),
    files: tsconfig({ rootDir: "src" }),
  },
  "AVA, CommonJS": { ...CJS, ...ava() },
  "AVA, ESM": { ...ESM, ...ava() },
  "AVA, tsx": {
    ...TS_ESM,
    ...ava({ extensions: { ts: "module" }, nodeArguments: ["--import=tsx"], workerThreads: false }),
  },
  "AVA 8, ESM": { ...ESM, ...ava8() },
  "AVA 8, type stripping": { ...TS_ESM, importEnding: ".ts", ...ava8({ extensions: ["ts"] }) },
  "Playwright Test, CommonJS": { ...CJS, ...playwright },
  "Playwright Test, TypeScript": { ...TS, ...playwright },
  "Playwright Test, TypeScript, ESM": { ...TS_ESM, ...playwright },
  "Bun, TypeScript": { ...TS, ...bun() },
  "Bun, CommonJS": { ...CJS, ...bun() },
  "Bun, coverage": { ...TS, ...bun("--coverage") },
  "Deno, TypeScript": { ...TS_ESM, importEnding: ".ts", ...deno("-A") },
  "Deno, JavaScript, few permissions": { ...ESM, ...deno("--allow-read", "--allow-write=.", "--allow-env") },
};
