// Pure path handling. Each function takes the platform's rules, so that Windows paths are tested everywhere.
import { path } from "./builtins";

export type PathRules = typeof import("node:path").posix;

/** The path of `file` from `root`, with forward slashes: the form in which paths are stored and shown. */
export function portablePath(root: string, file: string, rules: PathRules = path): string {
  return rules.relative(root, file).split(rules.sep).join("/");
}

/** Whether `file` is `root` or lies below it. */
export function isInside(root: string, file: string, rules: PathRules = path): boolean {
  const relative = rules.relative(root, file);
  return relative !== ".." && !relative.startsWith(`..${rules.sep}`) && !rules.isAbsolute(relative);
}

/** Why the tool must not write `file` in the project at `root`, if it must not. */
export function whyOffLimits(root: string, file: string, rules: PathRules = path): string | undefined {
  if (!isInside(root, file, rules)) return "it lies outside the project";
  // Windows and macOS ignore case, and Windows also the dots and blanks that end a name.
  const names = rules.relative(root, file).toLowerCase().split(rules.sep);
  const guarded = names.map((name) => name.replace(/[. ]+$/, "")).find((name) => /^(node_modules|\.git)$/.test(name));
  return guarded === undefined ? undefined : `it lies in ${guarded}`;
}

/**
 * The paths that a stack frame's file name can stand for, the likeliest first. Runners give a path or a file URL, with
 * or without percent-encoding and a query, so a `%` or `?` can also be part of the name.
 */
export function framePaths(name: string, rules: PathRules = path): string[] {
  const bare = name.replace(/[?#][^/\\]*$/, "");
  if (!name.startsWith("file://")) {
    return rules.isAbsolute(name) ? [...new Set([name, bare].map((each) => rules.normalize(each)))] : [];
  }
  const forms = [bare, name].flatMap((url) => [decoded(url), url]);
  return [...new Set(forms.map((url) => urlToPath(url, rules)))];
}

function decoded(url: string): string {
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
