import { Refusal } from "../../base/refusal";
import { visible } from "../../failure/visible";
import { SNAPSHOTS } from "../../formats/file-name";
import { fs, path } from "../../host/builtins";
import { readBytes } from "../../host/files";
import { fastGlob } from "../../host/libraries";
import { ancestors, isInside, portablePath } from "../../host/paths";
import { displayPath } from "../../host/project";
import { previewArgument } from "../../value/arguments";
import { DeclarationSite } from "../place";
import type { AnyFunction, RegisterTest } from "../test-function";
import { registerRows } from "./register-rows";

/**
 * A file that `globCases` found. It is read when `text` or `bytes` is first used.
 *
 * @example
 * const renders = (file: CaseFile) => assertSnapshot(render(file.text), file.name);
 */
export interface CaseFile {
  /** Its path below the pattern's fixed folder, with forward slashes: `a.md` for `inputs/*.md`. It suits as a snapshot's name. */
  readonly name: string;
  /** Its absolute path. */
  readonly path: string;
  /** Its content, read as UTF-8. */
  readonly text: string;
  readonly bytes: Uint8Array;
}

/** Folders that are skipped unless a pattern names them, so that snapshots of the inputs do not become inputs. */
const SKIPPED = [SNAPSHOTS, "node_modules"];

function caseFile(file: string, name: string, place: DeclarationSite): CaseFile {
  let content: Buffer | undefined;
  function read(): Buffer {
    content ??= readBytes(file);
    if (content === undefined) throw place.usage(`${displayPath(file)} is gone since globCases found it`);
    return content;
  }
  return {
    name,
    path: file,
    get text() {
      return read().toString();
    },
    get bytes() {
      return read();
    },
  };
}

/** The folder that the patterns start in. It does not depend on what they match, so names stay when files are added. */
function fixedFolder(patterns: string[], cwd: string): string {
  const bases = patterns.flatMap((each) => fastGlob().generateTasks(each)).map(({ base }) => path.resolve(cwd, base));
  return ancestors(bases[0] ?? cwd).find((folder) => bases.every((base) => isInside(folder, base))) ?? cwd;
}

function findFiles(patterns: string[], cwd: string): string[] {
  const ignore = SKIPPED.filter((name) => !patterns.some((each) => each.includes(name))).map((name) => `**/${name}/**`);
  const found = fastGlob().sync(patterns, { cwd, ignore, fs });
  if (found.length > 0) return [...new Set(found.map((file) => portablePath(cwd, path.resolve(cwd, file))))].sort();
  const hint = patterns.some((each) => each.includes("\\")) ? "; folders are separated by / on every platform" : "";
  throw new Refusal(
    `no file matches ${patterns.map(previewArgument).join(", ")}. A pattern starts in the test file's folder, ${displayPath(cwd)}${hint}`,
  );
}

/**
 * Registers one test for each file that matches, in sorted order. The pattern is relative to the calling file, and it is
 * an error if nothing matches.
 *
 * @example
 * globCases(test, "inputs/*.md", (file) => assertSnapshot(render(file.text), file.name));
 */
export function globCases(
  test: RegisterTest,
  pattern: string | readonly string[],
  body: (file: CaseFile) => unknown,
): void;
/** The same, with the runner's context as one more parameter. */
export function globCases<Context>(
  test: RegisterTest,
  pattern: string | readonly string[],
  body: (file: CaseFile, context: Context) => unknown,
): void;
export function globCases(test: RegisterTest, pattern: string | readonly string[], body: AnyFunction): void {
  const place = new DeclarationSite(globCases);
  const rows = place.guard(() => {
    const patterns = [pattern].flat();
    const valid = patterns.length > 0 && patterns.every((each) => typeof each === "string" && each !== "");
    if (typeof test !== "function" || !valid || typeof body !== "function") {
      throw new Refusal(
        'globCases takes the runner\'s test, a pattern and a function: globCases(test, "*.md", (file) => …)',
      );
    }
    const { folder } = place;
    const base = fixedFolder(patterns, folder);
    return findFiles(patterns, folder).map((relative) => {
      const file = path.resolve(folder, relative);
      return { name: visible(relative), values: [caseFile(file, portablePath(base, file), place)] };
    });
  });
  registerRows(test, rows, body, place);
}
