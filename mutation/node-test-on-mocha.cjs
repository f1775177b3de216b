// Lets Mocha run the test files, which are TypeScript and import `test` and `describe` from node:test.
const Module = require("node:module");
require("tsx/cjs");

function test(title, ...rest) {
  const [body, options] = rest.toReversed();
  (options?.skip ? globalThis.it.skip : globalThis.it)(title, () => body()).timeout(0);
}

const nodeTest = { test, describe: (title, ...rest) => globalThis.describe(title, rest.at(-1)) };
const load = Module._load;
Module._load = (name, ...rest) => (name === "node:test" ? nodeTest : load(name, ...rest));
