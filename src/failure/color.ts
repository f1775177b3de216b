import { Refusal } from "../base/refusal";
import { type Env, env } from "../host/env";
import { runState } from "../host/run/state";

export type ColorMode = "always" | "never" | "auto";

const STYLES = {
  bold: [1, 22],
  dim: [2, 22],
  inverse: [7, 27],
  red: [31, 39],
  green: [32, 39],
  yellow: [33, 39],
  cyan: [36, 39],
} as const;

export type Palette = Record<keyof typeof STYLES, (text: string) => string> & { enabled: boolean };

function makePalette(enabled: boolean): Palette {
  const styles = Object.entries(STYLES).map(([name, [on, off]]) => [
    name,
    (text: string) => (enabled && text !== "" ? `\x1b[${on}m${text}\x1b[${off}m` : text),
  ]);
  return { ...Object.fromEntries(styles), enabled };
}

const COLORED: Palette = makePalette(true);
export const PLAIN: Palette = makePalette(false);

const setting = runState.part<{ mode: ColorMode }>("color", { mode: "auto" });

export function setColorMode(mode: ColorMode): void {
  if (!["always", "never", "auto"].includes(mode)) {
    throw new Refusal(`the colour mode is "always", "never" or "auto", not ${String(mode)}`);
  }
  setting.mode = mode;
}

function wantsColor(read: Env, isTerminal: boolean): boolean {
  if (read("NO_COLOR")) return false;
  const forced = read("FORCE_COLOR");
  if (forced !== undefined && forced !== "") return forced !== "0" && forced !== "false";
  return isTerminal && read("TERM") !== "dumb";
}

export function palette(): Palette {
  const { mode } = setting;
  return mode === "always" || (mode === "auto" && wantsColor(env, process.stdout?.isTTY === true)) ? COLORED : PLAIN;
}
