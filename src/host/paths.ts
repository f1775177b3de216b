// Pure path handling. Each function takes the platform's rules, so that Windows paths are tested everywhere.
import { path } from "./builtins";

export type PathRules = typeof import("node:path").posix;

/** Removes the prefixes that a Windows path can have: `\\?\` for long paths, and Vite's slash before the drive. */
function withoutWindowsPrefix(file: string, rules: PathRules): string {
  if (rules.sep === "/") return file;
  return file.replace(/^\\\\\?\\UNC\\/i, "\\\\").replace(/^(?:\\\\\?\\|\/)(?=[a-z]:)/i, "");
}

function relativePath(root: string, file: string, rules: PathRules): string {
  return rules.relative(withoutWindowsPrefix(root, rules), withoutWindowsPrefix(file, rules));
}

/** The path of `file` from `root`, with forward slashes: the form in which paths are stored and shown. */
export function portablePath(root: string, file: string, rules: PathRules = path): string {
  return relativePath(root, file, rules).split(rules.sep).join("/");
}

/** Whether `file` is `root` or lies below it. */
export function isInside(root: string, file: string, rules: PathRules = path): boolean {
  const relative = relativePath(root, file, rules);
  return relative !== ".." && !relative.startsWith(`..${rules.sep}`) && !rules.isAbsolute(relative);
}

/** Returns the reason if `file` must not be written in the project at `root`, and otherwise undefined. */
export function whyOffLimits(root: string, file: string, rules: PathRules = path): string | undefined {
  if (!isInside(root, file, rules)) return "it lies outside the project";
  // Windows and macOS ignore case, and Windows also the dots, the blanks or the `:stream` that end a name.
  const names = relativePath(root, file, rules).toLowerCase().split(rules.sep);
  const guarded = names
    .map((name) => name.replace(/[. ]*(:.*)?$/, ""))
    .find((name) => /^(node_modules|\.git)$/.test(name));
  return guarded === undefined ? undefined : `it lies in ${guarded}`;
}

/**
 * The paths that a stack frame's file name can stand for, the likeliest first. Runners give a path or a file URL, with
 * or without percent-encoding and a query, so a `%` or `?` can also be part of the name.
 */
export function framePaths(name: string, rules: PathRules = path): string[] {
  const bare = name.replace(/[?#][^/\\]*$/, "");
  if (!name.startsWith("file://")) {
    return rules.isAbsolute(name)
      ? [...new Set([name, bare].map((each) => rules.normalize(withoutWindowsPrefix(each, rules))))]
      : [];
  }
  const forms = [bare, name, name.replace(/\?.*/, "")].flatMap((url) => [decodeUrl(url), url]);
  return [...new Set(forms.map((url) => urlToPath(url, rules)))];
}

/** The paths that a name in a source map can stand for. It should be a URL, but compilers write plain paths too. */
export function mappedPaths(folder: string, sourceRoot: string, name: string, rules: PathRules = path): string[] {
  // webpack writes `webpack://name/./path`. The path starts at a root that is not recorded, so each ancestor is tried.
  const fromRoot = /^webpack:\/\/.*?\/(\.\.?\/.*)/.exec(name)?.[1];
  if (fromRoot !== undefined) return ancestors(folder, rules).map((each) => rules.resolve(each, fromRoot));
  const absolute = framePaths(name, rules);
  // The standard puts the root before every name, even one that starts with a slash.
  if (absolute.length > 0 && (sourceRoot === "" || !name.startsWith("/"))) return absolute;
  const root = framePaths(sourceRoot, rules)[0] ?? sourceRoot;
  const roots = new Set([root, decodeUrl(root)]);
  const names = new Set([name, decodeUrl(name), decodeUrl(name.replace(/[?#].*/, ""))]);
  const joined = [...roots].flatMap((base) => [...names].map((each) => rules.resolve(folder, base, `./${each}`)));
  return [...new Set([...absolute, ...joined])];
}

function decodeUrl(url: string): string {
  try {
    return decodeURIComponent(url);
  } catch {
    return url;
  }
}

function urlToPath(url: string, rules: PathRules): string {
  const rest = url.slice("file://".length).replace(/^localhost(?=\/)/, "");
  if (rules.sep === "/") return rules.normalize(rest);
  return rules.normalize(/^\/?[a-z]:/i.test(rest) ? rest.replace(/^\//, "") : `//${rest.replace(/^\/+/, "")}`);
}

/** `directory` and every folder above it. */
export function ancestors(directory: string, rules: PathRules = path): string[] {
  const parent = rules.dirname(directory);
  return parent === directory ? [directory] : [directory, ...ancestors(parent, rules)];
}
