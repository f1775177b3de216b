import { Refusal } from "../../base/refusal";
import type { Env } from "../../host/env";
import { quote } from "../../value/quote";

/** What happens to a missing or different snapshot. */
export type Mode = "no" | "new" | "pending" | "always";

const MODES = new Map<string, Mode>([
  ["no", "no"],
  ["0", "no"],
  ["false", "no"],
  ["new", "new"],
  ["pending", "pending"],
  ["1", "always"],
  ["true", "always"],
  ["always", "always"],
]);

/** Jenkins, Azure Pipelines and TeamCity do not set `CI`. */
const OTHER_CI = ["JENKINS_URL", "TF_BUILD", "TEAMCITY_VERSION"];

export function isCI(env: Env): boolean {
  const value = env("CI");
  if (value === undefined) return OTHER_CI.some((name) => env(name));
  return !["", "0", "false"].includes(value.trim().toLowerCase());
}

/** The mode that was asked for, if one was. */
export function requestedMode(env: Env): Mode | undefined {
  const value = env("UPDATE_SNAPSHOTS");
  // `set UPDATE_SNAPSHOTS=1 && …` on Windows leaves a blank after the value.
  const word = value?.trim();
  if (!word || word === "auto") return undefined;
  const mode = MODES.get(word);
  if (mode !== undefined) return mode;
  throw new Refusal(
    `UPDATE_SNAPSHOTS=${quote(value as string)} is not a mode. Use auto, no (0, false), new, pending or always (1, true)`,
  );
}

export function pickMode(env: Env): Mode {
  return requestedMode(env) ?? (isCI(env) ? "no" : "new");
}
