// Follows a test command through the scripts of package.json.
import { isForeseen } from "../../base/refusal";
import { path } from "../../host/builtins";
import { projectFiles, readManifest } from "../../host/project";
import type { Runner } from "../../runners/runner";

const shellWords = (line: string): string[] => line.split(/[\s;&|"'()]+/).filter(Boolean);

/** The scripts of the package at `root`, by name. */
export const scriptsOf = (root: string): Map<string, string> =>
  new Map(Object.entries(readManifest(root).scripts ?? {}).map(([name, line]) => [name, String(line)]));

/**
 * A command as one line, and the package's scripts that it leads to. A line for which `isEnd` is true is not followed.
 */
export function scriptLines(root: string, command: readonly string[], isEnd = (_line: string) => false): string[] {
  const scripts = scriptsOf(root);
  const lines = new Set([command.join(" ")]);
  for (const line of lines) {
    if (isEnd(line) || !RUNS_SCRIPTS.test(line)) continue;
    for (const word of shellWords(line)) {
      const script = scripts.get(word.replace(/^npm:/, ""));
      if (script !== undefined) lines.add(script);
    }
  }
  return [...lines];
}

const RUNS_SCRIPTS = /\b(npm|pnpm|yarn|bun run|deno task|node --run|run-[sp]|npm-run-all|turbo|nx|lerna)\b/;
const REACHES_PACKAGES = /\b(turbo|nx|lerna|workspaces?|cd)\b|\s(-r|-w|-ws|-F|-C|--(recursive|filter|prefix|cwd))\b/;

/** `scriptLines`, plus the scripts of the packages below `root` if the command seems to run those. */
export function workspaceLines(root: string, command: readonly string[]): string[] {
  const lines = scriptLines(root, command);
  const calls = lines.filter((line) => RUNS_SCRIPTS.test(line) && REACHES_PACKAGES.test(line));
  if (calls.length === 0) return lines;
  const linesIn = (manifest: string): string[] => {
    try {
      return calls.flatMap((call) => scriptLines(path.dirname(manifest), [call]));
    } catch (error) {
      if (isForeseen(error)) return []; // A broken package.json is probably test data.
      throw error;
    }
  };
  const manifests = [...projectFiles(root)].filter((file) => path.basename(file) === "package.json");
  return [...new Set([...lines, ...manifests.flatMap(linesIn)])];
}

/** `node_modules/jest/bin/jest.js` gives `jest`. */
export const programOf = (word: string): string => word.replace(/^.*[\\/]|\.([cm]?js|cmd|exe)$/g, "");

/** The words of each command in `lines` that names the runner. */
export function callsOf({ commands }: Pick<Runner, "commands">, lines: readonly string[]): string[][] {
  const calls = lines.flatMap((line) => line.split(/[;&|]+/)).map(shellWords);
  return calls.filter((words) =>
    commands.some((command) => {
      const [program = "", next] = command.split(" ");
      const place = words.map(programOf).indexOf(program);
      // Only flags and their values stand between a program and its subcommand: `bun run test` is not `bun test`.
      const rest = words.slice(place + 1);
      const isNext = next?.startsWith("-") ? rest.includes(next) : rest.find((word) => !word.startsWith("-")) === next;
      return place >= 0 && (next === undefined || isNext);
    }),
  );
}
