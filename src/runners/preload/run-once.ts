// Changes the arguments of a test command that would otherwise watch for changes and never end.

const without = (args: readonly string[], flag: RegExp): string[] => args.filter((word) => !flag.test(word));

/** Adds a flag before a `--`, after which it would count as a file. */
function withFlag(args: string[], flag: string): string[] {
  return args.toSpliced(args.includes("--") ? args.indexOf("--") : args.length, 0, flag);
}

const WATCH = /^(-w|--watch(=.*)?)$/;

/**
 * How to make each package's command run once. A flag is added where settings or a default can turn watching on. Jest
 * is handled in its own folder.
 */
const ONCE: Record<string, (args: string[]) => string[]> = {
  vitest: (args) =>
    /^(list|init|doctor|complete)$/.test(args[0] ?? "")
      ? args
      : withFlag(without(args, /^(-w|--watch(=.*)?|--run)$/), "--run"),
  mocha: (args) => withFlag(without(args, WATCH), "--no-watch"),
  ava: (args) => without(args, WATCH),
  "@rstest/core": (args) => without(args[0] === "watch" ? ["run", ...args.slice(1)] : args, WATCH),
  tap: (args) => without(args, WATCH),
  "@web/test-runner": (args) => without(args, WATCH),
  "@playwright/test": (args) => without(args, /^--ui$/),
  playwright: (args) => without(args, /^--ui$/),
  qunit: (args) => without(args, WATCH),
  karma: (args) => (args[0] === "start" ? withFlag(without(args, /^--(no-)?single-run/), "--single-run") : args),
  "@angular/cli": (args) => (/^t(est)?$/.test(args[0] ?? "") ? withFlag(without(args, WATCH), "--watch=false") : args),
  tsx: (args) => without(args[0] === "watch" ? args.slice(1) : args, args.includes("--test") ? WATCH : /^$/),
};

/** The arguments with which a command of the package runs the tests once. */
export const runOnceArguments = (name: string, args: string[]): string[] => ONCE[name]?.(args) ?? args;
