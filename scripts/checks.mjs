// `npm run checks [-- name…]` runs the checks that are slow or need more than Node. Each is a folder in checks/ with
// its tests, and if it needs them a package.json with a lockfile and a setup.sh.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { root, run, setUp } from "./setup.mjs";

const all = readdirSync(join(root, "checks"), { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map((entry) => entry.name);
const wanted = process.argv.length > 2 ? process.argv.slice(2) : all;
const unknown = wanted.find((name) => !all.includes(name));
if (unknown !== undefined) throw new Error(`there is no check "${unknown}"; the checks are ${all.join(", ")}`);

setUp();
const files = wanted.flatMap((name) => {
  const cwd = join(root, "checks", name);
  if (existsSync(join(cwd, "package.json")) && !existsSync(join(cwd, "node_modules"))) run("npm", ["ci"], { cwd });
  if (existsSync(join(cwd, "setup.sh"))) run("bash", ["setup.sh"], { cwd });
  return readdirSync(cwd).flatMap((file) => (file.endsWith(".test.ts") ? join(cwd, file) : []));
});
run(process.execPath, ["--import", "tsx", "--test", "--test-reporter=spec", "--test-concurrency=1", ...files]);
