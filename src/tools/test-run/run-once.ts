// Turns off watch mode where the preload and the `node` shim cannot: Bun and Deno load no preload, and Windows has no
// shim. A program whose only job is to watch is refused.
import { UsageError } from "../../base/refusal";
import { tbHint } from "../../host/package-manager";
import { callsOf, programOf, scriptLines, scriptsOf } from "./script-lines";

const WATCH_FLAG = /^--(watch(-path)?(=\S*)?|hot|watch-preserve-output)$/;
const WATCHERS = ["nodemon", "chokidar", "onchange", "watchexec", "npm-watch"];

const runtimes = { commands: ["bun test", "deno test", ...(process.platform === "win32" ? ["node --test"] : [])] };

const watches = (line: string): boolean =>
  callsOf(runtimes, [line]).some((words) => words.some((word) => WATCH_FLAG.test(word)));

const withoutWatch = (line: string): string =>
  line.replace(/\s+(\S+)/g, (all, word) => (WATCH_FLAG.test(word) ? "" : all));

export interface Launch {
  words: readonly string[];
  /** `words` are one line for the shell, to be run in this folder. */
  shellIn?: string;
}

function refuseWatcher(line: string): never {
  throw new UsageError(
    `\`${line}\` watches for changes, so it would never end. Give tb a command that runs the tests once, ` +
      `as in ${tbHint("test -- <runner>")}`,
  );
}

/**
 * The shell line that a command such as `npm test` or `bun run unit` runs, with its arguments and its pre and post
 * scripts.
 */
export function scriptOf(root: string, [program = "", ...rest]: readonly string[]): string | undefined {
  const saysRun = rest[0] === "run" || rest[0] === "task";
  if (!["npm", "pnpm", "yarn", ...(saysRun ? ["bun", "deno"] : [])].includes(programOf(program))) return undefined;
  const [name = "", ...args] = rest.slice(saysRun ? 1 : 0);
  const scripts = scriptsOf(root);
  if (!scripts.has(name)) return undefined;
  const quoted = args
    .filter((word) => word !== "--")
    .map((word) => (/^[\w./=:-]+$/.test(word) ? word : quoteForShell(word)));
  const own = [scripts.get(name), ...quoted].join(" ");
  return [scripts.get(`pre${name}`), own, scripts.get(`post${name}`)].filter(Boolean).join(" && ");
}

const quoteForShell = (word: string): string =>
  process.platform === "win32" ? `"${word}"` : `'${word.replaceAll("'", "'\\''")}'`;

/** What to start in place of `command`, so that it ends. */
export function launchOnce(root: string, command: readonly string[]): Launch {
  const [typed = "", ...scripts] = scriptLines(root, command);
  if (watches(typed)) return { words: command.filter((word) => !WATCH_FLAG.test(word)) };
  const script = scriptOf(root, command);
  const watcher = [typed, script ?? ""].find((line) => WATCHERS.includes(programOf(line.replace(/\s.*/s, ""))));
  if (watcher !== undefined) refuseWatcher(watcher);
  const deeper = scripts.find((line) => watches(line) && !script?.includes(line));
  if (deeper !== undefined) refuseWatcher(deeper);
  return script && watches(script) ? { words: [withoutWatch(script)], shellIn: root } : { words: command };
}
