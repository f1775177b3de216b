// Decides whether the hooks are active in this run, and in which mode.
import { env } from "../host/env";
import { isCheck, isLogging } from "../host/run/log";
import { pickMode } from "../snapshot/settings/mode";
import { SWITCH } from "./preload/variables";
import type { HookMode } from "./report";

/** Returns undefined if the runner is to be left alone, as it is on CI and wherever else no patch is saved. */
export function hookMode(): HookMode | undefined {
  if (env(SWITCH) === "off") return undefined;
  if (isLogging && env(SWITCH) === "collect") return isCheck ? "check" : "collect";
  return pickMode(env) === "no" ? undefined : "record";
}
