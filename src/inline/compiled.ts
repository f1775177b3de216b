// Detects compiled output. A patch to it would be lost at the next build, and stale output points at the wrong lines.

import { memoizedWeakly } from "../base/memoized";
import { Refusal } from "../base/refusal";
import { fs, path } from "../host/builtins";
import { quickRead } from "../host/files";
import { isInside, portablePath } from "../host/paths";
import { projectFiles } from "../host/project";
import { readSourceMap } from "../host/stack/map-file";
import { anchorsOf } from "./anchor";
import type { Call } from "./calls";
import { inlineCalls } from "./inline-calls";
import { currentSource } from "./source-cache";
import type { SourceFile } from "./source-file";

const OUTPUT_FOLDER = /(^|\/)[._]?(dist|build|built|out|output|lib|tmp|compiled)([-_.][^/]*)?\//;

/** Whether two files hold the same calls in the same tests. */
export function haveSameCalls(a: SourceFile, file: string, family = inlineCalls): boolean {
  try {
    const b = currentSource(file);
    return anchorsOf(a, family(a)).outline() === anchorsOf(b, family(b)).outline();
  } catch (error) {
    if (error instanceof Refusal) return false;
    throw error;
  }
}

function isInOutputFolder(file: string, root: string): boolean {
  const outDir = /"outDir"\s*:\s*"([^"]+)"/.exec(quickRead(path.join(root, "tsconfig.json")) ?? "")?.[1];
  return (
    OUTPUT_FOLDER.test(portablePath(root, file)) || (outDir !== undefined && isInside(path.resolve(root, outDir), file))
  );
}

function hasMapComment({ ast }: SourceFile): boolean {
  return (ast.comments ?? []).some(({ value }) => /^[#@]\s*sourceMappingURL=/.test(value));
}

/** Whether a call has the form `(0, library.assertInlineSnapshot)(…)`, which only compilers write. */
export const isIndirect = ({ node: { callee } }: Call): boolean =>
  callee.type === "ParenthesizedExpression" && callee.expression.type === "SequenceExpression";

function looksCompiled(source: SourceFile, root: string): boolean {
  const { file } = source;
  if (!/\.[cm]?jsx?$/.test(file)) return false;
  if (hasMapComment(source) || inlineCalls(source).some(isIndirect)) return true;
  const stem = file.replace(/\.\w+$/, "");
  const endings = [".ts", ".tsx", ".mts", ".cts"];
  const originals = isInOutputFolder(file, root)
    ? [...projectFiles(root)].filter((each) =>
        endings.some((ending) => path.basename(each) === path.basename(stem) + ending),
      )
    : endings.map((ending) => stem + ending).filter((each) => fs.existsSync(each));
  return originals.some((original) => haveSameCalls(source, original));
}

/** Whether a file is the output of a compiler. */
export const isCompiled = memoizedWeakly(looksCompiled);

/** Why a call in compiled output was not traced to its source, and the way out. */
export function whyNoSource(source: SourceFile): string {
  const [section] = readSourceMap(source.file, source.text)?.sections ?? [];
  if (section === undefined) {
    const cause = "the test ran from compiled output that has no source map";
    return hasMapComment(source)
      ? `${cause} that can be read: build again, or if the file is written by hand remove its sourceMappingURL comment`
      : `${cause}: compile with "sourceMap": true`;
  }
  const cause = "the test ran from compiled output, and its source map does not lead to one source file on this disk";
  return section.sourceRoot === ""
    ? `${cause}: build again here, with maps that lead to the files that you edit`
    : `${cause}: compile without "sourceRoot": ${JSON.stringify(section.sourceRoot)}`;
}
