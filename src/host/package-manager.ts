// The commands of the project's own package manager. A fixed `npx tb` would not do: where it finds no install, as under
// Yarn, it fetches an unrelated package. The usual library, package-manager-detector, is asynchronous ESM, and we need
// hints inside a synchronous assertion under Jest.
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
  /** The command that runs the installed `tb`. */
  tb: string;
  /** The command that runs the "test" script. */
  test: readonly string[];
  /** The command that runs the tests of a project with no "test" script. */
  ownRunner?: readonly string[];
  /** The command that adds a dev dependency. The package's name is appended to it. */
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
const MANAGER_FILES: Record<Name, readonly string[]> = {
  pnpm: ["pnpm-lock.yaml", "pnpm-workspace.yaml"],
  yarn: ["yarn.lock", ".pnp.cjs"],
  bun: ["bun.lock", "bun.lockb"],
  npm: ["package-lock.json", "npm-shrinkwrap.json"],
  deno: ["deno.lock"],
};

const NAMES = Object.keys(MANAGER_FILES) as Name[];
const INSTALLED_TB = "node_modules/test-better/bin/tb.js";
const DENO_CONFIGS = ["deno.json", "deno.jsonc"];

/** Returns undefined if reading fails. A broken package.json or an unreadable parent folder must not break a hint. */
function ifReadable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (!isForeseen(error) && !isDeno) throw error;
    return undefined;
  }
}

const manifestIn = (folder: string): Record<string, unknown> => ifReadable(() => readManifest(folder)) ?? {};

const hasAnyFile = (folder: string, ...files: readonly string[]): boolean =>
  files.some((file) => ifReadable(() => fs.existsSync(path.join(folder, file))));

/** The manager that `text` starts with, as in `pnpm@12.0.0` or `yarn/4.1.0`. */
const managerNamedIn = (text: unknown): Name | undefined =>
  NAMES.find((name) => name === String(text).split(/[@/]/)[0]);

function declaredIn(folder: string): Name | undefined {
  const { packageManager, devEngines } = manifestIn(folder) as {
    packageManager?: unknown;
    devEngines?: { packageManager?: { name?: unknown } | Array<{ name?: unknown }> };
  };
  return managerNamedIn(packageManager) ?? managerNamedIn([devEngines?.packageManager].flat()[0]?.name);
}

/** The manager whose lockfile is in a folder. If there are several, the running one wins. */
function managerByFiles(folder: string, running: Name | undefined): Name | undefined {
  const found = NAMES.filter((name) => hasAnyFile(folder, ...MANAGER_FILES[name]));
  return found.find((name) => name === running) ?? found[0];
}

/**
 * The nearest folder that names a manager or has a lockfile decides. Folders above both the workspace and the install
 * belong to another project, and are ignored.
 */
function detect(root: string, installedIn: string, running: Name | undefined): Name {
  const workspace = ifReadable(() => workspaceRoot(root)) ?? root;
  for (const folder of ancestors(root).filter((each) => isInside(workspace, each) || isInside(installedIn, each))) {
    const found = declaredIn(folder) ?? managerByFiles(folder, running);
    if (found) return found;
  }
  return running ?? (hasAnyFile(root, ...DENO_CONFIGS) && !hasAnyFile(root, "package.json") ? "deno" : "npm");
}

/**
 * The shell-quoted path of `tb`'s script, relative to the folder where the user typed the command. Package managers
 * change the working folder, but keep the user's in INIT_CWD.
 */
function tbScriptPath(root: string, installedIn: string | undefined): string {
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
  // Deno runs the script by its path, because `deno x` may fetch an unrelated package, as npx does.
  if (name === "deno") return `${MANAGERS.deno.tb} ${tbScriptPath(root, installedIn)}`;
  // `tb diff` also runs in projects that never installed it, where no package manager would find it.
  if (!installedIn && manifest.name !== "test-better")
    return `${isBun ? "bun" : "node"} ${tbScriptPath(root, undefined)}`;
  // Since version 2, Yarn runs a program of the workspace's root in another package only with -T.
  const isListed = [manifest.devDependencies, manifest.dependencies].some((each) => "test-better" in Object(each));
  const isBelowRoot =
    installedIn !== undefined && installedIn !== root && hasAnyFile(installedIn, ".yarn/install-state.gz");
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

/**
 * The test command under Deno: the "test" task of deno.json(c), or else `deno test` with the permissions that this
 * library needs. The file may hold comments, so it is searched and not parsed.
 */
function denoRunner(root: string): readonly string[] {
  const config = DENO_CONFIGS.map((file) => ifReadable(() => readBytes(path.join(root, file))) ?? "").join("\n");
  const hasTask = /"tasks"\s*:.*"test"\s*:\s*("|\{[^}]*"(command|dependencies)")/s.test(config);
  return hasTask ? MANAGERS.deno.test : ["deno", "test", "--allow-read", "--allow-write", "--allow-env"];
}

/** The package manager of the package at `root`. */
export const packageManagerOf: (root: string) => PackageManager = memoized((root) => {
  const running = managerNamedIn(env("npm_config_user_agent")) ?? managerNamedIn(isBun ? "bun" : isDeno && "deno");
  const installedIn = ancestors(root).find((folder) => hasAnyFile(folder, INSTALLED_TB, ".pnp.cjs"));
  const name = detect(root, installedIn ?? root, running);
  const add = name === "yarn" && isRootOfYarn1Workspace(root) ? "yarn add -D -W " : MANAGERS[name].add;
  const manager: PackageManager = { ...MANAGERS[name], add, tb: tbOf(name, root, installedIn) };
  return name === "deno" || hasAnyFile(root, ...DENO_CONFIGS) ? { ...manager, ownRunner: denoRunner(root) } : manager;
});

const current = (): PackageManager => packageManagerOf(packageRoot(runState.startFolder));

/** A command line for `tb`, such as `npx tb review`. */
export const tbCommand = (words: string): string => `${current().tb} ${words}`;

/** `tbCommand` in backticks, for use in a message. */
export const tbHint = (words: string): string => `\`${tbCommand(words)}\``;

export const installHint = (name: string): string => `\`${current().add}${name}\``;
