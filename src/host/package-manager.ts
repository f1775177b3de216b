// Commands in the words of the project's own package manager. Where `npx tb` finds no install, as under Yarn, it fetches
// an unrelated package. The usual library, package-manager-detector, is asynchronous ESM, and a hint is needed inside a
// synchronous assertion under Jest.
import { memoized } from "../base/memoized";
import { isForeseen } from "../base/refusal";
import { fs, path } from "./builtins";
import { env } from "./env";
import { readBytes } from "./files";
import { ancestors, isInside, portablePath } from "./paths";
import { packageRoot, readManifest, workspaceRoot } from "./project";
import { runState } from "./run/state";
import { isBun, isDeno } from "./runtime";

export interface PackageManager {
  /** What runs the installed `tb`. */
  tb: string;
  /** What runs the script "test". */
  test: readonly string[];
  /** What runs the tests of a project that has no such script. */
  ownRunner?: readonly string[];
  /** What adds a package for development, up to its name. */
  add: string;
}

const MANAGERS = {
  pnpm: { tb: "pnpm exec tb", test: ["pnpm", "test"], add: "pnpm add -D " },
  yarn: { tb: "yarn tb", test: ["yarn", "test"], add: "yarn add -D " },
  bun: { tb: "bun run tb", test: ["bun", "run", "test"], ownRunner: ["bun", "test"], add: "bun add -d " },
  npm: { tb: "npx tb", test: ["npm", "test"], add: "npm install --save-dev " },
  deno: { tb: "deno run -A", test: ["deno", "task", "test"], add: "deno add --dev npm:" },
} satisfies Record<string, PackageManager>;

type Name = keyof typeof MANAGERS;

/** The files that only one manager writes. */
const MARKS: Record<Name, readonly string[]> = {
  pnpm: ["pnpm-lock.yaml", "pnpm-workspace.yaml"],
  yarn: ["yarn.lock", ".pnp.cjs"],
  bun: ["bun.lock", "bun.lockb"],
  npm: ["package-lock.json", "npm-shrinkwrap.json"],
  deno: ["deno.lock"],
};

const NAMES = Object.keys(MARKS) as Name[];
const INSTALLED_TB = "node_modules/test-better/bin/tb.js";
const DENO_CONFIGS = ["deno.json", "deno.jsonc"];

/** A hint must not fail, also with a broken package.json or without the permission to read a folder further up. */
function ifReadable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (!isForeseen(error) && !isDeno) throw error;
    return undefined;
  }
}

const manifestIn = (folder: string): Record<string, unknown> => ifReadable(() => readManifest(folder)) ?? {};

const holds = (folder: string, ...files: readonly string[]): boolean =>
  files.some((file) => ifReadable(() => fs.existsSync(path.join(folder, file))));

/** `text` starts with the manager's name, as in `pnpm@12.0.0` or `yarn/4.1.0`. */
const named = (text: unknown): Name | undefined => NAMES.find((name) => name === String(text).split(/[@/]/)[0]);

function declaredIn(folder: string): Name | undefined {
  const { packageManager, devEngines } = manifestIn(folder) as {
    packageManager?: unknown;
    devEngines?: { packageManager?: { name?: unknown } | Array<{ name?: unknown }> };
  };
  return named(packageManager) ?? named([devEngines?.packageManager].flat()[0]?.name);
}

/** Of two managers that have left files in one folder, the one that is running wins. */
function markedIn(folder: string, running: Name | undefined): Name | undefined {
  const found = NAMES.filter((name) => holds(folder, ...MARKS[name]));
  return found.find((name) => name === running) ?? found[0];
}

/** The nearest folder decides. One above both the workspace and the install belongs to another project. */
function detect(root: string, installedIn: string, running: Name | undefined): Name {
  const workspace = ifReadable(() => workspaceRoot(root)) ?? root;
  for (const folder of ancestors(root).filter((each) => isInside(workspace, each) || isInside(installedIn, each))) {
    const found = declaredIn(folder) ?? markedIn(folder, running);
    if (found) return found;
  }
  return running ?? (holds(root, ...DENO_CONFIGS) && !holds(root, "package.json") ? "deno" : "npm");
}

