// The environment variables that switch the hooks on and off.
import { env } from "../host/env";
import { isLogging } from "../host/run/log";
import { pickMode } from "../snapshot/settings/mode";
import type { HookMode } from "./report";

/** `tb` sets it to `collect`, or to `off` for a run whose snapshots are the runner's business. */
export const SWITCH = "TB_RUNNER_SNAPSHOTS";

/** The words that `tb` has added to NODE_OPTIONS. */
export const PRELOAD = "TB_PRELOAD";

/** Nothing if the runner is to be left alone, as it is on CI and wherever else no patch is saved. */
export function hookMode(): HookMode | undefined {
  if (env(SWITCH) === "off") return undefined;
  if (env(SWITCH) === "collect" && isLogging) return "collect";
  return pickMode(env) === "no" ? undefined : "record";
}

/** A test can start a runner of its own, which is no part of this run. Gives a function that takes the change back. */
export function leaveChildrenAlone(variables: NodeJS.ProcessEnv): () => void {
  const [{ NODE_OPTIONS }, mode] = [variables, env(SWITCH)];
  const rest = NODE_OPTIONS?.replace(env(PRELOAD) ?? "", "").trim();
  if (rest) variables.NODE_OPTIONS = rest;
  else delete variables.NODE_OPTIONS;
  variables[SWITCH] = "off";
  return () => Object.assign(variables, { NODE_OPTIONS: NODE_OPTIONS ?? "", [SWITCH]: mode ?? "" });
}
