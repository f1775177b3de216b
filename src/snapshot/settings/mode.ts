import { Refusal } from "../../base/refusal";
import { isCI } from "../../host/ci";
import { type Env, env } from "../../host/env";
import { isUpdateRun } from "../../host/run/runner";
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

/** The mode that was asked for, if one was. A run of `tb` has its own, whatever UPDATE_SNAPSHOTS says. */
export function requestedMode(env: Env): Mode | undefined {
  const purpose = env("TB_RUN_PURPOSE");
  if (purpose) return purpose === "record" ? "pending" : "no";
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

/** `isUpdating` says that the runner was started with its own `-u`. */
export function pickMode(env: Env, isUpdating = false): Mode {
  const requested = requestedMode(env);
  if (requested !== undefined) return requested;
  if (isCI(env)) return "no";
  return isUpdating && !env("UPDATE_SNAPSHOTS")?.trim() ? "always" : "new";
}

export const currentMode = (): Mode => pickMode(env, isUpdateRun());
