import { path } from "../host/builtins";
import { packageRoot, readManifest } from "../host/project";
import { errorCode, Refusal, reasonOf } from "../host/refusal";
import { didYouMean } from "../host/suggest";
import { parseArguments } from "./arguments";
import { DONE, LEFT_TO_DO, UsageError, WRONG_USAGE } from "./command";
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
    throw new UsageError(`unknown ${what} ${name}${didYouMean(name, Object.keys(COMMANDS))}. See \`tb --help\``);
  }
  const invocation = parseArguments(name, command, words);
  if (!invocation.flags.help) return command.run({ ...invocation, root: packageRoot(process.cwd()) });
  print(helpFor(name, command));
  return DONE;
}

/** Runs `tb` and gives its exit code. Only a bug of ours shows a stack trace. */
export async function main(words: string[]): Promise<number> {
  // A reader that stops early, as `tb pending | head` does, is no error.
  process.stdout.on("error", (error) => {
    if (errorCode(error) !== "EPIPE") throw error;
  });
  try {
    return await dispatch(words);
  } catch (error) {
    const { syscall, path: file } = error as NodeJS.ErrnoException;
    if (!(error instanceof Refusal) && syscall === undefined) throw error;
    warn(file === undefined ? reasonOf(error) : `${file}: ${reasonOf(error)}`);
    return error instanceof UsageError ? WRONG_USAGE : LEFT_TO_DO;
  }
}
