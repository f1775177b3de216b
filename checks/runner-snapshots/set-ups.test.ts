// The ways in which projects set their runner up. In each, every snapshot becomes a patch and the run writes nothing.
import assert from "node:assert/strict";
import { test } from "node:test";
import type { RunnerProject } from "../../test/runners/project";
import { ALL, imports, suiteFiles, valueFile } from "../../test/runners/suite";
import { projectWith, runnerOf, type Version } from "./versions";

interface SetUp {
  version: Version;
  flags?: string[];
  packages?: string[];
  files?: Record<string, string>;
  /** The test script, which then takes the place of the runner's command. */
  script?: string;
}

const jestSettings = (jest: object, rest = {}) => ({ "package.json": JSON.stringify({ jest, ...rest }) });
const vitestSettings = (settings: object) => ({
  "vitest.config.mjs": `export default ${JSON.stringify({ test: settings })};`,
});

/** The suite under other file names, with another first line. */
const rewritten = (ending: string, firstLine: string) =>
  Object.fromEntries(
    Object.entries(suiteFiles("jest")).map(([file, text]) =>
      file === "value.js" ? [file, text] : [file.replace(/js$/, ending), text.replace(imports("jest"), firstLine)],
    ),
  );

const COVERAGE = "node_modules/.coverage";
const ESM_SCRIPT = "NODE_OPTIONS=--experimental-vm-modules node_modules/jest/bin/jest.js";
const API_SCRIPT = "node start.mjs";

const SET_UPS: Record<string, SetUp> = {
  "Jest 30 with workers, Babel, jsdom and coverage": {
    version: "jest-30",
    flags: ["--maxWorkers=2", "--no-cache", "--coverage"],
    packages: ["jest-environment-jsdom"],
    files: { ...suiteFiles("jest"), ...jestSettings({ testEnvironment: "jsdom", coverageDirectory: COVERAGE }) },
  },
  "Jest 29 with worker threads and shuffled tests": {
    version: "jest-29",
    flags: ["--maxWorkers=2", "--no-cache", "--workerThreads", "--randomize"],
  },
  "ts-jest": {
    version: "jest-30",
    packages: ["ts-jest", "typescript"],
    files: {
      ...rewritten("ts", 'import "./value.js";\ninterface Gone {\n  line: 1;\n}\n'),
      ...jestSettings({ transform: { "\\.ts$": ["ts-jest", { diagnostics: false }] } }),
      "tsconfig.json": '{ "compilerOptions": { "isolatedModules": true, "module": "commonjs", "target": "es2022" } }',
    },
  },
  "Jest with ES modules, from a script that sets NODE_OPTIONS": {
    version: "jest-30",
    script: ESM_SCRIPT,
    files: {
      ...rewritten("js", 'import "./value.js";\n'),
      ...jestSettings({ transform: {} }, { type: "module", scripts: { test: ESM_SCRIPT } }),
    },
  },
  "two Jest projects that share their files": {
    version: "jest-30",
    files: { ...suiteFiles("jest"), ...jestSettings({ projects: ["a", "b"].map((displayName) => ({ displayName })) }) },
  },
  "Vitest 4 with forks, shuffled files and coverage": {
    version: "vitest-4",
    flags: ["--pool=forks", "--sequence.shuffle.files", "--coverage", `--coverage.reportsDirectory=${COVERAGE}`],
    packages: ["@vitest/coverage-v8"],
  },
  "Vitest 4 in jsdom, with its own reporter and no isolation": {
    version: "vitest-4",
    flags: ["--pool=threads", "--environment=jsdom", "--reporter=dot", "--no-isolate", "--maxWorkers=1"],
  },
  "Vitest 4 that a script starts through its API": {
    version: "vitest-4",
    script: API_SCRIPT,
    files: {
      ...suiteFiles("vitest"),
      "package.json": JSON.stringify({ scripts: { test: API_SCRIPT } }),
      "start.mjs": 'import { startVitest } from "vitest/node";\nawait startVitest("test", [], { watch: false });',
    },
  },
  "Vitest 3 in one virtual machine, with shuffled files": {
    version: "vitest-3",
    flags: ["--pool=vmThreads", "--no-file-parallelism", "--sequence.shuffle.files"],
  },
  "Vitest 3 with no isolation": { version: "vitest-3", flags: ["--no-isolate", "--no-file-parallelism"] },
  "two Vitest 5 projects that share their files": {
    version: "vitest-5",
    files: { ...suiteFiles("vitest"), ...vitestSettings({ projects: ["a", "b"].map((name) => ({ test: { name } })) }) },
  },
};

