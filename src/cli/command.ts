import type { TestRequest } from "../tools/test-run/test-command";
import { reporter } from "./output";
export const DONE = 0;
export const LEFT_TO_DO = 1;
export const WRONG_USAGE = 2;

export interface Flag {
  help: string;
  /** What its value is called, for a flag that takes one. */
  value?: string;
  /** Whether the flag can be given several times. Its values are then in `lists`. */
  repeats?: boolean;
}

export interface Invocation {
  /** The package root at or above the working folder. */
  root: string;
  flags: Readonly<Record<string, string | true | undefined>>;
  /** All the values of each flag that repeats. */
  lists?: Readonly<Record<string, readonly string[]>>;
  /** The words that are not flags. */
  operands: readonly string[];
  /** The words after `--`, for a command that runs one. */
  testCommand: readonly string[];
}

export interface Command {
  /** One line for the list of commands. */
  summary: string;
  /** What its operands are, for a command that takes any: `[filter…]`. */
  operands?: string;
  /** Whether the command takes a test command after `--`. */
  runsTests?: boolean;
  /** Whether unknown flags are passed on as operands, unless they look like misspellings of the command's own. */
  passesFlagsOn?: boolean;
  flags: Readonly<Record<string, Flag>>;
  /** Paragraphs for `--help`. */
  details?: string;
  /** Returns the exit code. */
  run(invocation: Invocation): number | Promise<number>;
}

export const JSON_FLAG: Flag = { help: "print the result as JSON" };
export const DRY_RUN_FLAG: Flag = { help: "say what would happen, and change nothing" };

export const FILTERS = "[filter…]";
export const FILTER_HELP =
  "A filter is a path (a test file, a snapshot file or a folder), path:line, a snapshot's name or a patch's id.\n" +
  "Without one the command takes every patch at or below this package.";

export const TEST_COMMAND_HELP =
  'The test command goes after --. By default the package manager runs the "test" script. There is no shell.';

/** With `--json` the tests' own output goes to standard error. */
export function testRequestOf({ root, flags, testCommand }: Invocation): TestRequest {
  return { root, testCommand, outputToStderr: flags.json === true, reporter };
}
