// Runs the user's test command: word for word and with no shell, its output streaming.

import type { ChildProcess, SpawnOptions } from "node:child_process";
import { hash } from "../../base/hash";
import { errorCode, type Refusal, reasonOf, UsageError } from "../../base/refusal";
import type { Reporter } from "../../base/reporter";
import { path } from "../../host/builtins";
import { env } from "../../host/env";
import { packageManagerOf } from "../../host/package-manager";
import { displayPath, readManifest } from "../../host/project";
import { codeOfSignal, crossSpawn, searchPath, withTempFolder } from "../../host/system";
import type { Variables } from "../../runners/preload/variables";
import { quote } from "../../value/quote";
import { leavingNoEmptyFiles, mayLeaveEmptyFiles } from "./empty-files";
import { type Launch, launchOnce } from "./run-once";
import { type RunSettings, runVariables } from "./run-variables";

/** What a tool that runs the tests is asked to run, and where it reports. */
export interface TestRequest {
  /** The package root. */
  root: string;
  /** Empty for the package's own test script. */
  testCommand: readonly string[];
  /** Further words for the test script, such as the path of a test file. */
  scriptArguments?: readonly string[];
  outputToStderr: boolean;
  reporter: Reporter;
}

export interface Ending {
  /** The words that were run. */
  command: readonly string[];
  /** The command's exit code. After a signal it is 128 plus the signal's number, as in a shell. */
  code: number;
  /** The signal that stopped the command or `tb`. The results of such a run must not be acted on. */
  signal?: NodeJS.Signals;
}

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** A command as one would type it. */
export function shownCommand(words: readonly string[]): string {
  return words.map((word) => (/^[\w@%+=:,./\\-]+$/.test(word) ? word : quote(word))).join(" ");
}

function defaultCommand(root: string): readonly string[] {
  const { test, ownRunner } = packageManagerOf(root);
  if ((readManifest(root).scripts as { test?: unknown } | undefined)?.test) return test;
  if (ownRunner) return ownRunner;
  throw new UsageError(
    `${displayPath(path.join(root, "package.json"))} has no "test" script. Give the test command after --, as in \`-- node --test\``,
  );
}

/** Adds this command to those that outer `tb` processes are running. Refuses a script that leads back to itself. */
function chainWith(root: string, command: readonly string[]): string {
  const link = hash(JSON.stringify([root, command]));
  const chain = env("TB_RUN_CHAIN") ?? "";
  if (!chain.includes(link)) return `${chain} ${link}`;
  throw new UsageError(
    `\`${shownCommand(command)}\` runs tb, which would run it again without end. ` +
      'Name the runner in the script, as in "test": "tb test -- node --test"',
  );
}

function cannotStart(file: string, error: unknown): Refusal {
  if (errorCode(error) !== "ENOENT") return new UsageError(`cannot run ${quote(file)}: ${reasonOf(error)}`);
  const hint = /^\w+=/.test(file)
    ? "Set variables before tb, not after --"
    : /\s/.test(file)
      ? "No shell splits it: leave out the quotes, or put it in a script of package.json"
      : "Check its spelling, and that it is installed";
  return new UsageError(`cannot run ${quote(file)}: there is no such command. ${hint}`);
}

async function runCommand(
  { words: [file = "", ...args], shellIn }: Launch,
  outputToStderr: boolean,
  variables: Variables,
): Promise<Omit<Ending, "command">> {
  const options: SpawnOptions = {
    ...(shellIn === undefined ? {} : { shell: true, cwd: shellIn }),
    env: { ...process.env, ...variables, ...searchPath(process.cwd(), variables) },
    // Given a terminal to read from, Vitest watches and never ends.
    stdio: [process.stdin.isTTY ? "ignore" : "inherit", outputToStderr ? 2 : "inherit", "inherit"],
  };
  const spawn = process.platform === "win32" ? crossSpawn() : process.getBuiltinModule("node:child_process").spawn;
  let child: ChildProcess | undefined;
  let received: NodeJS.Signals | undefined;
  const forward = (signal: NodeJS.Signals): void => {
    // A terminal sends Ctrl-C to the runner too, and runners take a second one as an order to skip their clean-up.
    if (signal !== "SIGINT" || !process.stdin.isTTY || received) child?.kill(signal);
    received = signal;
  };
  for (const signal of SIGNALS) process.on(signal, forward);
  try {
    const [code, killedBy] = await new Promise<[number | null, NodeJS.Signals | null]>((resolve, reject) => {
      child = spawn(file, args, options);
      child.on("error", reject).on("exit", (...ending) => resolve(ending));
    });
    const signal = received ?? killedBy;
    if (signal === null) return { code: code ?? 1 };
    return { code: codeOfSignal(signal), signal };
  } catch (error) {
    throw cannotStart(file, error);
  } finally {
    for (const signal of SIGNALS) process.off(signal, forward);
  }
}

export function commandOf({ root, testCommand, scriptArguments = [] }: TestRequest): readonly string[] {
  if (testCommand[0] === "") throw new UsageError("the test command after -- is empty");
  const command = testCommand.length > 0 ? testCommand : defaultCommand(root);
  // npm needs a `--` before the script's arguments, but pnpm would pass it on to the script.
  const separator = scriptArguments.length > 0 && command[0] === "npm" && !command.includes("--") ? ["--"] : [];
  return [...command, ...separator, ...scriptArguments];
}

/** Runs the tests once. Throws a `Refusal` if the command cannot be started, or would not do what `settings` ask. */
export async function runTestCommand(request: TestRequest, settings: RunSettings): Promise<Ending> {
  const { root, outputToStderr } = request;
  const command = commandOf(request);
  const variables = { TB_RUN_CHAIN: chainWith(root, command), ...settings.variables };
  const launch = launchOnce(root, command);
  return withTempFolder("launch", async (folder) => {
    const all = runVariables({ root, command, folder }, { ...settings, variables });
    const run = (): ReturnType<typeof runCommand> => runCommand(launch, outputToStderr, all);
    const needsTidying = settings.purpose === "check" && mayLeaveEmptyFiles(root, command);
    return { command, ...(await (needsTidying ? leavingNoEmptyFiles(root, run) : run())) };
  });
}
