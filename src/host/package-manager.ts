// Commands in the words of the project's own package manager. Under Yarn, `npx tb` would fetch an unrelated package.
// The libraries for this are asynchronous and ESM, and a hint is needed inside a synchronous assertion under Jest.
import { memoized } from "../base/memoized";
import { isForeseen } from "../base/refusal";
import { fs, path } from "./builtins";
import { env } from "./env";
import { ancestors, isInside } from "./paths";
import { packageRoot, readManifest, workspaceRoot } from "./project";
import { runState } from "./run/state";
import { isBun, isDeno } from "./runtime";

export interface PackageManager {
  /** The files that only this manager writes. */
  marks: readonly string[];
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
  pnpm: {
    marks: ["pnpm-lock.yaml", "pnpm-workspace.yaml"],
    tb: "pnpm exec tb",
    test: ["pnpm", "test"],
    add: "pnpm add -D ",
  },
  yarn: { marks: ["yarn.lock", ".pnp.cjs"], tb: "yarn tb", test: ["yarn", "test"], add: "yarn add -D " },
  bun: {
    marks: ["bun.lock", "bun.lockb"],
    tb: "bun run tb",
    test: ["bun", "run", "test"],
    ownRunner: ["bun", "test"],
    add: "bun add -d ",
  },
  npm: {
    marks: ["package-lock.json", "npm-shrinkwrap.json"],
    tb: "npx tb",
    test: ["npm", "test"],
    add: "npm install --save-dev ",
  },
  deno: {
    marks: ["deno.lock", "deno.json", "deno.jsonc"],
    tb: "deno run -A node_modules/test-better/bin/tb.js",
    test: ["deno", "task", "test"],
    ownRunner: ["deno", "test", "-A"],
    add: "deno add --dev npm:",
  },
} satisfies Record<string, PackageManager>;

/** `text` starts with the manager's name, as in `pnpm@12.0.0` or `yarn/4.1.0`. */
function named(text: unknown): PackageManager | undefined {
  return Object.entries(MANAGERS).find(([name]) => name === String(text).split(/[@/]/)[0])?.[1];
}

function declaredIn(folder: string): PackageManager | undefined {
  const { packageManager, devEngines } = readManifest(folder) as {
    packageManager?: unknown;
    devEngines?: { packageManager?: { name?: unknown } | Array<{ name?: unknown }> };
  };
  return named(packageManager) ?? named([devEngines?.packageManager].flat()[0]?.name);
}

/** Of two managers that have left files in one folder, the one that is running wins. */
function markedIn(folder: string, running: PackageManager | undefined): PackageManager | undefined {
  const found = Object.values<PackageManager>(MANAGERS).filter(({ marks }) =>
    marks.some((name) => fs.existsSync(path.join(folder, name))),
  );
  return found.find((each) => each === running) ?? found[0];
}

/** The package manager of the package at `root`. */
export const packageManagerOf: (root: string) => PackageManager = memoized((root) => {
  const running = named(env("npm_config_user_agent")) ?? named(isBun ? "bun" : isDeno && "deno");
  try {
    const workspace = workspaceRoot(root);
    for (const folder of ancestors(root).filter((each) => isInside(workspace, each))) {
      const found = declaredIn(folder) ?? markedIn(folder, running);
      if (found) return found;
    }
  } catch (error) {
    // A hint must not fail. Whatever needs the package.json will say what is wrong with it.
    if (!isForeseen(error) && !isDeno) throw error;
  }
  return running ?? MANAGERS.npm;
});

const current = (): PackageManager => packageManagerOf(packageRoot(runState.startFolder));

/** A command line for `tb`, such as `npx tb review`. */
export const tbCommand = (words: string): string => `${current().tb} ${words}`;

/** The same in backticks, for a sentence. */
export const tbHint = (words: string): string => `\`${tbCommand(words)}\``;

export const installHint = (name: string): string => `\`${current().add}${name}\``;
