// The Vitest suite that the npm package zod ships, set up in a temp project. None of its files are kept in this repository.
import * as fs from "node:fs";
import { join } from "node:path";
import { type Project, tempProject } from "../../test/project/temp-project";

const zod = join(__dirname, "node_modules", "zod");

/** Vitest's own snapshot calls, which the suite is written with. */
export const BUILT_IN_CALL = /\.to(?:Match|ThrowErrorMatching)InlineSnapshot\(/g;

/** A project with zod's source, and the test files in it that have inline snapshots. */
export async function zodSuite() {
  const project = await tempProject({ "package.json": '{ "type": "module", "scripts": { "test": "vitest run" } }\n' });
  fs.cpSync(join(zod, "src"), project.path("src"), { recursive: true });
  const files = project.files().filter((file) => file.endsWith(".test.ts") && project.read(file).match(BUILT_IN_CALL));
  const { exports } = JSON.parse(fs.readFileSync(join(zod, "package.json"), "utf8"));
  const alias = Object.entries<Record<string, string>>(exports)
    .filter(([, targets]) => targets["@zod/source"])
    .map(([name, targets]) => [
      `^zod${name.slice(1).replace("*", "(.*)")}$`,
      project.path(targets["@zod/source"].replace("*", "$1")),
    ]);
  project.write({
    "vitest.config.js": `const alias = ${JSON.stringify(alias)}.map(([find, replacement]) => ({ find: new RegExp(find), replacement }));
export default { resolve: { alias }, test: { include: ${JSON.stringify(files)}, pool: "threads", testTimeout: 120000 } };\n`,
  });
  project.link("vitest");
  for (const scope of ["@seriousme", "@web-std"]) {
    fs.symlinkSync(join(__dirname, "node_modules", scope), project.path(`node_modules/${scope}`), "junction");
  }
  fs.symlinkSync(project.path("node_modules/vitest/vitest.mjs"), project.path("node_modules/.bin/vitest"));
  return { project, files };
}

/** Runs the suite, and gives the tests that passed, each as its file, its place in that file and its title. */
export async function passingTests(project: Project, env?: Record<string, string>) {
  const report = "node_modules/.report.json";
  await project.runner("vitest", ["--reporter=json", `--outputFile=${report}`], env);
  const { testResults } = JSON.parse(project.read(report));
  fs.rmSync(project.path(report));
  return testResults
    .flatMap(({ name, assertionResults }) =>
      assertionResults.flatMap(({ status, fullName }, index) =>
        status === "passed" ? `${name.slice(project.root.length + 1)} ${index} ${fullName}` : [],
      ),
    )
    .sort() as string[];
}
