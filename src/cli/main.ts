import { errorCode, Refusal, reasonOf, UsageError } from "../base/refusal";
import { didYouMean } from "../base/suggest";
import { path, timers } from "../host/builtins";
import { tbHint } from "../host/package-manager";
import { packageRoot, readManifest } from "../host/project";
import { howToUpdate, parseArguments } from "./arguments";
import { DONE, LEFT_TO_DO, WRONG_USAGE } from "./command";
import { COMMANDS } from "./commands";
import { helpFor, overview } from "./help";
import { print, warn } from "./output";

async function dispatch([name = "help", ...words]: string[]): Promise<number> {
  if (name === "--version" || name === "-v") {
    print(String(readManifest(path.join(__dirname, "..")).version));
    return DONE;
  }
  if (name === "help" && words[0] !== undefined) return dispatch([words[0], "--help"]);
  if (["help", "--help", "-h"].includes(name)) {
    print(overview(COMMANDS));
    return DONE;
  }
  const command = Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : undefined;
  if (command === undefined) {
    const what = name.startsWith("-") ? "flag" : "command";
    if (/^(-u|(--)?update.*)$/.test(name)) throw new UsageError(`unknown ${what} ${name}. ${howToUpdate()}`);
    throw new UsageError(`unknown ${what} ${name}${didYouMean(name, Object.keys(COMMANDS))}. See ${tbHint("--help")}`);
  }
  const invocation = parseArguments(name, command, words);
  if (!invocation.flags.help) return command.run({ ...invocation, root: packageRoot(process.cwd()) });
  print(helpFor(name, command));
  return DONE;
}

/** Runs `tb` and gives its exit code. Only a bug of ours shows a stack trace. */
async function main(words: string[]): Promise<number> {
  try {
    return await dispatch(words);
  } catch (error) {
    const { syscall, path: file } = error as NodeJS.ErrnoException;
    if (!(error instanceof Refusal) && syscall === undefined) throw error;
    warn(file === undefined ? reasonOf(error) : `${file}: ${reasonOf(error)}`);
    return error instanceof UsageError ? WRONG_USAGE : LEFT_TO_DO;
  }
}

/** Runs `tb` as this process. */
export async function launch(words: string[]): Promise<void> {
  const { stdout, stderr } = process;
  stdout.on("error", (error) => {
    // A reader that stops early, as `tb pending | head` does, is no error.
    if (errorCode(error) === "EPIPE") return;
    warn(`cannot write the output: ${reasonOf(error)}`);
    process.exitCode ||= LEFT_TO_DO;
  });
  process.exitCode = (await main(words)) || process.exitCode;
  // Exits as soon as the output is written, since waiting for Node to free its heap would only cost time.
  timers.setImmediate(() => stdout.writableLength + stderr.writableLength === 0 && process.exit());
}