for (const [title, { version, flags, packages = [], files, script }] of Object.entries(SET_UPS)) {
  test(title, async () => {
    await using project = await projectWith(version, files ?? suiteFiles(runnerOf(version)), ...packages);
    // The last of the usual words says how the files are spread over workers.
    const command = script ? ["npm", "test"] : flags ? [...project.command.slice(0, -1), ...flags] : project.command;
    const run = await project.tb("test", "--", ...command);
    assert.ok(run.output.includes(`Snapshots: 0 passed, ${ALL} new, 0 changed\n`), run.output);
    assert.equal(project.changes(), "");
    assert.equal((await project.tb("accept")).code, 0);
    const green = await project.run(command[0], command.slice(1), { env: { CI: "true" } });
    assert.equal(green.code, 0, green.output);
  });
}

async function statuses(project: RunnerProject) {
  const { differences } = JSON.parse((await project.tbWith("test", "--accept", "--json")).stdout);
  return differences.map(({ status, accepted }) => [status, accepted]);
}

for (const version of ["jest-30", "vitest-4"] as const) {
  const runner = runnerOf(version);

  test(`${version}: projects that give one snapshot different values are in conflict`, async () => {
    const projects = ["a", "b"].map((name) => ({ setupFiles: [`./${name}.js`] }));
    await using project = await projectWith(version, {
      ...(runner === "jest"
        ? jestSettings({ projects: projects.map((each, index) => ({ ...each, displayName: `${index}` })) })
        : vitestSettings({ projects: projects.map((each, index) => ({ test: { ...each, name: `${index}` } })) })),
      "a.js": valueFile("a"),
      "b.js": valueFile("b"),
      "value.js": "",
      "a.test.js": `${imports(runner)}test("a", () => { expect(word).toMatchSnapshot(); expect(word).toMatchInlineSnapshot(); });`,
    });
    assert.deepEqual(await statuses(project), Array(2).fill(["conflict", false]));
    assert.equal((await project.tb("accept")).code, 1);
    assert.equal(project.changes(), "");
  });

  test(`${version}: custom matchers, and a helper in another file, beside this library's own snapshots`, async () => {
    const isJest = runner === "jest";
    await using project = await projectWith(
      version,
      {
        "value.js": valueFile("new"),
        "helper.js": isJest
          ? "exports.same = (value) => expect(value).toMatchInlineSnapshot();"
          : 'import { expect } from "vitest";\nexport const same = (value) => { expect(value).toMatchInlineSnapshot(); };',
        "a.test.js": `${imports(runner)}${
          isJest
            ? 'const Snapshots = require("jest-snapshot"), { same } = require("./helper.js"), { assertInlineSnapshot } = require("test-better");'
            : 'import { Snapshots } from "vitest"; import { same } from "./helper.js"; import { assertInlineSnapshot } from "test-better";'
        }
expect.extend({
  toShout(value) { return Snapshots.toMatchSnapshot.call(this, value.toUpperCase()); },
  toShoutHere(value, ...rest) { return Snapshots.toMatchInlineSnapshot.call(this, value.toUpperCase(), ...rest); },
});
test("a", () => {
  expect(word).toShout();
  assertInlineSnapshot(word);
  expect(word).toMatchInlineSnapshot();
  assertInlineSnapshot(word);
  expect(word).toShoutHere();
  same(word);
});`,
      },
      ...(isJest ? ["jest-snapshot"] : []),
    );
    await project.tbWith("test");
    const patches = await project.pending();
    assert.equal(patches.length, 6);
    for (const { id } of patches.toReversed()) {
      const { code, output } = await project.tb("accept", id);
      assert.equal(code, 0, output);
    }
    assert.match(project.read("a.test.js"), /toShoutHere\(`"NEW"`\)/);
    const green = await project.plain({ CI: "true" });
    assert.equal(green.code, 0, green.output);
  });
}
