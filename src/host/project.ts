import { memoized } from "../base/memoized";
import { Refusal, reasonOf } from "../base/refusal";
import { decodeUnicode } from "../base/text-encoding";
import { fs, path } from "./builtins";
import { canonicalPath, quickRead, readBytes } from "./files";
import { ancestors, isInside, portablePath } from "./paths";
import { runState } from "./run/state";
import { walkProject } from "./walk";

const startFolder = canonicalPath(runState.startFolder);
const roots = new Map<string, string>();

function holdsAny(folder: string, names: readonly string[]): boolean {
  for (const name of names) if (fs.existsSync(path.join(folder, name))) return true;
  return false;
}

function nearestWith(folder: string, names: readonly string[]): string | undefined {
  if (holdsAny(folder, names)) return folder;
  const parent = path.dirname(folder);
  return parent === folder ? undefined : nearestWith(parent, names);
}

/** The nearest folder at or above `folder` that has a package.json, or failing that another sign of a project. */
export function packageRoot(folder: string): string {
  let root = roots.get(folder);
  if (root === undefined) {
    const start = canonicalPath(folder);
    root =
      nearestWith(start, ["package.json", "deno.json", "deno.jsonc"]) ??
      nearestWith(start, [".git", ".pending"]) ??
      (isInside(startFolder, start) ? startFolder : start);
    roots.set(folder, root);
  }
  return root;
}

/** A path as messages show it: from the folder that the process started in, if it lies below that. */
export function displayPath(file: string): string {
  return isInside(startFolder, file) ? portablePath(startFolder, file) || "." : file;
}

/** The root of the workspace or repository that a package belongs to, or else the package's own. */
export function workspaceRoot(root: string): string {
  const declaresWorkspaces = (folder: string): boolean =>
    /"workspaces"\s*:/.test(quickRead(path.join(folder, "package.json")) ?? "");
  return (
    ancestors(root).find((each) => holdsAny(each, [".git", "pnpm-workspace.yaml"]) || declaresWorkspaces(each)) ?? root
  );
}

function decodedManifest(file: string): string {
  const bytes = readBytes(file);
  if (bytes === undefined) return "{}";
  return bytes.includes(0) ? decodeUnicode(bytes).text : bytes.toString().replace(/^\ufeff/, "");
}

/** The package.json in `root`; empty if there is none. */
export function readManifest(root: string): Record<string, unknown> {
  const file = path.join(root, "package.json");
  try {
    // npm and Node read a stray byte of a code page as U+FFFD, which does no harm in a description or an author.
    const text = quickRead(file);
    const manifest: unknown = JSON.parse(text?.startsWith("{") && !text.includes("\0") ? text : decodedManifest(file));
    if (typeof manifest !== "object" || manifest === null) throw new Refusal("it does not hold an object");
    return manifest as Record<string, unknown>;
  } catch (error) {
    throw new Refusal(`cannot read ${file}: ${reasonOf(error)}`);
  }
}

const MOST_ENTRIES = 50_000;

/**
 * Lists a project's files quickly. It skips hidden files and stops early in a huge tree, so it cannot prove that a file
 * is absent.
 */
export function* projectFiles(root: string): Generator<string> {
  let seen = 0;
  for (const { file, kind } of walkProject(root, ({ name }) => name.startsWith("."))) {
    if (++seen > MOST_ENTRIES) return;
    if (kind === "file") yield file;
  }
}

/** A path from the working folder, so that it can be given back to `tb` as a filter. */
export const fromHere: (file: string) => string = memoized((file) => portablePath(path.resolve(), file));
