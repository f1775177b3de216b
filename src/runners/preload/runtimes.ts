// `bun test` and `deno test` run without the preload, so nothing there can hide the run's variables from the tests'
// children. They get only the variables that this library's assertions need, marked as meant for that runtime alone.
import { FOLDER, PURPOSE, runVariablesIn, type Variables, WORKER, withdraw } from "./variables";

const ONLY_TESTS = /^(?:\w+=\S*\s+)*(?:\S*[\\/])?(bun|deno)(?:\.exe)?\s+test(?:\s[^;&|`$]*)?$/;

/** Returns `bun` or `deno` if a command line does nothing but run that runtime's tests. */
export const runtimeTestedBy = (line: string): string | undefined => ONLY_TESTS.exec(line.trim())?.[1];

export function narrowFor(runtime: string, env: Variables): void {
  const run = runVariablesIn(env);
  withdraw(env);
  for (const name of [FOLDER, PURPOSE, "TB_PENDING_DIR"]) if (run[name] !== undefined) env[name] = run[name];
  env[WORKER] = runtime;
}
