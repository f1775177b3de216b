// The plain files that a call names, as in `assertFileSnapshot(html, "page.html")`. They can lie anywhere.

import { unlessRefused } from "../../base/refusal";
import { path } from "../../host/builtins";
import { stringValue } from "../../inline/parse";
import { type Content, readObjects, readWorkingFile } from "./contents";
import { parseVersion } from "./literals";
import type { Repository } from "./repository";
import type { Span } from "./revisions";

/** The end of the names of such functions, in this library and in the runners. */
const FUNCTION = "ileSnapshot";
const SCRIPTS = ["js", "jsx", "cjs", "mjs", "ts", "tsx", "cts", "mts"].map((ending) => `*.${ending}`);

function callersIn(repository: Repository, commit: string | null): Array<[file: string, content: Content | undefined]> {
  const flags = ["-lzF", "--no-color", "--no-textconv", "--no-recurse-submodules", "-e", FUNCTION];
  const names = repository.fields(["grep", ...flags, commit ?? "--untracked", "--", ...SCRIPTS, ":!*node_modules/*"], {
    mayFindNothing: true,
  });
  if (commit === null)
    return names.map((file) => [file, unlessRefused(() => readWorkingFile(repository.absolute(file)))]);
  const contents = readObjects(
    repository,
    names.filter((name) => !/[\r\n]/.test(name)),
  );
  return [...contents].map(([name, content]) => [name.slice(commit.length + 1), content]);
}

/** Those of `files` whose path stands in quotes in a call. A computed path needs `--files`. */
export function assertedFiles(repository: Repository, { base, head }: Span, files: readonly string[]): string[] {
  if (files.length === 0) return [];
  const names = [...new Set(files.map((file) => path.posix.basename(file)))];
  const asserted = new Set<string>();
  // In a partial clone the search fails, since it needs files that the comparison does not.
  const search = (commit: string | null) => unlessRefused(() => callersIn(repository, commit)) ?? [];
  for (const [file, content] of [...(base === null ? [] : search(base)), ...search(head)]) {
    if (!names.some((name) => content?.bytes.includes(name))) continue;
    for (const { name, node } of unlessRefused(() => parseVersion({ file, ...(content as Content) }))?.calls ?? []) {
      // This library's function takes the value first, and so does that of node:test.
      const isValueFirst = name === "assertFileSnapshot" || (name === "fileSnapshot" && node.arguments.length > 1);
      const written = name?.endsWith(FUNCTION) ? stringValue(node.arguments[Number(isValueFirst)]) : undefined;
      if (written === undefined) continue;
      asserted.add(path.posix.join(path.posix.dirname(file), written));
      if (isValueFirst && name === "fileSnapshot") asserted.add(path.posix.normalize(written));
    }
  }
  return files.filter((file) => asserted.has(file));
}
