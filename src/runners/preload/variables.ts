// The environment variables with which `tb` starts a run: how they are read, repaired, taken out and handed on.

export type Variables = Record<string, string | undefined>;

/** The folder in which `tb` listens. */
export const FOLDER = "TB_RUN_DIR";
/** `record`, `check`, `observe` or `sample`. Every run has it. */
export const PURPOSE = "TB_RUN_PURPOSE";
/** `collect`, or `off` for a run that leaves a runner's own snapshots to the runner. */
export const SWITCH = "TB_RUNNER_SNAPSHOTS";
/** The words that `tb` has added to NODE_OPTIONS. */
export const PRELOAD = "TB_PRELOAD";
/** The folder that `tb` has added to the PATH. */
export const SHIM = "TB_SHIM";
/** JSON: for every other variable that `tb` has changed, its former value or null. */
export const FORMER = "TB_FORMER_ENV";
/** In a runner's own worker, the name of that runner. */
export const WORKER = "TB_WORKER_OF";

const OWN = [FOLDER, PURPOSE, SWITCH, PRELOAD, SHIM, FORMER, WORKER];

/** Turborepo hides most variables from its tasks, so `tb` sends copies under names that it lets through. */
export const copyForTurbo = (name: string): string => `TURBO_TB_${name}`;

export const readRunVariable = (env: Variables, name: string): string | undefined =>
  env[name] ?? env[copyForTurbo(name)];

export const formerValues = (env: Variables): Record<string, string | null> =>
  JSON.parse(readRunVariable(env, FORMER) ?? "{}");

const pathWithout = (path: string, folder: string): string[] => path.split(":").filter((each) => each !== folder);

/** Adds the preload last, since under Yarn's Plug'n'Play an earlier --require makes this package's files readable. */
export function addPreload(env: Variables, words: string): void {
  if (!env.NODE_OPTIONS?.includes(words)) env.NODE_OPTIONS = env.NODE_OPTIONS ? `${env.NODE_OPTIONS} ${words}` : words;
}

/** Undoes what a script or a package manager did to NODE_OPTIONS and to the order of the PATH. */
export function repair(env: Variables): void {
  const [words, shim] = [readRunVariable(env, PRELOAD), readRunVariable(env, SHIM)];
  if (words) addPreload(env, words);
  if (shim && env.PATH) env.PATH = [shim, ...pathWithout(env.PATH, shim)].join(":");
}

/** The `TB_` variables of the run, under their own names. */
export function runVariablesIn(env: Variables): Variables {
  const names = [...OWN, ...Object.keys(formerValues(env)).filter((name) => name.startsWith("TB_"))];
  return Object.fromEntries(
    names.map((name) => [name, readRunVariable(env, name)]).filter(([, value]) => value !== undefined),
  );
}

/** Some tools, such as tap, parse NODE_OPTIONS and write it back with other quotes. */
function patternOf(words: string): RegExp {
  const file = words.slice('--require "'.length, -1).replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  return new RegExp(` ?(?:"--require=${file}"|"?--require"?[ =](?:"${file}"|${file}))`, "g");
}

/** Removes the run's variables, so that `env` is as it would be without `tb`. */
export function withdraw(env: Variables): void {
  const [words, shim, former] = [readRunVariable(env, PRELOAD), readRunVariable(env, SHIM), formerValues(env)];
  if (words && env.NODE_OPTIONS) {
    env.NODE_OPTIONS = env.NODE_OPTIONS.replace(patternOf(words), "");
    if (env.NODE_OPTIONS === "") delete env.NODE_OPTIONS;
  }
  if (shim && env.PATH) env.PATH = pathWithout(env.PATH, shim).join(":");
  for (const [name, value] of Object.entries(former)) {
    delete env[copyForTurbo(name)];
    if (value === null) delete env[name];
    else env[name] = value;
  }
  for (const name of OWN) {
    delete env[name];
    delete env[copyForTurbo(name)];
  }
}
