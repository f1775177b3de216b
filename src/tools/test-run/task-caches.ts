// Keeps a run that `tb` starts out of the caches of Turborepo and Nx. In such a run a changed snapshot passes its
// test, so a cache would replay that pass to later runs. A replayed task also reports no assertion.

import { UsageError } from "../../base/refusal";
import { env } from "../../host/env";
import { withTempFolder } from "../../host/system";
import { scriptLines } from "./script-lines";

type Variables = Readonly<Record<string, string | undefined>>;

/** The lines that call Turborepo: the command itself, or the package's scripts that it leads to. */
function turboCalls(root: string, command: readonly string[]): string[] {
  const callsTurbo = (line: string): boolean => /\bturbo\b/.test(line);
  return scriptLines(root, command, callsTurbo).filter(callsTurbo);
}

/** Turborepo refuses these flags together with TURBO_CACHE. */
const OLDER_FLAGS = /\s--(no-cache|remote-only|remote-cache-read-only)\b/;

/** A flag outranks every variable, so one that reaches a lasting cache cannot be undone from here. */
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
  const isOlder = calls.some((call) => OLDER_FLAGS.test(call));
  return {
    TURBO_CACHE: isOlder ? undefined : "local:,remote:",
    TURBO_FORCE: isOlder ? "true" : undefined,
    TURBO_REMOTE_CACHE_READ_ONLY: isOlder ? "true" : undefined,
    TURBO_REMOTE_ONLY: undefined,
    // This holds even where a flag turns the local cache back on.
    TURBO_CACHE_DIR: emptyFolder,
  };
}

/**
 * Turborepo hides from a task every variable that turbo.json does not list, except its own. So each variable gets a
 * copy under such a name, which `env` reads. Its loose mode would show the tests more than a plain run does.
 */
function copiesForTurbo(variables: Variables): Variables {
  const all = { TB_PENDING_DIR: env("TB_PENDING_DIR"), ...variables };
  return Object.fromEntries(Object.entries(all).map(([name, value]) => [`TURBO_TB_${name}`, value]));
}

/** Calls `run` with `variables` and those that switch the task caches off. An undefined value unsets its variable. */
export function withoutTaskCaches<T>(
  { root, command, variables }: { root: string; command: readonly string[]; variables: Variables },
  run: (variables: Variables) => Promise<T>,
): Promise<T> {
  const calls = turboCalls(root, command);
  calls.forEach(refuseLastingCache);
  return withTempFolder("task-cache", (folder) =>
    run({
      ...variables,
      ...copiesForTurbo(variables),
      ...turboVariables(calls, folder),
      // Nx then neither reads nor writes any cache, whatever its flags say.
      NX_SKIP_NX_CACHE: "true",
    }),
  );
}
