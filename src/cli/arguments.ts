import { UsageError } from "../base/refusal";
import { didYouMean } from "../base/suggest";
import { util } from "../host/builtins";
import { tbHint } from "../host/package-manager";
import type { Command, Invocation } from "./command";

const UPDATE_FLAG = /^(-u|--update(-?snapshots?)?)$/i;

/** A hint for users who expect `jest -u`. */
export const howToUpdate = (): string =>
  `To update snapshots run ${tbHint("test --accept")}, or ${tbHint("test --review")} to read each change first`;

export function parseArguments(name: string, command: Command, words: string[]): Omit<Invocation, "root"> {
  const cut = command.runsTests && words.includes("--") ? words.indexOf("--") : words.length;
  const options = Object.fromEntries(
    Object.entries(command.flags).map(([flag, { value }]) => [flag, { type: value ? "string" : "boolean" } as const]),
  );
  const { tokens } = util.parseArgs({ args: words.slice(0, cut), options, strict: false, tokens: true });
  const flags: Record<string, string | true> = {};
  const lists: Record<string, string[]> = {};
  const operands: string[] = [];
  // `-abc` gives three tokens for one word.
  let passedOn = -1;
  for (const token of tokens) {
    if (token.index === passedOn) continue;
    if (token.kind === "positional") operands.push(token.value);
    if (token.kind !== "option") continue;
    const { rawName, value, inlineValue } = token;
    const flag = Object.hasOwn(command.flags, token.name) ? command.flags[token.name] : undefined;
    if (token.name === "help" || rawName === "-h") return { flags: { help: true }, operands: [], testCommand: [] };
    if (flag === undefined) {
      if (UPDATE_FLAG.test(rawName)) throw new UsageError(`unknown flag ${rawName}. ${howToUpdate()}`);
      const known = Object.keys(command.flags).map((each) => `--${each}`);
      // Short names are not suggested, since they resemble the runners' own flags, as `--port` does `--pool`.
      const guess = didYouMean(rawName, command.passesFlagsOn ? known.filter((each) => each.length > 6) : known);
      if (command.passesFlagsOn && !guess) {
        passedOn = token.index;
        operands.push(words[passedOn] as string);
        continue;
      }
      throw new UsageError(`unknown flag ${rawName}${guess}. See ${tbHint(`${name} --help`)}`);
    }
    if (flag.value && (!value || (!inlineValue && value.startsWith("--")))) {
      throw new UsageError(`${rawName} needs a value: ${rawName} <${flag.value}>`);
    }
    if (!flag.value && value !== undefined) throw new UsageError(`${rawName} takes no value`);
    flags[token.name] = value ?? true;
    if (flag.repeats) lists[token.name] = [...(lists[token.name] ?? []), value as string];
  }
  if (operands.length > 0 && !command.operands) {
    const hint = command.runsTests
      ? `A test command goes after --, as in ${tbHint(`${name} -- ${operands.join(" ")}`)}`
      : `See ${tbHint(`${name} --help`)}`;
    throw new UsageError(`unexpected argument "${operands[0]}". ${hint}`);
  }
  return { flags, lists, operands, testCommand: words.slice(cut + 1) };
}
