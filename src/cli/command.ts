import { Refusal } from "../base/refusal";

/** The command line is wrong: exit code 2. Any other refusal gives 1. */
export class UsageError extends Refusal {}

export const DONE = 0;
export const LEFT_TO_DO = 1;
export const WRONG_USAGE = 2;

export interface Flag {
  help: string;
  /** What its value is called, for a flag that takes one. */
  value?: string;
}

export interface Invocation {
  /** The package root at or above the working folder. */
  root: string;
  flags: Readonly<Record<string, string | true | undefined>>;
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
  /** It takes a test command after `--`. */
  runsTests?: boolean;
  flags: Readonly<Record<string, Flag>>;
  /** Paragraphs for `--help`. */
  details?: string;
  /** Gives the exit code. */
  run(invocation: Invocation): number | Promise<number>;
}

export const JSON_FLAG: Flag = { help: "print the result as JSON" };
export const DRY_RUN_FLAG: Flag = { help: "say what would happen, and change nothing" };
