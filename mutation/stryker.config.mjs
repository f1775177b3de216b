// Paths start at the repository's root, where scripts/mutate.mjs runs Stryker.
const folder = process.env.MUTATE;

export default {
  plugins: [import.meta.resolve("@stryker-mutator/mocha-runner")],
  // Stryker keeps Mocha's process alive and runs only the tests that reach a mutant. It cannot do that for node:test.
  testRunner: "mocha",
  mochaOptions: {
    spec: [`test/${folder}/*.unit.test.ts`],
    require: ["./mutation/node-test-on-mocha.cjs"],
  },
  mutate: [`src/${folder}/**/*.ts`],
  ignorePatterns: ["/*", "!/src", "!/test", "!/mutation", "!/package.json", "!/tsconfig.json"],
  disableTypeChecks: false,
  tempDirName: "coverage/stryker",
  reporters: ["clear-text", "html"],
  clearTextReporter: { logTests: false, reportTests: false },
  htmlReporter: { fileName: `coverage/mutants-${folder}.html` },
  thresholds: { high: 95, low: 90, break: 90 },
};
