// Holds `tb` against the plain runner on generated suites. SEEDS=40 tries more of them, and FIRST_SEED others.
import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { describe, test } from "node:test";
import type { RunnerProject } from "../../test/runners/project";
import { generatedSuite, TEMPERS, valuesFile } from "./generated-suite";
import { projectWith, runnerOf, VERSIONS } from "./versions";

const SEEDS = Number(process.env.SEEDS ?? TEMPERS.length);
const FIRST_SEED = Number(process.env.FIRST_SEED ?? 0);

const RESULTS = "node_modules/results.json";

/** Both runners write their results in one JSON form. */
const flagsOf = ({ runnerName }: RunnerProject) =>
  runnerName === "jest"
    ? ["--json", `--outputFile=${RESULTS}`]
    : ["--no-file-parallelism", "--reporter=json", `--outputFile=${RESULTS}`];

/** The titles of the tests that failed in the last run. */
function takeFailed(project: RunnerProject): string[] {
  const tests = JSON.parse(project.read(RESULTS)).testResults.flatMap(({ assertionResults }) => assertionResults);
  rmSync(project.path(RESULTS));
  return [...new Set<string>(tests.flatMap(({ status, fullName }) => (status === "failed" ? fullName : [])))].sort();
}

async function plainOnCI(project: RunnerProject) {
  const { code } = await project.plain({ CI: "true" }, ...flagsOf(project));
  return { code, failed: takeFailed(project) };
}

async function underTb(project: RunnerProject, ...flags: string[]) {
  project.mark();
  const { code, stdout, output } = await project.tb(
    "test",
    "--json",
    ...flags,
    "--",
    ...project.command,
    ...flagsOf(project),
  );
  assert.equal(project.changes(), "", `tb test ${flags} changed files`);
  return { code, failed: takeFailed(project), summary: JSON.parse(stdout), output };
}

async function update(project: RunnerProject, word: string) {
  project.write({ "value.js": valuesFile(word, true) });
  const result = await project.plain({}, ...flagsOf(project), "-u");
  project.write({ "value.js": valuesFile("new", false) });
  return result;
}

const contentsOf = (project: RunnerProject, pattern = /./) =>
  Object.fromEntries(project.files().flatMap((file) => (pattern.test(file) ? [[file, project.read(file)]] : [])));

function restore(project: RunnerProject, contents: Record<string, string>) {
  for (const file of project.files()) rmSync(project.path(file));
  project.write(contents);
}

async function compare(project: RunnerProject) {
  const recorded = await update(project, "old");
  assert.equal(recorded.code, 0, recorded.output);
  const start = contentsOf(project);

  await update(project, "new");
  const updatedEntries = contentsOf(project, /\.snap$/);
  const updated = await plainOnCI(project);
  restore(project, start);
  const plain = await plainOnCI(project);
  restore(project, start);

  const checked = await underTb(project, "--check");
  assert.deepEqual({ code: checked.code, failed: checked.failed }, plain, checked.output);

  // A collecting run fails for exactly what `-u` does not mend.
  const collected = await underTb(project);
  assert.deepEqual({ code: collected.summary.exitCode, failed: collected.failed }, updated, collected.output);
  if (plain.code !== 0) assert.equal(collected.code, 1, collected.output);

  const accepted = await project.tb("accept");
  assert.equal(accepted.code, 0, accepted.output);
  if (updated.code === 0) {
    // `-u` also deletes the obsolete entries.
    if (collected.summary.obsolete) await project.tbWith("prune", "--delete");
    assert.deepEqual(contentsOf(project, /\.snap$/), updatedEntries);
  }
  assert.deepEqual(await plainOnCI(project), updated);
}

describe("tb agrees with the plain runner", { concurrency: 2 }, () => {
  for (const [index, version] of VERSIONS.entries()) {
    for (let seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
      const temper = TEMPERS[seed % TEMPERS.length];
      test(`${version}, seed ${seed}: ${temper}`, async () => {
        const files = generatedSuite(runnerOf(version), seed * VERSIONS.length + index, temper);
        await using project = await projectWith(version, files);
        await compare(project);
      });
    }
  }
});
