// Every runner that `tb` knows. Adding one takes a folder beside this file and a line in this list.
import { addOns } from "./add-ons/runner";
import { jest } from "./jest/runner";
import { nodeTest } from "./node-test/runner";
import { OTHER_RUNNERS } from "./others";
import { playwright } from "./playwright/runner";
import type { Runner } from "./runner";
import { vitest } from "./vitest/runner";

// biome-ignore format: one line for each runner
export const RUNNERS: readonly Runner[] = [
  jest,
  vitest,
  nodeTest,
  playwright,
  addOns,
  ...OTHER_RUNNERS,
];

export const runnerNamed = (name: string): Runner | undefined => RUNNERS.find((runner) => runner.name === name);

export const runnerTitle = (name: string): string => runnerNamed(name)?.title ?? name;
