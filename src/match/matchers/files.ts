import type { Stats } from "node:fs";
import { errorCode, reasonOf } from "../../base/refusal";
import { Buffer, fs, path, util } from "../../host/builtins";
import { noArguments, noMore } from "../arguments";
import { Equal } from "../equality/equal";
import { show } from "../messages/show";
import { chainable } from "../rules/chainable";
import { toTextRule } from "../rules/coerce";
import type { ChainableMatcher, Expected } from "../rules/types";
import {
  because,
  type MatchResult,
  negatable,
  type Rule,
  runMatcher,
  undecided,
  viaDerived,
  whose,
  wrongKind,
} from "../rules/verdict";

/** A path, relative to the working directory, or a `file:` URL. */
type FilePath = string | { href: string; protocol: string };

function filePathOf(actual: unknown): string | undefined {
  if (typeof actual === "string") return actual === "" ? undefined : actual;
  const { protocol, href } = Object(actual) as Partial<Exclude<FilePath, string>>;
  return protocol === "file:" && href ? process.getBuiltinModule("node:url").fileURLToPath(href) : undefined;
}

function onPath(describe: Rule["describe"], match: (file: string) => MatchResult): ChainableMatcher<FilePath> {
  return chainable({
    describe,
    match(actual) {
      const file = filePathOf(actual);
      if (file === undefined) return actual === "" ? undecided("the path is empty") : wrongKind(actual, "a path");
      try {
        return match(file);
      } catch (error) {
        if (errorCode(error) === undefined) throw error;
        return undecided(`it cannot be read: ${reasonOf(error)}`);
      }
    },
  });
}

/** Returns undefined only if the path does not exist. Any other error, such as a missing permission, is thrown. */
function statsOf(file: string): Stats | undefined {
  try {
    return fs.statSync(file);
  } catch (error) {
    if (errorCode(error) === "ENOENT" || errorCode(error) === "ENOTDIR") return undefined;
    throw error;
  }
}

function whatIsThere(stats: Stats | undefined): string {
  if (stats === undefined) return "nothing is there";
  return stats.isFile()
    ? "it is a file"
    : stats.isDirectory()
      ? "it is a directory"
      : "it is neither a file nor a directory";
}

function entry(text: string, holds: (stats: Stats) => boolean): ChainableMatcher<FilePath> {
  return onPath(negatable(text), (file) => {
    const stats = statsOf(file);
    return (stats !== undefined && holds(stats)) || because(() => whatIsThere(stats));
  });
}

/**
 * A path that exists. Symbolic links are followed.
 *
 * @example
 * check("dist/index.js").satisfies(exists());
 */
export function exists(...args: []): ChainableMatcher<FilePath> {
  noArguments(args, exists);
  return entry("an existing path", () => true);
}

/**
 * The path of a file.
 *
 * @example
 * check("package.json").satisfies(isFile());
 */
export function isFile(...args: []): ChainableMatcher<FilePath> {
  noArguments(args, isFile);
  return entry("a file", (stats) => stats.isFile());
}

/**
 * The path of a directory.
 *
 * @example
 * check("dist").satisfies(isDirectory());
 */
export function isDirectory(...args: []): ChainableMatcher<FilePath> {
  noArguments(args, isDirectory);
  return entry("a directory", (stats) => stats.isDirectory());
}

/**
 * A path whose last part matches. The file need not exist.
 *
 * @example
 * check(output).satisfies(hasFileName("report.csv"));
 */
export function hasFileName(name: Expected<string>, ...more: []): ChainableMatcher<FilePath> {
  noMore(more, hasFileName);
  const rule = toTextRule(name, hasFileName);
  return onPath(whose("file name", rule), (file) =>
    viaDerived(runMatcher(rule, path.basename(file)), () => show(file)),
  );
}

/**
 * The path of a file whose UTF-8 text matches, or which has exactly the given bytes.
 *
 * @example
 * check("CHANGELOG.md").satisfies(hasContent(startsWith("# 1.0")));
 */
export function hasContent(content: Expected<string> | Uint8Array, ...more: []): ChainableMatcher<FilePath> {
  noMore(more, hasContent);
  const isBinary = util.types.isUint8Array(content);
  const rule = isBinary ? new Equal(Buffer.from(content)) : toTextRule(content, hasContent);
  return onPath(whose("content", rule), (file) => {
    const stats = statsOf(file);
    // Reading a pipe could block for ever.
    if (!stats?.isFile()) return undecided(whatIsThere(stats));
    const bytes = fs.readFileSync(file);
    const found = isBinary ? bytes : bytes.toString("utf8");
    return viaDerived(runMatcher(rule, found), () => `${show(file)}, which holds ${show(found)}`);
  });
}
