// Tells a test command from words for the test script, on either side of `--`.
import { UsageError } from "../base/refusal";
import { fs } from "../host/builtins";
import { tbHint } from "../host/package-manager";
import { RUNNERS } from "../runners/registry";
import { isProgram } from "../tools/test-run/is-program";
import { scriptsOf } from "../tools/test-run/script-lines";
import type { TestRequest } from "../tools/test-run/test-command";
import type { Invocation } from "./command";

/**
 * Only these count as a command before `--`, since many filters, such as `test` or `diff`, are also names of programs.
 */
const PROGRAMS = new Set([
  ..."npm npx pnpm yarn tsx turbo nx".split(" "),
  ...RUNNERS.flatMap(({ commands }) => commands.map((command) => command.split(" ")[0])),
]);

/** A flag or a path. Any other word after `--` is taken for a command, so that a misspelled one is reported. */
const isForScript = (word: string): boolean =>
  word.startsWith("-") ||
  (!/\s|=/.test(word) && (fs.existsSync(word) || /\.(test|spec)\b/.test(word)) && !isProgram(word));

export function sortWords({
  root,
  operands,
  testCommand,
}: Invocation): Pick<TestRequest, "testCommand" | "scriptArguments"> {
  const [[first = ""], [program]] = [operands, testCommand];
  if (PROGRAMS.has(first) && !fs.existsSync(first) && testCommand.length === 0) {
    const hint = tbHint(`test -- ${operands.join(" ")}`);
    throw new UsageError(`unexpected argument "${first}". A test command goes after --, as in ${hint}`);
  }
  return program !== undefined && scriptsOf(root).has("test") && isForScript(program)
    ? { testCommand: [], scriptArguments: [...operands, ...testCommand] }
    : { testCommand, scriptArguments: operands };
}
