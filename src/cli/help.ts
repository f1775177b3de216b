import type { Command } from "./command";

function table(rows: Array<[string, string]>): string[] {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`);
}

function synopsis(name: string, { operands, runsTests }: Command): string {
  return [name, operands, runsTests && "[-- command]"].filter(Boolean).join(" ");
}

export function overview(commands: Readonly<Record<string, Command>>): string[] {
  return [
    "Usage: tb <command> [flags]",
    "",
    ...table(Object.entries(commands).map(([name, command]) => [synopsis(name, command), command.summary])),
    "",
    "`tb <command> --help` lists a command's flags. `tb --version` prints the version.",
    "Exit codes: 0 done, 1 something was refused or is left to do, 2 wrong usage.",
  ];
}

export function helpFor(name: string, command: Command): string[] {
  const flags = Object.entries(command.flags).map(([flag, { value, help }]): [string, string] => [
    value ? `--${flag} <${value}>` : `--${flag}`,
    help,
  ]);
  return [
    `Usage: tb ${synopsis(`${name} [flags]`, command)}`,
    "",
    command.summary,
    "",
    ...table([...flags, ["--help", "show this help"]]),
    ...(command.details ? ["", command.details] : []),
  ];
}
