import { Refusal } from "../../base/refusal";
import type { Env } from "../../host/env";
import { type Field, previewArgument, readOptions } from "../../value/arguments";

/**
 * Which inputs a property is tried with.
 *
 * @example
 * forAll(fc.string(), (text) => decode(encode(text)) === text, { runs: 1000 });
 */
export interface PropertyOptions {
  /** The number of inputs. The default is 100. */
  runs?: number;
  /** The seed for the inputs. It overrides `TB_SEED`. Without either, every run has the same inputs. */
  seed?: number;
  /** Together with `seed`, goes straight to the shrunk input of a failure. The failure prints both. */
  path?: string;
}

export interface PropertySettings extends PropertyOptions {
  runs: number;
  seed: number;
}

const DEFAULT_RUNS = 100;
const DEFAULT_SEED = 1;

const OPTIONS: Record<string, Field> = {
  runs: [(value) => Number.isSafeInteger(value) && (value as number) > 0, "a whole number above 0"],
  seed: [Number.isSafeInteger, "a whole number"],
  path: [
    (value) => typeof value === "string" && /^\d+(:\d+)*$/.test(value),
    'one that a failure printed, like "3:0:1"',
  ],
};

function seedFrom(env: Env): number {
  const text = env("TB_SEED")?.trim() ?? "";
  if (text === "") return DEFAULT_SEED;
  // Not `Math.random`, which tests mock.
  if (text === "random") return process.getBuiltinModule("node:crypto").randomInt(2 ** 31);
  if (/^-?\d+$/.test(text) && Number.isSafeInteger(Number(text))) return Number(text);
  throw new Refusal(`TB_SEED must be a whole number or "random", not ${previewArgument(text)}`);
}

export function propertySettings(options: PropertyOptions | undefined, env: Env): PropertySettings {
  const { runs = DEFAULT_RUNS, seed, path } = readOptions(options, OPTIONS);
  if (path !== undefined && seed === undefined)
    throw new Refusal("the option path needs the seed that it was printed with");
  return { runs, seed: seed ?? seedFrom(env), path };
}
