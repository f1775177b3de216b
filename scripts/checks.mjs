// `npm run checks [-- name…]` runs the checks that are slow or need more than Node. Each is a folder in checks/ with
// its tests, and if it needs them a package.json with a lockfile and a setup.sh. All test files run side by side.
import { existsSync, readdirSync, statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { root, run, setUp } from "./setup.mjs";

const TEST = ["--import", "tsx", "--test", "--test-reporter=spec", `--test-concurrency=${availableParallelism()}`];

function needsInstall(folder) {
  const changedAt = (file) => statSync(join(folder, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  // npm writes its copy of the lockfile last, so an install that broke off or is out of date is made again.
  return (
    changedAt("package.json") > 0 && changedAt("node_modules/.package-lock.json") <= changedAt("package-lock.json")
  );
}

/** Installs what a check needs, and returns its test files. */
function prepare(name) {
  const cwd = join(root, "checks", name);
  const files = readdirSync(cwd).flatMap((file) => (file.endsWith(".test.ts") ? join(cwd, file) : []));
  if (files.length === 0) throw new Error(`checks/${name} has no test file`);
  console.log(`Setting up checks/${name}`);
  if (needsInstall(cwd)) run("npm", ["ci", "--no-audit", "--no-fund"], { cwd });
  if (existsSync(join(cwd, "setup.sh"))) run("bash", ["setup.sh"], { cwd });
  return files;
}

const all = readdirSync(join(root, "checks"), { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map((entry) => entry.name);
const wanted = process.argv.length > 2 ? process.argv.slice(2) : all;
const unknown = wanted.find((name) => !all.includes(name));
if (unknown !== undefined) throw new Error(`there is no check "${unknown}"; the checks are ${all.join(", ")}`);

setUp();
// One run for all the checks keeps every core busy while the last file of a check finishes.
run(process.execPath, [...TEST, ...wanted.flatMap(prepare)]);
