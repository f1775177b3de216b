// `npm run mutate [-- folder… --flag=…]` makes small faults in src/ledger and src/targets, one at a time, and lists those
// that the in-process tests miss. Stryker has a lockfile of its own in mutation/, so that `npm ci` does not install it.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { install, root, run } from "./setup.mjs";

const words = process.argv.slice(2);
const flags = words.filter((word) => word.startsWith("-"));
const named = words.filter((word) => !flags.includes(word));
const stryker = join(root, "mutation", "node_modules", "@stryker-mutator", "core", "bin", "stryker.js");

install();
if (!existsSync(stryker)) run("npm", ["ci", "--no-audit", "--no-fund"], { cwd: join(root, "mutation") });
for (const folder of named.length > 0 ? named : ["ledger", "targets"]) {
  const env = { ...process.env, MUTATE: folder };
  run(process.execPath, [stryker, "run", "mutation/stryker.config.mjs", ...flags], { env });
}