/** The path of `tb`'s script as a word for the shell, from where the user types. Script runners leave that folder. */
function scriptPath(root: string, installedIn: string | undefined): string {
  const started = env("INIT_CWD");
  const here = started && isInside(root, started) ? started : runState.startFolder;
  const file = installedIn
    ? portablePath(here, path.join(installedIn, INSTALLED_TB))
    : path.join(__dirname, "..", "bin", "tb.js");
  if (/^[\w./@+-]+$/.test(file)) return file;
  return path.sep === "/" ? `'${file.replaceAll("'", "'\\''")}'` : `"${file}"`;
}

function tbOf(name: Name, root: string, installedIn: string | undefined): string {
  const manifest = manifestIn(root);
  // Deno's one command for a package's programs, `deno x`, fetches as npx does.
  if (name === "deno") return `${MANAGERS.deno.tb} ${scriptPath(root, installedIn)}`;
  if (name === "npm" && !installedIn && manifest.name !== "test-better") return `node ${scriptPath(root, undefined)}`;
  // Since version 2, Yarn runs a program of the workspace's root in another package only with -T.
  const isListed = [manifest.devDependencies, manifest.dependencies].some((each) => "test-better" in Object(each));
  const isBelowRoot = installedIn !== undefined && installedIn !== root && holds(installedIn, ".yarn/install-state.gz");
  return name === "yarn" && isBelowRoot && !isListed ? "yarn run -T tb" : MANAGERS[name].tb;
}

/** There Yarn 1 adds a package only with -W. Later versions write another header into their lockfile. */
function isRootOfYarn1Workspace(root: string): boolean {
  const { workspaces, packageManager } = manifestIn(root);
  if (workspaces === undefined) return false;
  const lockfile = String(ifReadable(() => readBytes(path.join(root, "yarn.lock"))) ?? "");
  if (lockfile.trim() !== "") return !lockfile.includes("\n__metadata:");
  return /^yarn[@/]1\./.test(String(packageManager ?? env("npm_config_user_agent")));
}

/** Deno keeps tasks in a file of its own, which may hold comments. Without one, tests get what the library needs. */
function denoRunner(root: string): readonly string[] {
  const config = DENO_CONFIGS.map((file) => ifReadable(() => readBytes(path.join(root, file))) ?? "").join("\n");
  const hasTask = /"tasks"\s*:.*"test"\s*:\s*("|\{[^}]*"(command|dependencies)")/s.test(config);
  return hasTask ? MANAGERS.deno.test : ["deno", "test", "--allow-read", "--allow-write", "--allow-env"];
}

/** The package manager of the package at `root`. */
export const packageManagerOf: (root: string) => PackageManager = memoized((root) => {
  const running = named(env("npm_config_user_agent")) ?? named(isBun ? "bun" : isDeno && "deno");
  const installedIn = ancestors(root).find((folder) => holds(folder, INSTALLED_TB, ".pnp.cjs"));
  const name = detect(root, installedIn ?? root, running);
  const add = name === "yarn" && isRootOfYarn1Workspace(root) ? "yarn add -D -W " : MANAGERS[name].add;
  const manager: PackageManager = { ...MANAGERS[name], add, tb: tbOf(name, root, installedIn) };
  return name === "deno" || holds(root, ...DENO_CONFIGS) ? { ...manager, ownRunner: denoRunner(root) } : manager;
});

const current = (): PackageManager => packageManagerOf(packageRoot(runState.startFolder));

/** A command line for `tb`, such as `npx tb review`. */
export const tbCommand = (words: string): string => `${current().tb} ${words}`;

/** The same in backticks, for a sentence. */
export const tbHint = (words: string): string => `\`${tbCommand(words)}\``;

export const installHint = (name: string): string => `\`${current().add}${name}\``;
