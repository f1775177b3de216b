// Keeps a run that `tb` starts out of the caches of Turborepo and Nx. In such a run a changed snapshot passes its
// test, so a cache would replay that pass to later runs. A replayed task also reports no assertion.

import { UsageError } from "../../base/refusal";
import { fs, path } from "../../host/builtins";
import { env } from "../../host/env";
import { ancestors } from "../../host/paths";
import { readManifest } from "../../host/project";
import { crossSpawn } from "../../host/system";
import { NX, refusalOfCache, type TaskCache, TURBO } from "../../runners/preload/task-caches";
import {
  copyForTurbo,
  FOLDER,
  FORMER,
  PRELOAD,
  PURPOSE,
  SHIM,
  SWITCH,
  type Variables,
} from "../../runners/preload/variables";
import { callsOf, scriptLines } from "./script-lines";

const nearestFile = (root: string, files: readonly string[]): string | undefined =>
  ancestors(root)
    .flatMap((folder) => files.map((file) => path.join(folder, file)))
    .find((file) => fs.existsSync(file));

function versionOf(cache: TaskCache, root: string): string | undefined {
  const manifest = nearestFile(root, [path.join("node_modules", cache.package, "package.json")]);
  if (manifest) return String(readManifest(path.dirname(manifest)).version);
  const { stdout } = crossSpawn().sync(cache.package, ["--version"], { cwd: root, encoding: "utf8" });
  return /\d+\.\d+\.\d+/.exec(stdout ?? "")?.[0];
}

/** Whether the run may go through this task cache. Throws for a version that would ignore the variables of `tb`. */
function isInUse(cache: TaskCache, root: string, lines: readonly string[]): boolean {
  const isCalled = callsOf(cache, lines).length > 0;
  const refusal = isCalled ? refusalOfCache(cache.package, versionOf(cache, root)) : undefined;
  if (refusal !== undefined) throw new UsageError(refusal);
  return isCalled || nearestFile(root, cache.settings) !== undefined;
}

/** The lines that call Turborepo: the command itself, or the package's scripts that it leads to. */
function turboCalls(root: string, command: readonly string[]): string[] {
  const callsTurbo = (line: string): boolean => /\bturbo\b/.test(line);
  return scriptLines(root, command, callsTurbo).filter(callsTurbo);
}

/** Turborepo refuses these flags together with TURBO_CACHE. */
const OLDER_FLAGS = /\s--(no-cache|remote-only|remote-cache-read-only)\b/;

/** Throws if a flag points Turborepo at a persistent cache, since flags override our variables. */
function refuseLastingCache(call: string): void {
  const remote = /\s(--cache[= ]\S*remote:[rw]\S*)/.exec(call)?.[1];
  const writesLocally = /\s--(cache[= ]\S*local:[rw]|remote-cache-read-only)/.test(call);
  const flag = remote ?? (writesLocally ? /\s(--cache-dir)\b/.exec(call)?.[1] : undefined);
  if (flag === undefined) return;
  throw new UsageError(
    `with ${flag}, Turborepo could replay a pass that checked no snapshot. ` +
      "Give tb a command without that flag, or set TURBO_CACHE or TURBO_CACHE_DIR in its place",
  );
}

function turboVariables(calls: readonly string[], emptyFolder: string): Variables {
  const hasOlderFlag = calls.some((call) => OLDER_FLAGS.test(call));
  return {
    TURBO_CACHE: hasOlderFlag ? undefined : "local:,remote:",
    TURBO_FORCE: hasOlderFlag ? "true" : undefined,
    TURBO_REMOTE_CACHE_READ_ONLY: hasOlderFlag ? "true" : undefined,
    TURBO_REMOTE_ONLY: undefined,
    // This holds even where a flag turns the local cache back on.
    TURBO_CACHE_DIR: emptyFolder,
  };
}

/**
 * Turborepo hides from a task every variable that turbo.json does not list, except its own. So each variable gets a
 * copy under such a name, which `env` reads. Its loose mode would show the tests more than a plain run does.
 */
export function copiesForTurbo(variables: Variables): Variables {
  if (!("TURBO_CACHE_DIR" in variables)) return {};
  const all: Variables = { TB_PENDING_DIR: env("TB_PENDING_DIR"), ...variables };
  const names = [FOLDER, PURPOSE, SWITCH, PRELOAD, SHIM, FORMER, "TB_PENDING_DIR"];
  return Object.fromEntries(names.map((name) => [copyForTurbo(name), all[name]]));
}

/** The variables that switch off the task caches that a project has. An undefined value unsets its variable. */
export function cacheVariables(root: string, command: readonly string[], emptyFolder: string): Variables {
  const calls = turboCalls(root, command);
  calls.forEach(refuseLastingCache);
  const lines = scriptLines(root, command);
  return {
    ...(isInUse(TURBO, root, lines) ? turboVariables(calls, emptyFolder) : {}),
    // Nx then neither reads nor writes any cache, whatever its flags say.
    ...(isInUse(NX, root, lines) ? { NX_SKIP_NX_CACHE: "true" } : {}),
  };
}
