// The environment variables with which `tb` starts a test command. The preload removes them before the tests run.
import { path } from "../../host/builtins";
import { env } from "../../host/env";
import type { Purpose } from "../../host/run/log";
import { preloadVariables } from "../../runners/injection";
import { runtimeTestedBy } from "../../runners/preload/runtimes";
import {
  FOLDER,
  FORMER,
  formerValues,
  PURPOSE,
  SHIM,
  SWITCH,
  type Variables,
  WORKER,
} from "../../runners/preload/variables";
import { ciVariables } from "./as-on-ci";
import { scriptOf } from "./run-once";
import { programOf, workspaceLines } from "./script-lines";
import { cacheVariables, copiesForTurbo } from "./task-caches";

export interface RunSettings {
  purpose: Purpose | "check";
  /** Where `tb` listens. Without it, the purpose only decides whether a difference becomes a patch. */
  logFolder?: string;
  /** Whether the hooks report the runners' own snapshots. */
  runnerSnapshots?: boolean;
  /** Sets `CI`, as the purpose `check` always does. */
  onCI?: boolean;
  /** Further `TB_` variables. */
  variables?: Variables;
}

interface RunContext {
  root: string;
  command: readonly string[];
  /** An empty folder that lasts as long as the run. */
  folder: string;
}

/** An undefined value unsets its variable. */
export function runVariables({ root, command, folder }: RunContext, settings: RunSettings): Variables {
  const { purpose, logFolder, runnerSnapshots = false, onCI = purpose === "check" } = settings;
  const changed = { ...settings.variables, ...cacheVariables(root, command, path.join(folder, "cache")) };
  const former = Object.fromEntries(Object.keys(changed).map((name) => [name, process.env[name] ?? null]));
  const run = {
    ...changed,
    [FOLDER]: logFolder,
    [PURPOSE]: purpose,
    [SWITCH]: runnerSnapshots ? "collect" : "off",
    [WORKER]: undefined,
    // If one `tb` runs another, the values to restore are those from before the outer one.
    [FORMER]: JSON.stringify({ ...former, ...formerValues(process.env) }),
  };
  const ci = onCI ? ciVariables(workspaceLines(root, command), runnerSnapshots) : {};
  const runtime = runtimeTestedBy(scriptOf(root, command) ?? command.join(" "));
  if (runtime) return { ...settings.variables, ...ci, [FOLDER]: logFolder, [PURPOSE]: purpose, [WORKER]: runtime };
  const all: Variables = { ...run, ...preloadVariables(path.join(folder, "bin"), run) };
  // A plain Node program needs no shim here: it keeps the preload, which puts the shim on the PATH of its children.
  const needsShim =
    all[SHIM] && !(programOf(command[0] ?? "") === "node" && !command.some((word) => word.startsWith("--watch")));
  return {
    ...all,
    ...copiesForTurbo(all),
    ...(needsShim ? { PATH: [all[SHIM], env("PATH")].join(path.delimiter) } : {}),
    ...ci,
  };
}
