// What every script needs in a fresh clone: the dependencies and a build.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

/** npm tells its scripts where its own script is, so that it can be started with no shell. */
function runNpm(args, options) {
  const script = process.env.npm_execpath;
  if (script?.endsWith("npm-cli.js")) run(process.execPath, [script, ...args], options);
  else run("npm", args, options);
}

/** Runs a command in the foreground, and ends this process with its exit code if it fails. */
export function run(command, args, options = {}) {
  // On Windows npm is a batch file, which only a shell can start.
  const shell = process.platform === "win32" && command === "npm";
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: "inherit", shell, ...options });
  if (error) throw error;
  if (status !== 0) process.exit(status ?? 1);
}

export function install() {
  if (existsSync(join(root, "node_modules", "rolldown"))) return;
  // As npm's child this would inherit flags that were meant for its own command, such as `--omit=dev` or `--dry-run`.
  runNpm(["ci", "--ignore-scripts", "--include=dev", "--dry-run=false", "--global=false"], { stdio: [0, 2, 2] });
}

export function setUp({ types = true } = {}) {
  run(process.execPath, ["scripts/build.mjs", ...(types ? [] : ["--no-types"])]);
}
