// Finds the files on disk that could be baselines of a project, and for each the test files that could use it.
import { memoized } from "../../base/memoized";
import { fs, path } from "../../host/builtins";
import { walkProject } from "../../host/walk";
import { PENDING } from "../../pending/folder";
import type { SnapshotKind } from "./internals";
import { PLACEHOLDERS, type ProjectLayout } from "./test-facts";

export interface BaselineOwner {
  file: string;
  testFile: string;
}

const SCRIPT = "[cm]?[jt]sx?";
const IS_SCRIPT = new RegExp(`\\.${SCRIPT}$`);

const ENDINGS: Record<SnapshotKind, string> = {
  screenshot: "\\.(?:png|webp)",
  snapshot: "\\.[^./]+",
  aria: "\\.aria\\.yml",
};

/**
 * A file with one of these words in its name is never pruned, unless the word belongs to this run. A test may put the
 * platform into a snapshot's name itself, and a configuration may have some browsers only on CI.
 */
const OTHER_MACHINES = /(?<![a-z\d])(?:darwin|macos|linux|win32|windows|chromium|firefox|webkit)(?![a-z\d])/gi;

const withSlashes = (file: string): string => file.replaceAll(path.sep, "/");

/** Turns a path with placeholders into an expression that captures the parts of the test file's path. */
function expressionFor(template: string, kind: SnapshotKind): RegExp {
  const { folder, stem, type, name, ending } = PLACEHOLDERS;
  const captured = new Set<string>();
  const capture = (part: string, pattern: string): string =>
    captured.has(part) ? `\\k<${part}>` : captured.add(part) && `(?<${part}>${pattern})`;
  const parts: Record<string, () => string> = {
    [`${folder}/`]: () => `(?:${capture("folder", ".+")}/)?`,
    [folder]: () => capture("folder", ".*"),
    [stem]: () => capture("stem", "[^/]+"),
    [type]: () => capture("type", SCRIPT),
    [name]: () => ".+",
    [ending]: () => ENDINGS[kind],
  };
  const tokens = new RegExp(`${Object.keys(parts).join("|").replace(".", "\\.")}|[^\\w/]`, "g");
  return new RegExp(`^${template.replace(tokens, (token) => parts[token]?.() ?? `[\\u${fourHexDigits(token)}]`)}$`);
}

const fourHexDigits = (character: string): string => character.charCodeAt(0).toString(16).padStart(4, "0");

/** Lists the files under a folder, with forward slashes. Each folder is read once. */
export const fileLister = (): ((folder: string) => string[]) =>
  memoized((folder: string) =>
    [...walkProject(path.resolve(folder), ({ name }) => name === PENDING)].flatMap(({ file, kind }) =>
      kind === "file" ? withSlashes(file) : [],
    ),
  );

/** `isTestFile` is the project's `testMatch` and `testIgnore`. */
export function ownershipsIn(
  { testDir, paths }: ProjectLayout,
  isTestFile: (file: string) => boolean,
  filesUnder: (folder: string) => string[],
): BaselineOwner[] {
  const testFiles = filesUnder(testDir)
    .map((file) => path.resolve(file))
    .filter((file) => IS_SCRIPT.test(file) && isTestFile(file));
  const partsOf = memoized((testFile: string): Record<string, string> => {
    const { dir, name, ext } = path.parse(path.relative(testDir, testFile));
    return { folder: withSlashes(dir), stem: name, type: ext.slice(1) };
  });

  function ownersOf(parts: Record<string, string | undefined>): string[] {
    if (Object.keys(parts).length < 3) {
      const fits = (testFile: string): boolean =>
        Object.entries(parts).every(([part, text = ""]) => partsOf(testFile)[part] === text);
      return testFiles.filter(fits);
    }
    // The path names its test file in full, so that file is known even if it is gone.
    const testFile = path.join(testDir, parts.folder ?? "", `${parts.stem}.${parts.type}`);
    // A template such as {projectName}/{testFilePath} makes the folder of an unknown project look like that of a test.
    const isPrefixed = (other: string): boolean => testFile.endsWith(path.sep + path.relative(testDir, other));
    return isTestFile(testFile) && (fs.existsSync(testFile) || !testFiles.some(isPrefixed)) ? [testFile] : [];
  }

  return Object.entries(paths).flatMap(([kind, nativeTemplate]) => {
    const template = withSlashes(nativeTemplate);
    const start = Math.min(...Object.values(PLACEHOLDERS).map((word) => `${template}${word}`.indexOf(word)));
    const folder = template.slice(0, template.lastIndexOf("/", start) + 1);
    // Without the test file's name in its path, a baseline cannot be told from a fixture or another file of the project.
    const isApart = kind !== "snapshot" && !withSlashes(testDir + path.sep).startsWith(folder);
    if (
      !template.includes(PLACEHOLDERS.stem) &&
      !(isApart && !testFiles.some((file) => withSlashes(file).startsWith(folder)))
    )
      return [];
    const expression = expressionFor(template, kind as SnapshotKind);
    const ownWords = `${template} ${process.platform}`;
    return filesUnder(path.resolve(folder)).flatMap((file) => {
      const match = IS_SCRIPT.test(file) ? null : expression.exec(file);
      const words = file.slice(folder.length).match(OTHER_MACHINES) ?? [];
      if (match === null || words.some((word) => !ownWords.includes(word))) return [];
      return ownersOf({ ...match.groups }).map((testFile) => ({ file: path.resolve(file), testFile }));
    });
  });
}
