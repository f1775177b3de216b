// `npm run checks [-- name…]` runs the checks that are slow or need more than Node. Each is a folder in checks/ with
// its tests, and if it needs them a package.json with a lockfile and a setup.sh. A check's test files run side by side.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { root, setUp } from "./setup.mjs";

const TEST = ["--import", "tsx", "--test", "--test-reporter=spec", `--test-concurrency=${availableParallelism()}`];

function succeeds(command, args, cwd) {
  // On Windows npm is a batch file, which only a shell can start.
  const shell = process.platform === "win32" && command === "npm";
  const { status, error } = spawnSync(command, args, { cwd, stdio: "inherit", shell });
  if (error) console.error(`cannot run ${command}: ${error.message}`);
  return status === 0;
}

function needsInstall(folder) {
  const changedAt = (file) => statSync(join(folder, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  // npm writes its copy of the lockfile last, so an install that broke off or is out of date is made again.
  return (
    changedAt("package.json") > 0 && changedAt("node_modules/.package-lock.json") <= changedAt("package-lock.json")
  );
}

function resultOf(name) {
  const folder = join(root, "checks", name);
  const files = readdirSync(folder).flatMap((file) => (file.endsWith(".test.ts") ? join(folder, file) : []));
  if (files.length === 0) return "FAILED: it has no test file";
  if (needsInstall(folder) && !succeeds("npm", ["ci", "--no-audit", "--no-fund"], folder)) return "FAILED in npm ci";
  if (existsSync(join(folder, "setup.sh")) && !succeeds("bash", ["setup.sh"], folder)) return "FAILED in setup.sh";
  return succeeds(process.execPath, [...TEST, ...files], root) ? "passed" : "FAILED";
}

const all = readdirSync(join(root, "checks"), { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map((entry) => entry.name);
const wanted = process.argv.length > 2 ? process.argv.slice(2) : all;
const unknown = wanted.find((name) => !all.includes(name));
if (unknown !== undefined) throw new Error(`there is no check "${unknown}"; the checks are ${all.join(", ")}`);

setUp();
const line = (name, start, result) =>
  `${name.padEnd(20)}${((performance.now() - start) / 1000).toFixed(0).padStart(5)} s  ${result}`;
const summary = wanted.map((name) => {
  console.log(`\nchecks/${name}`);
  const start = performance.now();
  const result = resultOf(name);
  if (result !== "passed") process.exitCode = 1;
  return line(name, start, result);
});
console.log(["", ...summary, line("all", 0, process.exitCode ? "FAILED" : "passed")].join("\n"));
