// A patch to a compiler's output would be lost at the next build, and stale output points at the wrong lines.

import { Refusal } from "../base/refusal";
import { fs, path } from "../host/builtins";
import { quickRead } from "../host/files";
import { isInside, portablePath } from "../host/paths";
import { projectFiles } from "../host/project";
import { anchorsOf } from "./anchor";
import { inlineCalls } from "./inline-calls";
import { currentSource } from "./source-cache";
import type { SourceFile } from "./source-file";

const OUTPUT_FOLDER = /(^|\/)[._]?(dist|build|built|out|output|lib|tmp|compiled)([-_.][^/]*)?\//;

/** Whether two files hold the same inline calls in the same tests. */
export function haveSameCalls(a: SourceFile, file: string): boolean {
  try {
    return anchorsOf(a).outline() === anchorsOf(currentSource(file)).outline();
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

function check(source: SourceFile, root: string): boolean {
  const { file } = source;
  if (!/\.[cm]?jsx?$/.test(file)) return false;
  // No one writes `(0, library.assertInlineSnapshot)(…)` by hand.
  const isIndirect = inlineCalls(source).some(
    ({ node: { callee } }) =>
      callee.type === "ParenthesizedExpression" && callee.expression.type === "SequenceExpression",
  );
  if (isIndirect) return true;
  const stem = file.replace(/\.\w+$/, "");
  const endings = [".ts", ".tsx", ".mts", ".cts"];
  const originals = isInOutputFolder(file, root)
    ? [...projectFiles(root)].filter((each) =>
        endings.some((ending) => path.basename(each) === path.basename(stem) + ending),
      )
    : endings.map((ending) => stem + ending).filter((each) => fs.existsSync(each));
  return originals.some((original) => haveSameCalls(source, original));
}

const verdicts = new WeakMap<SourceFile, boolean>();

/** Whether a file with no source map is the output of a compiler. */
export function isCompiled(source: SourceFile, root: string): boolean {
  if (!verdicts.has(source)) verdicts.set(source, check(source, root));
  return verdicts.get(source) as boolean;
}
