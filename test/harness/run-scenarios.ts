// Runs the files of scenarios/ under a real runner, and reads that runner's own report.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type Project, tempProject } from "../project/temp-project";

export const RUNNERS = ["node", "vitest", "jest", "mocha"] as const;
export type RunnerName = (typeof RUNNERS)[number];

export interface Reported {
  name: string;
  status: "passed" | "failed" | "skipped";
  message: string;
}

const MODULES = {
  tb: "test-better",
  property: "test-better/property",
  specs: "test-better/spec",
  fc: "fast-check",
  fs: "node:fs",
};
const OWN = {
  node: 'import { describe, test, after as afterAll } from "node:test";',
  vitest: 'import { describe, test, afterAll } from "vitest";',
  jest: "",
  mocha: "const test = it, afterAll = after;",
};

/** One line, so that a scenario's line numbers stay. */
function header(runner: RunnerName, scenario: string) {
  const imports = Object.entries(MODULES).map(([name, id]) =>
    runner === "jest" ? `const ${name} = require("${id}");` : `import * as ${name} from "${id}";`,
  );
  const log = `const log = (...words) => fs.appendFileSync("${scenario}.log", words.join(" ") + "\\n");`;
  return `${OWN[runner]} ${imports.join(" ")} const runner = "${runner}"; ${log} `;
}

const NODE_REPORTER = `
import { writeFileSync } from "node:fs";
export default async function* (events) {
  const names = [], tests = [];
  for await (const { type, data } of events) {
    if (type === "test:start") names.splice(data.nesting, Infinity, data.name);
    if ((type !== "test:pass" && type !== "test:fail") || data.details.type === "suite") continue;
    const status = data.skip ? "skipped" : type === "test:pass" ? "passed" : "failed";
    const { error } = data.details;
    tests.push({ name: names.join(" › "), status, message: (error?.cause ?? error)?.message ?? "", line: data.line });
  }
  writeFileSync("report.json", JSON.stringify(tests));
}`;

const MOCHA_REPORTER = `
module.exports = function (runner) {
  const tests = [];
  const add = (status) => (test, error) => tests.push({ name: test.titlePath().join(" › "), status, message: error?.message ?? "" });
  runner.on("pass", add("passed")).on("fail", add("failed")).on("pending", add("skipped"));
  runner.on("end", () => require("node:fs").writeFileSync("report.json", JSON.stringify(tests)));
};`;

export async function scenarioProject(runner: RunnerName, scenarios: string[], files: Record<string, string> = {}) {
  const tests = scenarios.map((name) => [
    `${name}.test.js`,
    header(runner, name) + readFileSync(join(__dirname, "scenarios", `${name}.js`), "utf8"),
  ]);
  const project = await tempProject({
    "package.json": JSON.stringify({ type: runner === "jest" ? "commonjs" : "module", jest: { transform: {} } }),
    "node-reporter.mjs": NODE_REPORTER,
    "mocha-reporter.cjs": MOCHA_REPORTER,
    ...Object.fromEntries(tests),
    ...files,
  });
  project.link("fast-check");
  return project;
}

export async function report(project: Project, runner: RunnerName, scenarios: string[], env = {}): Promise<Reported[]> {
  const files = scenarios.map((name) => `${name}.test.js`);
  const flags = {
    vitest: ["--reporter=json", "--outputFile=report.json", "--testTimeout=60000", "--maxWorkers=1"],
    jest: ["--json", "--outputFile=report.json", "--runInBand", "--testTimeout=60000"],
    mocha: ["--reporter=./mocha-reporter.cjs", "--timeout=60000"],
  };
  project.write({ "report.json": "" });
  const { output } = await (runner === "node"
    ? project.run(process.execPath, ["--test", "--test-reporter=./node-reporter.mjs", ...files], { env })
    : project.runner(runner, [...flags[runner], ...files], env));
  assert.notEqual(project.read("report.json"), "", output);
  const json = JSON.parse(project.read("report.json"));
  if (Array.isArray(json)) return json;
  return json.testResults.flatMap((file) => {
    assert.ok(file.assertionResults.length > 0, file.message);
    return file.assertionResults.map(({ ancestorTitles, title, status, failureMessages }) => ({
      name: [...ancestorTitles, title].join(" › "),
      status: status === "pending" ? "skipped" : status,
      // These two report a stack, in which a place is spelt "at:" so as not to be taken for a frame.
      // Jest then finds no message in it, and puts that in front.
      message: (failureMessages[0] ?? "")
        .replace(/^[\s\S]*?TestError: |^\w*Error: /, "")
        .replace(/\n {4}at (?!\w+\.test\.js)[\s\S]*/, "")
        .replace(/^(\s*at):/gm, "$1"),
    }));
  });
}

/** The tests below one `describe`, as text that is the same under every runner. */
export function transcript(tests: Reported[], suite: string) {
  const entries = tests
    .filter(({ name }) => name.startsWith(`${suite} › `))
    .map(({ name, status, message }) => {
      const lines = message === "" ? [] : message.replace(/(\.test\.js:\d+):\d+/g, "$1").split("\n");
      return [`${status}: ${name.slice(suite.length + 3)}`, ...lines.map((line) => `    ${line}`)].join("\n");
    });
  // Mocha runs a block's tests before its inner blocks.
  return entries.sort().join("\n");
}
